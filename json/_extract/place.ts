// How a value stands in the text around it. The patterns pass over Markdown's emphasis and backticks.
import { matchFrom } from "../../internal/text.ts";
import type { Span } from "../_text.ts";
import { type Finding, isWhole, RANK } from "./findings.ts";

const LINE_START = /(?<=(?:^|[\n\r\ufeff])[ \t*_`]{0,64})/y;
const LINE_END = /[ \t*_`.]*(?:[\n\r]|<[/|]|$)/y;
const LABEL = /(?<=[:：=>][ \t*_`]{0,64})/y;
const ANSWER_LABEL = /(?<=answer[*_]{0,2}[:>][\s*_`]{0,64})/iy;
const MORE_WORDS = /[*_`)]{0,4},? (?:[a-z]|\[\d)/y;
const SLIGHT = /(?<!answer is [*_`]{0,4})(?:\[\]|\{\}|\[\d{1,3}(?:, ?\d{1,3})?\])/iy;
/** `[1]`, `[2, 3]`, or a log prefix such as `[ 0.25]`. */
const CITATION = /\[ {0,8}(?:\d{1,20}(?:\.\d{1,9})?|\d{1,3}(?:, ?\d{1,3}){1,7}) ?\]/y;

const isAt = (pattern: RegExp, text: string, at: number) => matchFrom(pattern, text, at) !== null;

export function isCitation(text: string, { start }: Span): boolean {
  return isAt(CITATION, text, start);
}

export function startsLine(text: string, { start }: Span): boolean {
  return isAt(LINE_START, text, start);
}

export function hasOwnLines(text: string, span: Span): boolean {
  return startsLine(text, span) && isAt(LINE_END, text, span.end);
}

/** Whether it follows a label, as in `Result: …`, `rows = …` or `<answer>…`. */
export function isAnnounced(text: string, { start }: Span): boolean {
  return isAt(LABEL, text, start);
}

/** Whether it is set apart from the prose, by a fence, its own lines or a label. */
export function standsByItself(text: string, one: Finding): boolean {
  if (one.rank > RANK.bare || hasOwnLines(text, one)) return true;
  if (isAt(ANSWER_LABEL, text, one.start)) return true;
  return isAnnounced(text, one) && !isAt(MORE_WORDS, text, one.end);
}

/** Whether it is `[]`, `{}`, `[1]` or `[1, 2]` in a sentence, and so perhaps only talked about. */
export function mayBeMention(text: string, one: Finding): boolean {
  return isWhole(one) && isAt(SLIGHT, text, one.start) && !standsByItself(text, one);
}

/** Whether it is surely only talked about, as the sentence goes on: `passage [2] is empty`. */
export function isMention(text: string, one: Finding): boolean {
  return mayBeMention(text, one) && !isAnnounced(text, one) && isAt(MORE_WORDS, text, one.end);
}

/** Whether `other` is only talked about, and so is no rival of `answer`. */
export function isAside(text: string, other: Finding, answer: Finding): boolean {
  if (mayBeMention(text, answer)) return isMention(text, answer) && isMention(text, other);
  const isEarlier = other.start < answer.start;
  if (isMention(text, other)) return isEarlier || standsByItself(text, answer);
  return isEarlier && mayBeMention(text, other) && hasOwnLines(text, answer);
}
