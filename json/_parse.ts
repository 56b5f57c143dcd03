import { build } from "./_build.ts";
import type { SyntaxFault } from "./_fault.ts";
import { findConflict } from "./_identity.ts";
import { parseNative } from "./_native.ts";
import { isSurelyExact, readNumber, replaceUnsafe } from "./_numbers.ts";
import { literalIndex, rewrite, startsUnfit } from "./_rewrite.ts";
import type { Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/** A value, or what keeps well-formed text from being one: a number, or a key that comes twice. */
export type Parsed = { readonly value: JsonValue } | { readonly refused: SyntaxFault };

/** From this length on, a look at the start costs little beside a native parse that is in vain. */
const WORTH_A_LOOK = 8192;
// Passes strings, up to a single quote, a comment, a Python constant, a bare key or a last comma.
const HABIT =
  /^(?:[^"'/TFN,{]|"(?:[^"\\]|\\.)*"|,(?!\s*[\]}])|\{(?!\s*[\w$]))*(?:['/TFN]|,\s*[\]}]|\{\s*[\w$])/;
const LAST_COMMA = /,\s*[\]}][\s\]}]*$/;

/** Parses one part of `text`. Gives `undefined` if its syntax is wrong. */
export function parseSpan(text: string, span: Span, rules: DecodeRules): Parsed | undefined {
  const source = text.slice(span.start, span.end);
  const parsed = (rules.relaxed ? parseRelaxed : parseJson)(source, span.start, rules);
  if (rules.duplicateKeys === "last" || !parsed || "refused" in parsed) return parsed;
  const refused = findConflict(text, span, rules);
  return refused ? { refused } : parsed;
}

/** Parses `source`, which stands at `start` of its text, by JSON's own syntax. */
export function parseJson(source: string, start: number, rules: DecodeRules): Parsed | undefined {
  if (!mayBeJson(source)) return undefined;
  const isUnfit = source.length >= WORTH_A_LOOK && startsUnfit(source);
  const asIs = isUnfit ? undefined : parseNative(source);
  if (asIs !== undefined && isSurelyExact(source, asIs)) return { value: asIs };
  // The relaxed reader takes all that a rewrite would mend, and more.
  if (asIs === undefined && rules.relaxed && !isUnfit) return undefined;

  const { json, literals } = rewrite(source, rules);
  const draft = isUnfit || json !== source ? parseNative(json) : asIs;
  if (draft === undefined) return undefined;
  if (literals.length === 0) return { value: draft };
  return withNumbers(start, rules, (read) =>
    replaceUnsafe(draft, (standIn) => {
      const { digits, offset } = literals[literalIndex(standIn)]!;
      return read(digits, offset);
    }));
}

function parseRelaxed(source: string, start: number, rules: DecodeRules): Parsed | undefined {
  // A native parse that fails costs as much as one that succeeds, and an exception on top.
  return (showsHabit(source) ? undefined : parseJson(source, start, rules)) ??
    withNumbers(start, rules, (read) => build(source, rules, read));
}

/** Whether `source` is certainly not plain JSON, by a look at each of its ends. */
function showsHabit(source: string): boolean {
  return HABIT.test(source.slice(0, 1024)) || LAST_COMMA.test(source.slice(-32));
}

/** What `make` gives, unless one of the numbers that it reads cannot be kept. */
function withNumbers(
  start: number,
  { bigIntegers }: DecodeRules,
  make: (read: (digits: string, offset: number) => JsonValue) => JsonValue | undefined,
): Parsed | undefined {
  let refused: SyntaxFault | undefined;
  const value = make((digits, at) => {
    const number = readNumber(digits, bigIntegers);
    if (typeof number !== "object") return number;
    const offset = start + at;
    if (!refused || offset < refused.offset) refused = { offset, ...number, truncated: false };
    return null;
  });
  return value === undefined ? undefined : refused ? { refused } : { value };
}

/** Spares the native parser prose and most cut-off text, since its exceptions are slow. */
function mayBeJson(source: string): boolean {
  const first = source.charCodeAt(0);
  const last = source.charCodeAt(source.length - 1);
  // In ASCII, each closing bracket is two after its opener.
  if (first === 0x7b || first === 0x5b) return last === first + 2 || last <= 0x20;
  return /^[\s"\d\-tfn]/.test(source);
}
