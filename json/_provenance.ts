import { build } from "./_build.ts";
import { canonicalNumber } from "./_numbers.ts";
import type { Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/** An error lists no more issues than this. */
export const MAX_ISSUES = 100;

/**
 * What a decoder knows beyond the value, for Keelson's own types. They get it as
 * `libraryOptions.origin`, perhaps in another copy of Keelson, so no member may be renamed or dropped.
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

/** The origin of the valid value at `span`. `unpack` is given only with `coerce`. */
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

/** Whether `printed`, the shortest spelling of a number, has all the digits of `written`. */
export function isSameNumber(printed: string, written: string): boolean {
  return canonicalNumber(printed) === canonicalNumber(written);
}
