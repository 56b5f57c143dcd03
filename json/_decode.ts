import { syntaxError } from "./_explain.ts";
import { accepted, fit } from "./_fit.ts";
import { skipGap } from "./_grammar.ts";
import { readInput } from "./_input.ts";
import { schemaMismatch } from "./_mismatch.ts";
import { parseJson, parseSpan } from "./_parse.ts";
import { originWith } from "./_provenance.ts";
import { findFault } from "./_scan.ts";
import type { Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import { type Expectation, validateOnce } from "./_validate.ts";
import { JsonDecodeError } from "./error.ts";
import { type DecodeRules, rulesOf } from "./options.ts";
import type { StandardSchema } from "./standard_schema.ts";

/**
 * Runs the steps of a decoding, in the order in which their errors win. `otherwise` takes over a text
 * that is not one value as a whole.
 */
export function decode(
  input: string | Uint8Array | ArrayBuffer,
  rules: DecodeRules,
  wanted: Expectation,
  otherwise?: (text: string, rules: DecodeRules, wanted: Expectation) => unknown,
): unknown {
  const text = readInput(input, rules.maxLength);
  const span = contentOf(text, rules);
  const parsed = parseSpan(text, span, rules);
  if (parsed) {
    const start = skipGap(text, span.start, rules);
    return fit(text, { start, end: span.end }, accepted(text, parsed), rules, wanted);
  }
  if (otherwise) return otherwise(text, rules, wanted);
  throw syntaxErrorIn(text, span, rules);
}

/**
 * `decode` with the default options. It leaves the code for `coerce`, `relaxed`, `duplicateKeys`
 * and `extract` out of a bundle that only runs commands.
 */
export function decodeByDefault(input: Uint8Array, schema: StandardSchema | undefined): unknown {
  const rules = rulesOf({});
  const text = readInput(input, rules.maxLength);
  const span = contentOf(text, rules);
  const parsed = parseJson(text.slice(span.start, span.end), span.start, rules);
  if (!parsed) throw syntaxErrorIn(text, span, rules);
  const value = accepted(text, parsed);
  if (!schema) return value;
  const start = skipGap(text, span.start, rules);
  const origin = originWith(text, { start, end: span.end }, rules, undefined);
  const result = validateOnce(value, origin, schema);
  if ("issues" in result) throw schemaMismatch(text, start, result.issues, rules);
  return result.value;
}

function contentOf(text: string, rules: DecodeRules): Span {
  const span = unwrap(text, rules);
  if (span.start === span.end) {
    throw new JsonDecodeError("EmptyInput", "Cannot decode JSON: the input is empty");
  }
  return span;
}

function syntaxErrorIn(text: string, span: Span, rules: DecodeRules): JsonDecodeError {
  return syntaxError(text, findFault(text.slice(0, span.end), span.start, rules)!);
}
