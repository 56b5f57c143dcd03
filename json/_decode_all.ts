import { syntaxError } from "./_explain.ts";
import { citationsAmong, findAll } from "./_extract/all.ts";
import { accepted, fit, valueAt } from "./_fit.ts";
import { readInput } from "./_input.ts";
import { extractIfItHelps } from "./_remedy.ts";
import { readSequence } from "./_sequence.ts";
import type { Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import type { Expectation } from "./_validate.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/** Decodes every value. The schema runs last, since a fault in the syntax wins over its issues. */
export function decodeAll(
  input: string | Uint8Array | ArrayBuffer,
  rules: DecodeRules,
  wanted: Expectation,
): unknown[] {
  let text = readInput(input, rules.maxLength);
  const isPlain = !rules.extract && !wanted.validate;
  let values: JsonValue[] = [];
  let spans: Span[] = [];
  const fault = readSequence(text, unwrap(text, rules), rules, (parsed, span) => {
    values.push(accepted(text, parsed));
    if (!isPlain) spans.push(span);
  });
  if (fault && !rules.extract) throw syntaxError(text, fault, extractIfItHelps(text, rules));
  if (isPlain) return values;
  if (fault) {
    ({ text, spans } = findAll(text, rules));
    values = spans.map((span) => valueAt(text, span, rules));
  }

  const isProse = rules.extract ? citationsAmong(text, spans) : undefined;
  const results: unknown[] = [];
  spans.forEach((span, index) => {
    if (!isProse?.(span)) results.push(fit(text, span, values[index]!, rules, wanted));
  });
  return results;
}
