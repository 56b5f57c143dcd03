// Takes one valid value in a text to what the caller asked for.
import type { Validated } from "./_coerce.ts";
import { invalidJson } from "./_fault.ts";
import { sharesNoKey } from "./_known_keys.ts";
import { schemaMismatch, unexpectedTopLevel } from "./_mismatch.ts";
import { type Parsed, parseSpan } from "./_parse.ts";
import { originOf } from "./_provenance.ts";
import type { Span } from "./_text.ts";
import type { Expectation } from "./_validate.ts";
import type { DecodeRules } from "./options.ts";
import { childOf, isObject, type JsonValue } from "./value.ts";

/** The verdict on an object that fits only because the schema can do without every key. */
export const NO_KNOWN_KEY: Validated = {
  issues: [
    Object.freeze({
      message: "None of the object's keys is in the schema",
      path: Object.freeze([]),
    }),
  ],
};

/** The value at a span whose syntax is right. */
export function valueAt(text: string, span: Span, rules: DecodeRules): JsonValue {
  return accepted(text, parseSpan(text, span, rules)!);
}

export function accepted(text: string, parsed: Parsed): JsonValue {
  if ("refused" in parsed) throw invalidJson(text, parsed.refused);
  return parsed.value;
}

/** The schema's verdict on `value`, from `span`, or `undefined` if it has the wrong top level. */
export function tryFit(
  text: string,
  span: Span,
  value: JsonValue,
  rules: DecodeRules,
  wanted: Expectation,
): Validated | undefined {
  const { topLevel, validate } = wanted;
  let origin = originOf(text, span, rules);
  const unpacked = topLevel && typeof value === "string" ? origin.unpack?.(value) : undefined;
  if (unpacked) ({ value, origin } = unpacked);
  if (topLevel && !(topLevel === "array" ? Array.isArray(value) : isObject(value))) {
    return undefined;
  }
  if (!validate) return { value };
  const result = validate(value, origin);
  // In a text with all sorts of JSON, `{"error": "rate limited"}` is no answer made of defaults.
  const mayBeDefaults = rules.extract && "value" in result && dropsEveryKey(value, result.value);
  return mayBeDefaults && sharesNoKey(value, wanted) ? NO_KNOWN_KEY : result;
}

function dropsEveryKey(value: JsonValue, result: unknown): boolean {
  return isObject(value) && Object.keys(value).every((key) => childOf(result, key) === undefined);
}

/** What the schema makes of `value`, whose first token starts `span`. Throws if it does not fit. */
export function fit(
  text: string,
  span: Span,
  value: JsonValue,
  rules: DecodeRules,
  wanted: Expectation,
): unknown {
  if (!wanted.topLevel && !wanted.validate) return value;
  const result = tryFit(text, span, value, rules, wanted);
  if (!result) throw unexpectedTopLevel(text, span.start, wanted.topLevel!);
  if ("issues" in result) throw schemaMismatch(text, span.start, result.issues, rules);
  return result.value;
}
