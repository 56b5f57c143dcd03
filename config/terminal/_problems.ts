// An error about settings, for a person at a terminal.
import { printable } from "../../internal/text.ts";
import type { ConfigError, ConfigIssue } from "../error.ts";
import { columnWidths, joinCells, paint, STYLES, wrap } from "./_columns.ts";
import type { Screen } from "./_screen.ts";

const MARGIN = "  ";

/**
 * The last column of `issue` in the error's table: its origin, or the variable that would set it.
 * Only the message has the variable. `undefined` if the table has no row for the issue.
 */
export function placeIn(row: string | undefined, issue: ConfigIssue): string | undefined {
  const start = row?.indexOf(issue.message, MARGIN.length + printable(issue.key).length) ?? -1;
  return start < 0 ? undefined : row!.slice(start + issue.message.length).trim();
}

/** The message, with `lead` before it. On a terminal its table fits the width, and has colour. */
export function showError({ message, issues }: ConfigError, screen: Screen, lead = ""): string {
  if (!screen.isInteractive) return lead + message;
  const { width, hasColour } = screen;
  const [title, ...lines] = message.split("\n");
  const rows: string[][] = [];
  for (const issue of issues) {
    const place = placeIn(lines[rows.length], issue);
    if (place === undefined) break;
    rows.push([printable(issue.key) || "(top level)", issue.message, place]);
  }
  const widths = columnWidths(rows, width - MARGIN.length);
  const styles = [STYLES.cyan, STYLES.red, STYLES.dim];
  const table = rows.flatMap((row) => {
    const cells = row.map((text, column) => wrap(text, widths[column]!, Infinity));
    return joinCells(cells, widths, styles, hasColour).map((line) => MARGIN + line);
  });
  const heading = paint(lead + title, STYLES.bold, hasColour);
  return [heading, ...table, ...lines.slice(rows.length)].join("\n");
}
