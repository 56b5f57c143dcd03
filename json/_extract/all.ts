// Extraction for a caller who wants every value.
import { matchFrom } from "../../internal/text.ts";
import { syntaxError } from "../_explain.ts";
import { faultOfLine } from "../_sequence.ts";
import type { Span } from "../_text.ts";
import type { DecodeRules } from "../options.ts";
import { faultOf, findCandidates } from "./candidates.ts";
import { citationEnd, mayBeOneMore } from "./rivals.ts";

const SCALAR_LIST = /\[\s*[^\s[\]{]/y;
const LINE_START = /(?<=(?:^|[\n\r])[ \t]{0,64})/y;
const LINE_END = /[ \t]*(?:[\n\r]|$)/y;

/** Every value of the highest rank. Throws if one of them is broken. */
export function findAll(text: string, rules: DecodeRules): Span[] {
  const findings = findCandidates(text, rules);
  const whole = findings.filter(({ state }) => state === "whole");
  const hasLists = whole.some(({ start }) => text[start] === "[");
  const failed = findings.find(({ state, start, end }) =>
    state === "noise" ? mayBeOneMore(text.slice(start, end), hasLists) : state !== "whole"
  );
  if (!failed) return whole;
  const ofLine = failed.fault ? undefined : faultOfLine(text, failed.start, rules);
  throw syntaxError(text, ofLine ?? faultOf(text, failed, rules));
}

/**
 * A test for the spans that are prose after all: `[1]` with other text on its line, when the values
 * that cannot be citations are all of another sort.
 */
export function citationsAmong(text: string, spans: readonly Span[]): (span: Span) => boolean {
  const isCitation = ({ start }: Span): boolean => {
    const end = citationEnd(text, start);
    return end !== undefined &&
      !(matchFrom(LINE_START, text, start) && matchFrom(LINE_END, text, end));
  };
  const data = spans.filter((span) => !isCitation(span));
  const isClear = data.length > 0 && !data.some(({ start }) => matchFrom(SCALAR_LIST, text, start));
  return isClear ? isCitation : () => false;
}
