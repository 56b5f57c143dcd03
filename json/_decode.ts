import { syntaxError } from "./_explain.ts";
import { accepted, fit } from "./_fit.ts";
import { skipGap } from "./_grammar.ts";
import { readInput } from "./_input.ts";
import { parseSpan } from "./_parse.ts";
import { findFault } from "./_scan.ts";
import { unwrap } from "./_unwrap.ts";
import type { Expectation } from "./_validate.ts";
import { JsonDecodeError } from "./error.ts";
import type { DecodeRules } from "./options.ts";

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
  const span = unwrap(text, rules);
  if (span.start === span.end) {
    throw new JsonDecodeError("EmptyInput", "Cannot decode JSON: the input is empty");
  }

  const parsed = parseSpan(text, span, rules);
  if (parsed) {
    const start = skipGap(text, span.start, rules);
    return fit(text, { start, end: span.end }, accepted(text, parsed), rules, wanted);
  }
  if (otherwise) return otherwise(text, rules, wanted);
  throw syntaxError(text, findFault(text.slice(0, span.end), span.start, rules)!);
}
