// Each scanner takes the offset of a token's first character, and gives the offset after its last.
import { cutOffAt, type ScanFault, type Wanted } from "./_fault.ts";
import type { Grammar } from "./_grammar.ts";
import { PLAIN, skip } from "./_text.ts";

// deno-lint-ignore no-control-regex
const PLAIN_IN_SINGLE = /[^'\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const ESCAPE_START = /\\(?:u[\da-fA-F]{0,3})?/y;
// The longest text that a number could start with. It is a number if it ends in a digit.
const NUMBER_START = /-?(?:(?:0|[1-9]\d*)(?:\.(?:\d+(?:[eE][+-]?\d*)?)?|[eE][+-]?\d*)?)?/y;
// Python's words are left out, since as keys they could mean "True" or "true".
const BARE_KEY = /(?!(?:True|False|None)\b(?!\$))[\p{ID_Start}_$][\p{ID_Continue}$]*|0|[1-9]\d*/uy;
const WORDS: Record<string, string> = { t: "true", f: "false", n: "null" };
const PYTHON_WORDS: Record<string, string> = { T: "True", F: "False", N: "None" };

export const EXPECTED: Record<Wanted, string> = {
  "value": "expected a value",
  "key": "expected a key in double quotes",
  ":": `expected ":"`,
  "]": `expected "," or "]"`,
  "}": `expected "," or "}"`,
  "string": "a string is not closed",
  "comment": "a comment is not closed",
  "end": "more text follows the value",
};

/** The fault of finding something else than `wanted` at `token`. */
export function unexpected(
  text: string,
  token: number,
  wanted: Wanted,
  grammar: Grammar,
): ScanFault {
  if (grammar.commented && text[token] === "/") {
    if (text[token + 1] === "*") return cutOffAt(text.length, "comment", token);
    if (token + 1 === text.length) return cutOffAt(text.length, wanted, token);
  }
  const reason = wanted === "key" && grammar.relaxed ? "expected a key" : EXPECTED[wanted];
  return faultAt(text, token, reason, wanted, token);
}

/** A fault at `offset`, which is a cut-off if the text ends there. */
function faultAt(
  text: string,
  offset: number,
  reason: string,
  wanted: Wanted,
  token: number,
): ScanFault {
  return offset >= text.length
    ? cutOffAt(text.length, wanted, token)
    : { offset, reason, truncated: false, wanted, token };
}

function scanString(text: string, start: number, grammar: Grammar): number | ScanFault {
  const quote = text[start];
  const plain = quote === '"' ? PLAIN : PLAIN_IN_SINGLE;
  for (let at = start + 1;;) {
    at = skip(plain, text, at);
    const char = text[at];
    if (char === quote) return at + 1;
    if (char === "\\") {
      const next = text[at + 1] === quote ? at + 2 : skip(ESCAPE, text, at);
      if (next === at) {
        if (skip(ESCAPE_START, text, at) === text.length) at = text.length;
        return faultAt(text, at, "a string has an invalid escape", "string", start);
      }
      at = next;
    } else if (char !== undefined && grammar.escapeControlChars) {
      at++;
    } else {
      return faultAt(text, at, "a string has a raw control character", "string", start);
    }
  }
}

export function scanKey(text: string, start: number, grammar: Grammar): number | ScanFault {
  if (isQuote(text[start], grammar)) return scanString(text, start, grammar);
  const end = grammar.relaxed ? skip(BARE_KEY, text, start) : start;
  return end > start ? end : unexpected(text, start, "key", grammar);
}

/** Scans a string, a number, or a word such as `true`. */
export function scanScalar(text: string, start: number, grammar: Grammar): number | ScanFault {
  const char = text[start] ?? "";
  if (isQuote(char, grammar)) return scanString(text, start, grammar);
  if (char === "-" || isDigit(char)) {
    const end = skip(NUMBER_START, text, start);
    return isDigit(text[end - 1]!) ? end : faultAt(text, end, "expected a digit", "value", start);
  }
  const word = WORDS[char] ?? (grammar.relaxed ? PYTHON_WORDS[char] : undefined);
  if (word && text.startsWith(word, start)) return start + word.length;
  return word?.startsWith(text.slice(start, start + word.length))
    ? cutOffAt(text.length, "value", start)
    : unexpected(text, start, "value", grammar);
}

/** What a string or a key that has been scanned stands for. */
export function stringAt(text: string, start: number, end: number): string {
  if (text[start] !== '"' && text[start] !== "'") return text.slice(start, end);
  const content = text.slice(start + 1, end - 1);
  if (!content.includes("\\")) return content;
  // deno-lint-ignore no-control-regex
  const foreign = /\\[\\'"]|["\0-\x1f]/g;
  return JSON.parse(`"${content.replace(foreign, asInJson)}"`);
}

function asInJson(piece: string): string {
  if (piece.length === 1) return JSON.stringify(piece).slice(1, -1);
  return piece === "\\'" ? "'" : piece;
}

function isQuote(char: string | undefined, grammar: Grammar): boolean {
  return char === '"' || (char === "'" && grammar.relaxed);
}

function isDigit(char: string): boolean {
  return char >= "0" && char <= "9";
}
