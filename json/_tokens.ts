// Each scanner takes the offset of a token's first character, and gives the offset after its last.
import { cutOffAt, type ScanFault, type Wanted } from "./_fault.ts";
import type { Grammar } from "./_grammar.ts";
import { BACKSLASH, PLAIN, QUOTE, skip } from "./_text.ts";

// deno-lint-ignore no-control-regex
const PLAIN_IN_SINGLE = /[^'\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const ESCAPE_START = /\\(?:u[\da-fA-F]{0,3})?/y;
// The longest text that a number could start with. It is a number if it ends in a digit.
const NUMBER_START = /-?(?:(?:0|[1-9]\d*)(?:\.(?:\d+(?:[eE][+-]?\d*)?)?|[eE][+-]?\d*)?)?/y;
// Python's words are left out, since as keys they could mean "True" or "true".
const BARE_KEY =
  "(?!(?:True|False|None)\\b(?!\\$))[\\p{ID_Start}_$][\\p{ID_Continue}$]*|0|[1-9]\\d*";
/** Made on first use, since loading its classes of letters would slow every import. */
let bareKey: RegExp | undefined;
const WORDS = ["true", "false", "null"];
const RELAXED_WORDS = ["true", "false", "null", "True", "False", "None"];
const SINGLE_QUOTE = 0x27;
const MINUS = 0x2d;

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
  const quote = text.charCodeAt(start);
  for (let at = start + 1;;) {
    at = skipPlain(text, at, quote);
    if (at === text.length) return cutOffAt(at, "string", start);
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === BACKSLASH && grammar.keepsBackslash?.(text, at)) {
      at++;
    } else if (code === BACKSLASH) {
      const next = isQuote(text.charCodeAt(at + 1), grammar) ? at + 2 : skip(ESCAPE, text, at);
      if (next === at) {
        if (skip(ESCAPE_START, text, at) === text.length) at = text.length;
        return faultAt(text, at, "a string has an invalid escape", "string", start);
      }
      at = next;
    } else if (grammar.escapeControlChars) {
      at++;
    } else {
      return faultAt(text, at, "a string has a raw control character", "string", start);
    }
  }
}

/** Up to the next `quote`, backslash or control character. A pattern pays only on a long stretch. */
function skipPlain(text: string, at: number, quote: number): number {
  for (const limit = Math.min(at + 24, text.length); at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code === quote || code === BACKSLASH || code < 0x20) return at;
  }
  return skip(quote === QUOTE ? PLAIN : PLAIN_IN_SINGLE, text, at);
}

export function scanKey(text: string, start: number, grammar: Grammar): number | ScanFault {
  if (isQuote(text.charCodeAt(start), grammar)) return scanString(text, start, grammar);
  const end = grammar.relaxed ? skip(bareKey ??= new RegExp(BARE_KEY, "uy"), text, start) : start;
  return end > start ? end : unexpected(text, start, "key", grammar);
}

/** Scans a string, a number, or a word such as `true`. */
export function scanScalar(text: string, start: number, grammar: Grammar): number | ScanFault {
  const code = text.charCodeAt(start);
  if (isQuote(code, grammar)) return scanString(text, start, grammar);
  if (code === MINUS || isDigit(code)) {
    const end = skip(NUMBER_START, text, start);
    if (isDigit(text.charCodeAt(end - 1))) return end;
    return faultAt(text, end, "expected a digit", "value", start);
  }
  const word = (grammar.relaxed ? RELAXED_WORDS : WORDS).find((one) => one.charCodeAt(0) === code);
  if (word && text.startsWith(word, start)) return start + word.length;
  return word?.startsWith(text.slice(start, start + word.length))
    ? cutOffAt(text.length, "value", start)
    : unexpected(text, start, "value", grammar);
}

/** What a string or a key that has been scanned stands for. */
export function stringAt(text: string, start: number, end: number, grammar?: Grammar): string {
  const first = text.charCodeAt(start);
  if (first !== QUOTE && first !== SINGLE_QUOTE) return text.slice(start, end);
  const content = text.slice(start + 1, end - 1);
  if (!content.includes("\\")) return content;
  let result = "";
  let copied = 0;
  for (let at; (at = content.indexOf("\\", copied)) >= 0;) {
    if (grammar?.keepsBackslash?.(content, at)) {
      result += content.slice(copied, at + 1);
      copied = at + 1;
      continue;
    }
    const letter = content[at + 1]!;
    const isCode = letter === "u";
    const char = isCode
      ? String.fromCharCode(parseInt(content.slice(at + 2, at + 6), 16))
      : "\b\f\n\r\t"["bfnrt".indexOf(letter)] ?? letter;
    result += content.slice(copied, at) + char;
    copied = at + (isCode ? 6 : 2);
  }
  return result + content.slice(copied);
}

function isQuote(code: number, grammar: Grammar): boolean {
  return code === QUOTE || (code === SINGLE_QUOTE && grammar.relaxed);
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
