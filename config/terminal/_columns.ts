// Text in three columns, laid out for a terminal of a given width.
import type { Screen } from "./_screen.ts";

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}/u;
const GAP = "  ";
const INDENT = "  ";
/** Where nothing is wrapped, a wider cell sticks out, and does not push every origin to the right. */
const MAX_PADDING = 72;

const charWidth = (char: string): number =>
  /[\p{M}\p{Cf}]/u.test(char) ? 0 : WIDE.test(char) ? 2 : 1;

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text].reduce((width, char) => width + charWidth(char), 0);
}

/** Where a line may break, best first. A dot between digits is no such place. */
const BREAKS = [/[ ,?&;][^ ,?&;]*$/, /(?:\/|\.(?!\d))(?:[^/.]|\.\d)*$/, /[:=_-][^:=_-]*$/];

/** Lines after the first are indented. A text of more than `maxLines` is cut. */
export function wrap(text: string, width: number, maxLines: number): string[] {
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

/** Shares out the width: a column that needs little leaves the rest to the others. */
function columnWidths(rows: readonly (readonly string[])[], total: number): number[] {
  const limit = total === Infinity ? MAX_PADDING : Infinity;
  const needs = [0, 1, 2].map((column) =>
    rows.map((row) => widthOf(row[column]!)).filter((width) => width <= limit)
      .reduce((most, width) => Math.max(most, width), 0)
  );
  if (total === Infinity) return needs;
  const room = Math.max(total, 40) - 2 * GAP.length;
  const last = Math.min(needs[2]!, Math.max(Math.floor(room / 3), room - needs[0]! - needs[1]!));
  const first = Math.min(
    needs[0]!,
    Math.max(Math.ceil((room - last) * 0.55), room - last - needs[1]!),
  );
  return [first, Math.min(needs[1]!, room - last - first), last];
}

/** Codes of ANSI styles. */
export const STYLES = { plain: 0, bold: 1, dim: 2, red: 31, cyan: 36 } as const;

export function paint(text: string, style: number, hasColour: boolean): string {
  return hasColour && style !== STYLES.plain && text ? `\x1b[${style}m${text}\x1b[0m` : text;
}

/** How the cells of a table look. */
export interface Look {
  /** For each column of a row. */
  styles(row: number): readonly number[];
  /** The lines of a cell on a screen. */
  wrap(text: string, width: number, column: number): string[];
}

/** The lines of each row. */
export function layOut(
  rows: readonly (readonly string[])[],
  { width, hasColour }: Pick<Screen, "width" | "hasColour">,
  look: Look,
): string[][] {
  const widths = columnWidths(rows, width);
  return rows.map((row, index) => {
    const styles = look.styles(index);
    const cells = row.map((text, column) =>
      width === Infinity ? [text] : look.wrap(text, widths[column]!, column)
    );
    const height = Math.max(...cells.map((cell) => cell.length));
    return Array.from({ length: height }, (_, line) =>
      cells.map((cell, column) => {
        const text = cell[line] ?? "";
        const padding = " ".repeat(Math.max(0, widths[column]! - widthOf(text)));
        return paint(text, styles[column]!, hasColour) + padding;
      }).join(GAP).trimEnd());
  });
}
