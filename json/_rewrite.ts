// Rewrites a text so that `JSON.parse` can take it and lose nothing. No rewrite makes bad syntax
// good, so the native parser still judges the result.
import { COLOUR, PLAIN, skip } from "./_text.ts";
import type { DecodeRules } from "./options.ts";

/** A number beyond the safe range, as it was written. */
export interface Literal {
  readonly offset: number;
  readonly digits: string;
}

// Runs over all that needs no change: punctuation, clean strings and numbers below 1e15. The counts
// bound the engine's backtracking stack.
const UNCHANGED =
  // deno-lint-ignore no-control-regex
  /(?:[^"\d\x1b]*(?:"[^"\\\0-\x1f]*(?:\\.[^"\\\0-\x1f]*){0,64}"|\d{1,15}(?:\.\d+)?(?:[eE]-\d+)?(?![\d.eE]))){0,512}[^"\d\x1b]*/y;
const NUMBER = /0(?=\d)|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPES = /* @__PURE__ */ Array.from(
  { length: 0x20 },
  (_, code) => JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);

/**
 * Escapes raw control characters and blanks colour codes, as far as `settings` allow. Every number
 * that may be unsafe gives way to a stand-in, for {@linkcode literalIndex}. A stand-in is itself an
 * unsafe number, so nothing that is left in the text can be taken for one.
 */
export function rewrite(
  text: string,
  settings: DecodeRules,
): { json: string; literals: Literal[] } {
  const literals: Literal[] = [];
  let json = "";
  let copied = 0;
  for (let at = 0; (at = skip(UNCHANGED, text, at)) < text.length;) {
    if (text[at] === '"') {
      for (at++; (at = skip(PLAIN, text, at)) < text.length;) {
        const code = text.charCodeAt(at++);
        if (code === 0x22) break;
        if (code === 0x5c) {
          if (at < text.length) at++;
        } else if (settings.escapeControlChars) {
          json += text.slice(copied, at - 1) + ESCAPES[code];
          copied = at;
        }
      }
    } else if (text[at] === "\x1b") {
      const end = settings.extract ? skip(COLOUR, text, at) : at;
      if (end === at) break;
      json += text.slice(copied, at) + " ";
      copied = at = end;
    } else {
      const offset = text[at - 1] === "-" ? at - 1 : at;
      at = skip(NUMBER, text, at);
      literals.push({ offset, digits: text.slice(offset, at) });
      // The spaces keep a malformed neighbour from joining the stand-in.
      json += `${text.slice(copied, offset)} ${literals.length}e16 `;
      copied = at;
    }
  }
  return { json: json + text.slice(copied), literals };
}

/** The index of the literal that a parsed stand-in took the place of. */
export function literalIndex(standIn: number): number {
  return Math.round(standIn / 1e16) - 1;
}
