import { choose } from "./_extract/choose.ts";
import { fit } from "./_fit.ts";
import { skipGap } from "./_grammar.ts";
import { readInput } from "./_input.ts";
import { rulesForReply } from "./_latex.ts";
import { accepted } from "./_parse.ts";
import { contentOf } from "./_plain.ts";
import { refuseText } from "./_remedy.ts";
import { parseSpan } from "./_span.ts";
import type { Expectation } from "./_validate.ts";
import type { DecodeRules } from "./options.ts";

/** Runs the steps of a decoding, in the order in which their errors win. */
export function decode(
  input: string | Uint8Array | ArrayBuffer,
  given: DecodeRules,
  wanted: Expectation,
): unknown {
  const text = readInput(input, given.maxLength);
  const rules = rulesForReply(text, given);
  const span = contentOf(text, rules);
  const parsed = parseSpan(text, span, rules);
  if (!parsed) return rules.extract ? choose(text, rules, wanted) : refuseText(text, rules);
  const start = skipGap(text, span.start, rules);
  return fit(text, { start, end: span.end }, accepted(text, parsed), rules, wanted);
}
