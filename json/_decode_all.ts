import { syntaxError } from "./_explain.ts";
import { citationsAmong, findAll } from "./_extract/all.ts";
import { invalidJson, type SyntaxFault } from "./_fault.ts";
import { fit } from "./_fit.ts";
import { readInput } from "./_input.ts";
import { rulesForReply } from "./_latex.ts";
import { extractIfItHelps } from "./_remedy.ts";
import { readSequence } from "./_sequence.ts";
import { valueAt } from "./_span.ts";
import type { Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import type { Expectation } from "./_validate.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/** Decodes every value. The schema runs last, since a fault in the syntax wins over its issues. */
export function decodeAll(
  input: string | Uint8Array | ArrayBuffer,
  given: DecodeRules,
  wanted: Expectation,
): unknown[] {
  let text = readInput(input, given.maxLength);
  const rules = rulesForReply(text, given);
  const isPlain = !rules.extract && !wanted.validate;
  let values: JsonValue[] = [];
  let spans: Span[] = [];
  let refused: SyntaxFault | undefined;
  const fault = readSequence(text, unwrap(text, rules), rules, (parsed, span) => {
    refused ??= "refused" in parsed ? parsed.refused : parsed.doubt;
    if ("value" in parsed) values.push(parsed.value);
    if (!isPlain) spans.push(span);
  });
  // If the text is to be searched, what it starts with may be prose or a draft.
  if (refused && !(fault && rules.extract)) throw invalidJson(text, refused);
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
