import type { SyntaxFault } from "./_fault.ts";
import { parseNative } from "./_native.ts";
import { isSurelyExact, readNumber, replaceUnsafe } from "./_numbers.ts";
import { literalIndex, rewrite } from "./_rewrite.ts";
import type { Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/** A value, or a number in well-formed JSON that cannot be kept. */
export type Parsed = { readonly value: JsonValue } | { readonly refused: SyntaxFault };

/**
 * Whether the last text needed a rewrite. A program that prints big integers or raw line breaks
 * tends to do so again, and a native parse that is thrown away costs more than a needless rewrite.
 * Looking for them first would slow every clean text. This picks the order, never the result.
 */
let rewriteFirst = false;

/** Parses one part of `text`. Gives `undefined` if its syntax is wrong. */
export function parseSpan(text: string, span: Span, settings: DecodeRules): Parsed | undefined {
  if (!mayBeValue(text, span)) return undefined;
  const source = text.slice(span.start, span.end);
  const asIs = rewriteFirst ? undefined : parseNative(source);
  if (asIs !== undefined && isSurelyExact(source, asIs)) return { value: asIs };

  const { json, literals } = rewrite(source, settings);
  const draft = rewriteFirst || json !== source ? parseNative(json) : asIs;
  rewriteFirst = json !== source;
  if (draft === undefined) return undefined;
  if (literals.length === 0) return { value: draft };

  let refused: SyntaxFault | undefined;
  const value = replaceUnsafe(draft, (standIn) => {
    const literal = literals[literalIndex(standIn)]!;
    const number = readNumber(literal.digits, settings.bigIntegers);
    if (typeof number !== "object") return number;
    const offset = span.start + literal.offset;
    if (!refused || offset < refused.offset) refused = { offset, ...number, truncated: false };
    return null;
  });
  return refused ? { refused } : { value };
}

/** Spares the native parser prose and most cut-off text, since its exceptions are slow. */
function mayBeValue(text: string, { start, end }: Span): boolean {
  const first = text.charCodeAt(start);
  const last = text.charCodeAt(end - 1);
  // In ASCII, each closing bracket is two after its opener.
  if (first === 0x7b || first === 0x5b) return last === first + 2 || last <= 0x20;
  return /[\s"\d\-tfn]/.test(text[start]!);
}
