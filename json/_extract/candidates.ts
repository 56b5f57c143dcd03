import { syntaxError } from "../_explain.ts";
import type { SyntaxFault } from "../_fault.ts";
import { findFault } from "../_scan.ts";
import { unwrap } from "../_unwrap.ts";
import type { DecodeRules } from "../options.ts";
import { type Finding, RANK } from "./finding.ts";
import { search } from "./search.ts";

/** The findings of the highest rank present, with its noise. Throws if there is nothing but noise. */
export function findCandidates(input: string, rules: DecodeRules): Finding[] {
  const text = input.trimEnd();
  const findings = search(text, rules);
  const top = findings.reduce(
    (top, { state, rank }) => state === "noise" ? top : Math.max(top, rank),
    -1,
  );
  if (top >= RANK.bare) return findings.filter(({ rank }) => rank >= top);
  const last = findings.at(-1);
  throw syntaxError(input, last ? faultOf(input, last, rules) : nothingFound(text, rules));
}

/** What is wrong with a finding that is not whole. */
export function faultOf(
  input: string,
  { start, end, fault }: Finding,
  rules: DecodeRules,
): SyntaxFault {
  const text = input.trimEnd();
  // A string that was cut off runs on over the closing fence, which is no part of it.
  const content = text.slice(0, end === text.length ? withoutMarks(text, start) : end).trimEnd();
  return fault ?? findFault(content, start, rules) ?? noValueAt(start);
}

function nothingFound(text: string, rules: DecodeRules): SyntaxFault {
  const { start, end } = unwrap(text, rules);
  const fault = findFault(text.slice(0, end), start, rules);
  return fault?.truncated ? fault : noValueAt(0);
}

function noValueAt(offset: number): SyntaxFault {
  return { offset, reason: "the text holds no JSON value", truncated: false };
}

/** Where `text` ends without a last line of fence marks. */
function withoutMarks(text: string, start: number): number {
  let end = text.length;
  while (end > start && (text[end - 1] === "`" || text[end - 1] === "~")) end--;
  return text[end - 1] === "\n" ? end : text.length;
}
