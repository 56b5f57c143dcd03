import { invalidJson, type SyntaxFault } from "../_fault.ts";
import { findFault } from "../_scan.ts";
import type { Span } from "../_text.ts";
import { unwrap } from "../_unwrap.ts";
import type { DecodeRules } from "../options.ts";
import { type Finding, RANK } from "./finding.ts";
import { search } from "./search.ts";

/** The values that may be the answer, and the fault to report if none of them fits. */
export interface Candidates {
  readonly spans: readonly Span[];
  readonly fault?: SyntaxFault;
}

/**
 * The whole values of the highest rank present. Throws if there are none, or if the rank ends in a
 * failed attempt at the answer, since what comes before that is a draft or an example.
 */
export function findCandidates(
  input: string,
  topLevel: "object" | "array" | undefined,
  settings: DecodeRules,
): Candidates {
  const text = input.trimEnd();
  const findings = search(text, settings);
  const serious = findings.filter(({ state }) => state !== "noise");
  const rank = serious.reduce<number>((top, { rank }) => Math.max(top, rank), RANK.bare);
  const ranked = serious.filter((finding) => finding.rank === rank);
  const faultOf = ({ start, end, fault }: Finding): SyntaxFault => {
    // A string that was cut off runs on over the closing fence, which is no part of it.
    const content = text.slice(0, end === text.length ? withoutMarks(text, start) : end).trimEnd();
    return fault ?? findFault(content, start, settings) ?? noValueAt(start);
  };

  const last = ranked.at(-1) ?? findings.at(-1);
  if (!last) throw invalidJson(input, nothingFound(text, settings));
  if (last.state === "open" || last.state === "noise") throw invalidJson(input, faultOf(last));

  const otherOpener = topLevel && (topLevel === "object" ? "[" : "{");
  const spans = ranked.filter(({ state }) => state === "whole");
  const attempts = ranked.filter(({ start }) => text[start] !== otherOpener);
  const final = spans.length === 0 ? last : attempts.at(-1);
  if (final && final.state !== "whole") throw invalidJson(input, faultOf(final));

  const failed = attempts.findLast(({ state }) => state !== "whole");
  return { spans, fault: failed && faultOf(failed) };
}

function nothingFound(text: string, settings: DecodeRules): SyntaxFault {
  const { start, end } = unwrap(text, settings);
  const fault = findFault(text.slice(0, end), start, settings);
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
