import { matchFrom } from "../../internal/text.ts";
import { syntaxError } from "../_explain.ts";
import { noValueAt } from "../_fault.ts";
import { findFault, scanValue } from "../_scan.ts";
import { blankQuoteMarks, unwrap } from "../_unwrap.ts";
import type { JsonDecodeError } from "../error.ts";
import type { DecodeRules } from "../options.ts";
import type { Finding } from "./findings.ts";
import { search } from "./search.ts";

/** Brackets that are no attempt at JSON: `\frac{1}{2,500}`, `\[a, b\]`, or the set `{1, 2}`. */
const MATH = /(?<=[\w\\}^$])|\{[^:={}]*\}/y;

/** The findings, and the text to read them in. Throws if there is nothing but noise. */
export function findCandidates(input: string, rules: DecodeRules) {
  let text = blankQuoteMarks(input);
  let findings = search(text.trimEnd(), rules);
  // In a string that spans lines, a `>` may be content.
  const isAltered = ({ state, start, end }: Finding): boolean =>
    state === "whole" && text.slice(start, end) !== input.slice(start, end) &&
    scanValue(text, start, { ...rules, escapeControlChars: false }) !== end;
  if (text !== input && findings.some(isAltered)) {
    text = input;
    findings = search(text.trimEnd(), rules);
  }
  if (findings.some(({ state }) => state !== "noise")) return { text, findings };
  const last = findings.findLast(({ start }) => !matchFrom(MATH, text, start));
  if (last) throw refusal(text, last, rules);
  const { start, end } = unwrap(text.trimEnd(), rules);
  const fault = findFault(text.slice(0, end), start, rules);
  throw syntaxError(text, fault?.truncated ? fault : noValueAt(0));
}

/** The error for a finding that is not whole. */
export function refusal(input: string, finding: Finding, rules: DecodeRules): JsonDecodeError {
  const { start, end, fault } = finding;
  const text = input.trimEnd();
  // A string that was cut off runs on over the closing fence, which is no part of it.
  const content = end === text.length ? text.replace(/\n[`~]+$/, "") : text.slice(0, end);
  const own = fault ?? findFault(content.trimEnd(), start, rules);
  return syntaxError(input, own ?? noValueAt(start));
}
