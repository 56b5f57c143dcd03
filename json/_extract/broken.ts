// Tells a broken value from a bracket in prose, and finds how far it reaches, so that no valid
// piece of it is taken for the answer.
import { matchFrom } from "../../internal/text.ts";
import type { SyntaxFault } from "../_fault.ts";
import { COLOUR, skip, skipBlank, skipString, type Span } from "../_text.ts";

const COLOURS = /* @__PURE__ */ new RegExp(COLOUR.source, "g");
const PAST_FIRST_TOKEN = /[",\]}]/;
// What is met in place of an item or a key: a quote, a comment, the end of a fence, `None,` or `id:`.
const NEAR_ITEM = /(?<!\d)['"]|\/[/*]|```|~~~|[^\s[\]{}]{0,64}\s{0,64},/y;
const NEAR_KEY = /[^\s[\]{}]{0,64}\s{0,64}:/y;
const QUOTED_MEMBER = /"\s{0,64}[:,]|'\s{0,64}:/;
// deno-lint-ignore no-control-regex
const STRUCTURE = /["[\]{}\x1b]|```|~~~|<\/think(?:ing)?>/gi;
const KEY_BEFORE = /(?:^|[\n\r]|["\]}\d],|(?:true|false|null),)\s*"[^"\n]*"\s*:$/;
const KEY_AFTER = /,\s*"[^"\n]{0,128}"\s*:/y;

/**
 * How many brackets a failed scan from `start` left open, if they belong to prose such as `[warn]`
 * or `[0, 1)`. Zero if they start data.
 */
export function proseBrackets(text: string, start: number, fault: SyntaxFault): number {
  const scanned = text.slice(start, fault.offset).replace(COLOURS, "");
  if (text[fault.offset] === ")" && /^\[[^"[{]*$/.test(scanned)) return 1;
  const isData = PAST_FIRST_TOKEN.test(scanned) ||
    skip(NEAR_ITEM, text, fault.offset) > fault.offset ||
    (scanned.trimEnd().endsWith("{") && skip(NEAR_KEY, text, fault.offset) > fault.offset);
  return isData ? 0 : scanned.replace(/[^[{]+/g, "").length;
}

/** Follows the brackets from `start` until they close, or the fence, reasoning or text ends. */
export function skipBroken(text: string, start: number): { end: number; closed: boolean } {
  let depth = 0;
  for (let at = start, mark; (mark = matchFrom(STRUCTURE, text, at));) {
    const [token] = mark;
    at = mark.index + 1;
    if (token.length > 1) return { end: mark.index, closed: false };
    if (token === '"') at = skipString(text, at);
    else if (token === "\x1b") at = Math.max(at, skip(COLOUR, text, mark.index));
    else if (token === "{" || token === "[") depth++;
    else if (--depth === 0) return { end: at, closed: true };
  }
  return { end: text.length, closed: false };
}

/** Whether a stretch has a quoted key or item, as prose in brackets seldom does. */
export function hasQuotedMember(text: string, { start, end }: Span): boolean {
  return QUOTED_MEMBER.test(text.slice(start, end).replace(COLOURS, ""));
}

/** Whether a valid value stands among the remains of a larger one whose own brackets are lost. */
export function isPiece(text: string, { start, end }: Span): boolean {
  const next = skipBlank(text, end, true);
  if (skip(KEY_AFTER, text, next) > next) return true;
  while (start > 0 && text.charCodeAt(start - 1) <= 0x20) start--;
  if (text[start - 1] === ",") return text[next] === "]";
  if (text[start - 1] !== ":") return false;
  return text[next] === "}" || KEY_BEFORE.test(text.slice(Math.max(0, start - 160), start));
}
