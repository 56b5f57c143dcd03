/** A part of the caller's text. Nothing is cut out of it, so every offset stays the caller's. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;

/** A terminal control sequence, such as a colour. */
// deno-lint-ignore no-control-regex
export const COLOUR = /\x1b\[[0-?]*[ -/]*[@-~]/y;

/** A stretch of a string's content with no quote, escape or control character. */
// deno-lint-ignore no-control-regex
export const PLAIN = /[^"\\\0-\x1f]*/y;

const REST_OF_LINE = /[^\n\r]*/y;

/** Where a sticky pattern's match at `offset` ends, or `offset` if there is none. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** The offset of the next line break, or else the length of `text`. */
export function lineEndFrom(text: string, offset: number): number {
  return skip(REST_OF_LINE, text, offset);
}

/** The offset after the JSON white space at `offset`, and after colour codes if they count. */
export function skipBlank(text: string, offset: number, colours: boolean): number {
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code > 0x20) break;
    if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) {
      offset++;
      continue;
    }
    const next = colours ? skip(COLOUR, text, offset) : offset;
    if (next === offset) break;
    offset = next;
  }
  return offset;
}
