// Rewrites a text so that `JSON.parse` can take it and lose nothing. No rewrite makes bad syntax
// good, so the native parser still judges the result.
import type { Grammar } from "./_grammar.ts";
import { COLOUR, PLAIN, skip } from "./_text.ts";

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
const SAMPLE = 512;
// deno-lint-ignore no-control-regex
const UNFIT = /^(?:\d{16}|"[^"]*[\0-\x1f])/;

/**
 * Escapes raw control characters and blanks colour codes, as far as `grammar` allows. Every number
 * that may be unsafe gives way to a stand-in, for {@linkcode literalIndex}. A stand-in is itself an
 * unsafe number, so nothing that is left in the text can be taken for one.
 */
export function rewrite(
  text: string,
  grammar: Grammar,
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
        } else if (grammar.escapeControlChars) {
          json += text.slice(copied, at - 1) + (code === 0x0a ? "\\n" : escaped(code));
          copied = at;
        }
      }
    } else if (text[at] === "\x1b") {
      const end = grammar.colours ? skip(COLOUR, text, at) : at;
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

/** Whether the start of `text` already shows that it needs a rewrite. */
export function startsUnfit(text: string): boolean {
  const start = text.slice(0, SAMPLE);
  return UNFIT.test(start.slice(skip(UNCHANGED, start, 0)));
}

/** The index of the literal that a parsed stand-in took the place of. */
export function literalIndex(standIn: number): number {
  return Math.round(standIn / 1e16) - 1;
}

function escaped(code: number): string {
  return `\\u${code.toString(16).padStart(4, "0")}`;
}
