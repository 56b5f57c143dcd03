// Extraction for a caller who wants every value.
import { matchFrom } from "../../internal/text.ts";
import { faultOfLine } from "../_sequence.ts";
import type { Span } from "../_text.ts";
import type { DecodeRules } from "../options.ts";
import { findCandidates, refusal } from "./candidates.ts";
import { highestOf, isWhole } from "./findings.ts";
import { hasOwnLines, isCitation } from "./place.ts";
import { mayBeOneMore } from "./rivals.ts";

const SCALAR_LIST = /\[\s*[^\s[\]{]/y;

/** Every value of the highest rank, and the text to read them in. Throws if one is broken. */
export function findAll(input: string, rules: DecodeRules): { text: string; spans: Span[] } {
  const { text, findings } = findCandidates(input, rules);
  const top = highestOf(findings);
  const spans = top.filter(isWhole);
  const hasLists = spans.some(({ start }) => text[start] === "[");
  const failed = top.find(({ state, start, end }) =>
    state === "noise" ? mayBeOneMore(text.slice(start, end), hasLists) : state !== "whole"
  );
  if (!failed) return { text, spans };
  const fault = failed.fault ?? faultOfLine(text, failed.start, rules);
  throw refusal(text, { ...failed, fault }, rules);
}

/**
 * A test for the spans that are prose after all: `[1]` with other text on its line, when the values
 * that cannot be citations are all of another sort.
 */
export function citationsAmong(text: string, spans: readonly Span[]): (span: Span) => boolean {
  const isCited = (span: Span): boolean => isCitation(text, span) && !hasOwnLines(text, span);
  const data = spans.filter((span) => !isCited(span));
  const isClear = data.length > 0 && !data.some(({ start }) => matchFrom(SCALAR_LIST, text, start));
  return isClear ? isCited : () => false;
}
