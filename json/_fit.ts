// Takes one valid value in a text to what the caller asked for.
import { originOf, validateCoercing } from "./_coerce.ts";
import { sharesNoKey } from "./_known_keys.ts";
import { schemaMismatch, unexpectedTopLevel } from "./_mismatch.ts";
import type { Provenance } from "./_provenance.ts";
import type { Span } from "./_text.ts";
import { type Expectation, judge, type Validated, validateOnce } from "./_validate.ts";
import type { JsonIssue } from "./error.ts";
import type { DecodeRules } from "./options.ts";
import type { StandardSchema } from "./standard_schema.ts";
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

/** The schema's verdict on `value`, from `span`, or `undefined` if it has the wrong top level. */
export function tryFit(
  text: string,
  span: Span,
  value: JsonValue,
  rules: DecodeRules,
  wanted: Expectation,
): Validated | undefined {
  const { topLevel } = wanted;
  let origin = originOf(text, span, rules);
  const unpacked = topLevel && typeof value === "string" ? origin.unpack?.(value) : undefined;
  if (unpacked) ({ value, origin } = unpacked);
  if (topLevel && !(topLevel === "array" ? Array.isArray(value) : isObject(value))) {
    return undefined;
  }
  if (!wanted.validate) return { value };
  const result = wanted.validate(value, origin);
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

export function validate(value: JsonValue, origin: Provenance, schema: StandardSchema): Validated {
  const standard = schema["~standard"];
  // A `t` type unpacks strings by itself.
  if (standard.vendor === "keelson" || !origin.unpack) return validateOnce(value, origin, schema);
  return validateCoercing(
    value,
    origin.unpack,
    (data) => judge(data, () => standard.validate(data)),
  );
}

/** Goes on past an item that does not fit, so that the issues of many are reported at once. */
export function validateItems(
  items: JsonValue[],
  origin: Provenance,
  schema: StandardSchema,
): Validated {
  const value: unknown[] = [];
  const issues: JsonIssue[] = [];
  const { maxIssues } = origin;
  for (let index = 0; index < items.length && issues.length <= maxIssues; index++) {
    const written = () => childOf(origin.written(), index);
    const result = validate(items[index]!, { ...origin, written }, schema);
    if ("value" in result) value.push(result.value);
    else {
      for (const { message, path } of result.issues) {
        issues.push({ message, path: [index, ...path] });
      }
    }
  }
  return value.length === items.length ? { value } : { issues };
}
