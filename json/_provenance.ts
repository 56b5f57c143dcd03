import { build } from "./_build.ts";
import { skipGap } from "./_grammar.ts";
import { canonicalNumber } from "./_numbers.ts";
import { parseSpan } from "./_parse.ts";
import type { Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";
import { type JsonValue, kindAt } from "./value.ts";

/** An error lists no more issues than this. */
export const MAX_ISSUES = 100;

/**
 * What a decoder knows beyond the value, for Keelson's own types. They get it as
 * `libraryOptions.origin`, perhaps in another copy of Keelson, so its members are kept for good.
 */
export interface Provenance {
  /** A read may stop once it has found more issues than this. */
  readonly maxIssues: number;
  /** The same value, with each number as the text that it was written as. */
  written(): JsonValue | undefined;
  /** With `coerce`: what `text` holds, if that is a number, a boolean, an array or an object. */
  readonly unpack: ((text: string) => Unpacked | undefined) | undefined;
  /** With `unknownKeys: "error"`. An older copy of Keelson neither sets nor heeds it. */
  readonly refusesUnknownKeys?: boolean;
}

/** The value of a string's JSON text. */
export interface Unpacked {
  readonly value: JsonValue;
  readonly origin: Provenance;
}

/** The origin of the valid value at `span`. */
export function originOf(text: string, span: Span, rules: DecodeRules): Provenance {
  return originWith(text, span, rules, rules.coerce ? (inner) => unpack(inner, rules) : undefined);
}

/** As `originOf`, with the caller's way to unpack a string, or with none. */
export function originWith(
  text: string,
  span: Span,
  rules: DecodeRules,
  unpack: Provenance["unpack"],
): Provenance {
  let written: JsonValue | undefined;
  return {
    maxIssues: MAX_ISSUES,
    written: () => written ??= build(text.slice(span.start, span.end), rules, (digits) => digits),
    unpack,
    refusesUnknownKeys: rules.unknownKeys === "error",
  };
}

function unpack(text: string, rules: DecodeRules): Unpacked | undefined {
  const kind = kindAt(text, skipGap(text, 0, rules));
  const isContainer = kind === "array" || kind === "object";
  if (!isContainer && !/^(?:true|false|-?\d[\d.eE+-]*)$/.test(text)) return undefined;
  const span = { start: 0, end: text.length };
  const parsed = parseSpan(text, span, rules);
  return parsed && "value" in parsed
    ? { ...parsed, origin: originOf(text, span, rules) }
    : undefined;
}

/** Whether `printed`, the shortest spelling of a number, has all the digits of `written`. */
export function isSameNumber(printed: string, written: string): boolean {
  return canonicalNumber(printed) === canonicalNumber(written);
}
