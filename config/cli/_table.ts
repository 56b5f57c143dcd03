// The table of `explain`, laid out for a terminal of a given width.
import { printable } from "../../internal/text.ts";
import { formatOrigin } from "../error.ts";
import type { Explanation } from "../reading/explain.ts";

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}/u;
const GAP = "  ";
const INDENT = "  ";
const MAX_LINES = 6;
/** Where nothing is wrapped, one long value must not push every origin far to the right. */
const MAX_PADDING = 60;

const charWidth = (char: string): number =>
  /[\p{M}\p{Cf}]/u.test(char) ? 0 : WIDE.test(char) ? 2 : 1;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text].reduce((width, char) => width + charWidth(char), 0);
}

/** Where a line may break, best first. A dot between digits is no such place. */
const BREAKS = [/[ ,?&;][^ ,?&;]*$/, /(?:\/|\.(?!\d))(?:[^/.]|\.\d)*$/, /[:=_-][^:=_-]*$/];

/** Lines after the first are indented. A very long text is cut; `get` shows it whole. */
function wrap(text: string, width: number, maxLines: number): string[] {
  const lines: string[] = [];
  while (widthOf(text.slice(0, 4 * width)) > width) {
    let end = 0;
    let used = 0;
    for (const char of text) {
      if ((used += charWidth(char)) > width - 1) break;
      end += char.length;
    }
    if (lines.length + 1 === maxLines) return [...lines, `${text.slice(0, end)}…`];
    const places = BREAKS.map((pattern) => text.slice(0, end + 1).search(pattern) + 1);
    end = places.find((place) => place > Math.max(4, end / 2)) ?? end;
    lines.push(text.slice(0, end));
    text = INDENT + text.slice(end);
  }
  return [...lines, text];
}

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

/** Shares out the width: a column that needs little leaves the rest to the others. */
function columnWidths(rows: readonly string[][], total: number): number[] {
  const needs = [0, 1, 2].map((column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column]!)), 0)
  );
  if (total === Infinity) return needs.map((need) => Math.min(need, MAX_PADDING));
  const room = Math.max(total, 40) - 2 * GAP.length;
  const origin = Math.min(needs[2]!, Math.max(Math.floor(room / 3), room - needs[0]! - needs[1]!));
  const key = Math.min(
    needs[0]!,
    Math.max(Math.ceil((room - origin) * 0.55), room - origin - needs[1]!),
  );
  return [key, Math.min(needs[1]!, room - origin - key), origin];
}

export function table(
  explanations: readonly Explanation[],
  width: number,
  hasColour: boolean,
): string {
  const paint = (code: number, text: string): string =>
    hasColour && code ? `\x1b[${code}m${text}\x1b[0m` : text;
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
  const widths = columnWidths(rows, width);
  const lines = rows.flatMap((row, index) => {
    const cells = row.map((text, column) =>
      width === Infinity
        ? [text]
        : column === 1
        ? wrapValue(text, widths[1]!)
        : wrap(text, widths[column]!, 50)
    );
    const own = Array.from(
      { length: Math.max(...cells.map((cell) => cell.length)) },
      (_, line) =>
        cells.map((cell, column) => {
          const text = cell[line] ?? "";
          const padding = column < 2
            ? " ".repeat(Math.max(0, widths[column]! - widthOf(text)))
            : "";
          return (text && paint(index === 0 ? 1 : [36, 0, 2][column]!, text)) + padding;
        }).join(GAP).trimEnd(),
    );
    const problem = explanations[index - 1]?.problem;
    const notes = problem ? wrap(problem, Math.max(width, 40) - 4, MAX_LINES) : [];
    return [...own, ...notes.map((note) => paint(31, `  ! ${note}`))];
  });
  return [...isOneFile ? [paint(1, printable(source!))] : [], ...lines].join("\n");
}
