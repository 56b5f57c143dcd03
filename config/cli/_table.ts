// The table of `explain`.
import { printable } from "../../internal/text.ts";
import { formatOrigin } from "../error.ts";
import type { Explanation } from "../reading/explain.ts";
import { layOut, type Look, paint, STYLES, widthOf, wrap } from "../terminal/_columns.ts";
import type { Screen } from "../terminal/_screen.ts";

/** A longer value is cut; `get` shows it whole. */
const MAX_LINES = 6;

/** A list of texts that is too wide for one line gets a line for each. */
function wrapValue(text: string, width: number): string[] {
  const items = widthOf(text) > width && /^\[".*"\]$/.test(text)
    ? text.split(/(?<=",)(?=")/)
    : [text];
  const lines = items.flatMap((item, index) =>
    wrap(index > 0 ? ` ${item}` : item, width, MAX_LINES)
  );
  return lines.length > 3 * MAX_LINES ? [...lines.slice(0, 3 * MAX_LINES), " …"] : lines;
}

const { bold, cyan, dim, plain, red } = STYLES;
const LOOK: Look = {
  styles: (row) => row === 0 ? [bold, bold, bold] : [cyan, plain, dim],
  wrap: (text, width, column) => column === 1 ? wrapValue(text, width) : wrap(text, width, 50),
};

export function table(explanations: readonly Explanation[], { width, hasColour }: Screen): string {
  // With one source, its name goes in the heading, and the room to the keys and values.
  const [source, ...others] = new Set(explanations.map(({ origin }) => origin.source));
  const isOneFile = others.length === 0 && explanations.some(({ origin }) => origin.line);
  const rows = [
    ["KEY", "VALUE", isOneFile ? "LINE" : "ORIGIN"],
    ...explanations.map((
      { key, value, origin },
    ) => [
      printable(key),
      value === "" ? '""' : printable(value),
      isOneFile ? String(origin.line ?? "") : formatOrigin(origin),
    ]),
  ];
  const lines = layOut(rows, { width, hasColour }, LOOK).flatMap((row, index) => {
    const problem = explanations[index - 1]?.problem;
    const notes = problem ? wrap(problem, Math.max(width, 40) - 4, MAX_LINES) : [];
    return [...row, ...notes.map((note) => paint(`  ! ${note}`, red, hasColour))];
  });
  return [...isOneFile ? [paint(printable(source!), bold, hasColour)] : [], ...lines].join("\n");
}
