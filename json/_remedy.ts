// The error for a text that is not one value names the option or the method that would read it.
import { syntaxError } from "./_explain.ts";
import { search } from "./_extract/search.ts";
import { DECODE_ALL } from "./_mismatch.ts";
import { findFault } from "./_scan.ts";
import { readSequence } from "./_sequence.ts";
import type { Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import type { DecodeRules } from "./options.ts";

const EXTRACT = "a LenientJsonDecoder with the extract option finds JSON in other text";

/** Throws for a text that is not one value, which a decoder without `extract` was given. */
export function refuseText(text: string, rules: DecodeRules): never {
  const span = unwrap(text, rules);
  const content = text.slice(0, span.end);
  const fault = findFault(content, span.start, rules)!;
  // A value with nothing but comments around it needs neither.
  if (fault.truncated || !findFault(content, span.start, { ...rules, commented: true })) {
    throw syntaxError(text, fault);
  }
  const isSequence = fault.wanted === "end" && hasSecondValue(text, span, rules);
  throw syntaxError(text, fault, isSequence ? DECODE_ALL : extractIfItHelps(text, rules));
}

/** The advice to use `extract`, if that would find a value in `text`. */
export function extractIfItHelps(text: string, rules: DecodeRules): string | undefined {
  const findings = search(text.trimEnd(), { ...rules, colours: true });
  const isSound = findings.every(({ state }) => state === "whole" || state === "noise");
  return isSound && findings.some(({ state }) => state === "whole") ? EXTRACT : undefined;
}

function hasSecondValue(text: string, span: Span, rules: DecodeRules): boolean {
  let count = 0;
  readSequence(text, span, rules, () => count++);
  return count > 1;
}
