// Each scanner takes the offset of a token's first character, and gives the offset after its last.
import { cutOffAt, type SyntaxFault } from "./_fault.ts";
import { PLAIN, skip } from "./_text.ts";
import type { DecodeRules } from "./options.ts";

const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const ESCAPE_START = /\\(?:u[\da-fA-F]{0,3})?/y;
// The longest text that a number could start with. It is a number if it ends in a digit.
const NUMBER_START = /-?(?:(?:0|[1-9]\d*)(?:\.(?:\d+(?:[eE][+-]?\d*)?)?|[eE][+-]?\d*)?)?/y;
const WORDS: Record<string, string> = { t: "true", f: "false", n: "null" };

/** A fault at `offset`, which is a cut-off if the text ends there. */
export function faultAt(text: string, offset: number, reason: string): SyntaxFault {
  return offset >= text.length ? cutOffAt(text.length) : { offset, reason, truncated: false };
}

export function scanString(
  text: string,
  offset: number,
  settings: DecodeRules,
): number | SyntaxFault {
  for (offset++;;) {
    offset = skip(PLAIN, text, offset);
    const char = text[offset];
    if (char === '"') return offset + 1;
    if (char === "\\") {
      const next = skip(ESCAPE, text, offset);
      if (next === offset) {
        const cutOff = skip(ESCAPE_START, text, offset) === text.length;
        return faultAt(text, cutOff ? text.length : offset, "a string has an invalid escape");
      }
      offset = next;
    } else if (char !== undefined && settings.escapeControlChars) {
      offset++;
    } else {
      return faultAt(text, offset, "a string has a raw control character");
    }
  }
}

/** Scans a string, a number, `true`, `false` or `null`. */
export function scanScalar(
  text: string,
  offset: number,
  settings: DecodeRules,
): number | SyntaxFault {
  const char = text[offset] ?? "";
  if (char === '"') return scanString(text, offset, settings);
  if (char === "-" || isDigit(char)) {
    const end = skip(NUMBER_START, text, offset);
    return isDigit(text[end - 1]!) ? end : faultAt(text, end, "expected a digit");
  }
  const word = WORDS[char];
  if (word && text.startsWith(word, offset)) return offset + word.length;
  const cutOff = word?.startsWith(text.slice(offset, offset + word.length));
  return faultAt(text, cutOff ? text.length : offset, "expected a value");
}

function isDigit(char: string): boolean {
  return char >= "0" && char <= "9";
}
