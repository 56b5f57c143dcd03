// Tells a broken value from a bracket in prose, and finds how far it reaches, so that no valid
// piece of it is taken for the answer.
import { closingQuote, matchFrom } from "../../internal/text.ts";
import type { SyntaxFault } from "../_fault.ts";
import { RELAXED, skipGap } from "../_grammar.ts";
import { COLOUR, skip, skipBlank, type Span } from "../_text.ts";

const PAST_FIRST_TOKEN = /["',:/\]}]/;
// What is met in place of an item or a key: a quote, a comment, the end of a fence, `None,` or `id:`.
const NEAR_ITEM = /(?<!\d)['"“‘]|\/[/*]|```|~~~|[^\s[\]{}]{0,64}\s{0,64},/y;
const NEAR_KEY = /[^\s[\]{}]{0,64}\s{0,64}[:=]/y;
const QUOTED_MEMBER = /^[[{\s]*"|"\s{0,64}[:,]|'\s{0,64}:/;
const HIDING = /\\[\\"']|["']|\/[/*]/g;
const KEY_BEFORE = /(?:^|[\n\r]|["\]}\d],|(?:true|false|null),)\s*"[^"\n]*"\s*:$/;
// Without the comma it takes a value too, since prose may go on to explain `"n": the count`.
const KEY_AFTER = /,\s*"[^"\n]{0,128}"\s*:|"[^"\n]{0,128}": ?(?:["[{]|-?\d+[,}]|true|false|null)/y;
// A string that holds code ends early at an unescaped quote: `{"a":"if (c == "}")`.
const QUOTE_AFTER = /(?<="[\]}])"[^\s.]/y;
const VALUE_END = /(?:["'\d\]}]|true|false|null|True|False|None),?$/;
// `(0, 1]`, or a bracket in quotes.
const MENTION = /(?<=\([^"()[\]{},]{1,20},[^"()[\]{},]{1,20})\]|(?<=[\s(](["'])).\1/y;

function withoutColours(text: string): string {
  return text.includes("\x1b") ? text.replace(new RegExp(COLOUR, "g"), "") : text;
}

/**
 * How many brackets a failed scan from `start` left open, if they belong to prose such as `[warn]`
 * or `[0, 1)`. Zero if they start data.
 */
export function proseBrackets(text: string, start: number, fault: SyntaxFault): number {
  const scanned = withoutColours(text.slice(start, fault.offset));
  if (text[fault.offset] === ")" && /^\[[^"[{]*$/.test(scanned)) return 1;
  const isData = PAST_FIRST_TOKEN.test(scanned) ||
    (/[[{]/.test(text[fault.offset]!) && /[^\s[{]/.test(scanned)) ||
    skip(NEAR_ITEM, text, fault.offset) > fault.offset ||
    (scanned.trimEnd().endsWith("{") && skip(NEAR_KEY, text, fault.offset) > fault.offset);
  return isData ? 0 : scanned.replace(/[^[{]+/g, "").length;
}

/**
 * Follows the brackets from `start` until they close, or the section does. `marks` finds brackets,
 * colour codes, and the fences and markers for which `endsSection` decides.
 */
export function skipBroken(
  text: string,
  start: number,
  fault: SyntaxFault,
  marks: RegExp,
  endsSection: (mark: RegExpExecArray) => boolean,
): { end: number; closed: boolean } {
  let depth = 0;
  for (let at = start, mark; (mark = matchFrom(marks, text, at));) {
    at = skipHiding(text, at, mark.index, fault.offset);
    if (at > mark.index) continue;
    const [token] = mark;
    at += token.length;
    if (token[0] === "\x1b") at = Math.max(at, skip(COLOUR, text, mark.index));
    else if (token === "{" || token === "[") depth++;
    else if (token !== "}" && token !== "]") {
      if (endsSection(mark)) return { end: mark.index, closed: false };
    } else if (--depth === 0) return { end: at, closed: true };
  }
  return { end: text.length, closed: false };
}

/**
 * Passes the strings from `offset` up to `mark`, and gives the end of one that hides the mark, or
 * else `mark`. Single quotes and comments count only before `valid`, where a scan accepted them.
 */
function skipHiding(text: string, offset: number, mark: number, valid: number): number {
  const before = text.slice(0, mark);
  for (let found; offset < mark && (found = matchFrom(HIDING, before, offset));) {
    const { 0: token, index } = found;
    if (token[0] === "\\" || (token !== '"' && index >= valid)) offset = index + token.length;
    else if (token[0] === "/") offset = Math.max(index + 2, skipGap(text, index, RELAXED));
    else offset = closingQuote(text, index + 1, token) + 1 || text.length;
  }
  return Math.max(offset, mark);
}

/** Whether the closing bracket at `offset` follows a value, as it does in data and not in prose. */
export function closesData(text: string, offset: number): boolean {
  let end = offset;
  while (end > 0 && text.charCodeAt(end - 1) <= 0x20) end--;
  const before = withoutColours(text.slice(Math.max(0, end - 64), end)).trimEnd();
  return VALUE_END.test(before.slice(-6)) && !matchFrom(MENTION, text, offset);
}

/** Whether a stretch has a quoted key or item, as prose in brackets seldom does. */
export function hasQuotedMember(text: string, { start, end }: Span): boolean {
  return QUOTED_MEMBER.test(withoutColours(text.slice(start, end)));
}

/** Whether a valid value stands among the remains of a larger one whose own brackets are lost. */
export function isPiece(text: string, { start, end }: Span): boolean {
  if (text[start - 1] !== '"' && matchFrom(QUOTE_AFTER, text, end)) return true;
  const next = skipBlank(text, end, true);
  if (skip(KEY_AFTER, text, next) > next) return true;
  while (start > 0 && text.charCodeAt(start - 1) <= 0x20) start--;
  if (text[start - 1] === ",") return text[next] === "]";
  if (text[start - 1] !== ":") return false;
  return text[next] === "}" || KEY_BEFORE.test(text.slice(Math.max(0, start - 160), start));
}
