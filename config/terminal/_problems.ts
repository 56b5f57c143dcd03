// An error about several settings: its table as a message, and for a person at a terminal.
import { printable } from "../../internal/text.ts";
import { ConfigError, type ConfigIssue } from "../error.ts";
import { layOut, type Look, paint, STYLES, wrap } from "./_columns.ts";
import type { Screen } from "./_screen.ts";

const MARGIN = "  ";
const MAX_ROWS = 1000;
const PIPE: Screen = { isInteractive: false, hasColour: false, width: Infinity };
const LOOK: Look = {
  styles: () => [STYLES.cyan, STYLES.red, STYLES.dim],
  wrap: (text, width) => wrap(text, width, Infinity),
};

/** What {@linkcode problemsError} adds to an error, out of the sight of printing and JSON. */
export interface WithPlaces {
  /** The last column of each issue that has a row: its origin, or the variable that would set it. */
  readonly places?: readonly string[];
  /** A line below the table, about several of its rows. */
  readonly advice?: string | undefined;
}

function tableOf(
  issues: readonly ConfigIssue[],
  { places = [], advice }: WithPlaces,
  { width, hasColour }: Screen,
  lead: string,
): string {
  const rows = places.map((place, index) => {
    const { key, message } = issues[index]!;
    return [printable(key) || "(top level)", message, place];
  });
  const lines = layOut(rows, { width: width - MARGIN.length, hasColour }, LOOK).flat();
  if (issues.length > rows.length) {
    lines.push(`and ${issues.length - rows.length} more in error.issues`);
  }
  const title = `${issues.length} problem${issues.length === 1 ? "" : "s"} in the configuration`;
  const heading = paint(lead + title, STYLES.bold, hasColour);
  return [heading, ...lines.map((line) => MARGIN + line), ...advice ? [advice] : []].join("\n");
}

export function problemsError(
  issues: readonly ConfigIssue[],
  placeOf: (issue: ConfigIssue, index: number) => string,
  advice?: string,
): ConfigError {
  const places = issues.slice(0, MAX_ROWS).map(placeOf);
  const { key, origin } = issues.length === 1 ? issues[0]! : {};
  const message = tableOf(issues, { places, advice }, PIPE, "");
  const error = new ConfigError("ValidationError", message, { key, origin, issues });
  return Object.defineProperties(error, { places: { value: places }, advice: { value: advice } });
}

/** The message, with `lead` before it. On a terminal its table fits the width, and has colour. */
export function showError(error: ConfigError & WithPlaces, screen: Screen, lead = ""): string {
  const { message, issues, places } = error;
  if (places) return tableOf(issues, error, screen, lead);
  return paint(lead + message, STYLES.bold, screen.hasColour);
}
