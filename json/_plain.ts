// Decodes what a program wrote. Escapes read as in `JSON.parse`, and the last of two keys wins.
// Every program that reads a setting loads this file, so it must not import `_span.ts`.
import { syntaxError } from "./_explain.ts";
import { skipGap } from "./_grammar.ts";
import { readInput } from "./_input.ts";
import { schemaMismatch } from "./_mismatch.ts";
import { accepted, parseJson } from "./_parse.ts";
import { originWith } from "./_provenance.ts";
import { findFault } from "./_scan.ts";
import type { Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import { validateOnce } from "./_validate.ts";
import { JsonDecodeError } from "./error.ts";
import { type DecodeRules, rulesOf } from "./options.ts";
import type { StandardSchema } from "./standard_schema.ts";

/** Decodes a command's output, which may have a fence and raw control characters. */
export function decodeByDefault(input: Uint8Array, schema: StandardSchema | undefined): unknown {
  const rules = rulesOf({});
  const text = readInput(input, rules.maxLength);
  const span = contentOf(text, rules);
  const value = valueIn(text, span, rules);
  if (!schema) return value;

  const start = skipGap(text, span.start, rules);
  const origin = originWith(text, { start, end: span.end }, rules, undefined);
  const result = validateOnce(value, origin, schema);
  if ("issues" in result) throw schemaMismatch(text, start, result.issues, rules);
  return result.value;
}

let strict: DecodeRules | undefined;

/** Decodes the JSON text of a setting or of a stored value, which may have neither. */
export function decodeStrictly(input: string): unknown {
  strict ??= rulesOf({ stripCodeFence: false, escapeControlChars: false });
  const text = readInput(input, strict.maxLength);
  return valueIn(text, contentOf(text, strict), strict);
}

function valueIn(text: string, span: Span, rules: DecodeRules) {
  const parsed = parseJson(text.slice(span.start, span.end), span.start, rules);
  if (!parsed) throw syntaxError(text, findFault(text.slice(0, span.end), span.start, rules)!);
  return accepted(text, parsed);
}

/** The part of `text` inside its wrapping. Throws if that is empty. */
export function contentOf(text: string, rules: DecodeRules): Span {
  const span = unwrap(text, rules);
  if (span.start === span.end) {
    throw new JsonDecodeError("EmptyInput", "Cannot decode JSON: the input is empty");
  }
  return span;
}
