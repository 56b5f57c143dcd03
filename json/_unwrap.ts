import { skip, type Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";

const BOM = 0xfeff;
const BACKTICK = 0x60;
const TILDE = 0x7e;
const SPACE = /\s/;
const LONE_SCALAR = /[ \t]*(?:true|false|null|-?\d[\d.eE+-]*)\s*(?:[`~]|$)/.source;
const TAG = /[ \t]*[A-Za-z][\w+#./-]*/.source;
// What else may follow the tag on its line: `title="a.json"`, `{1,3}` or `{.json}`.
const INFO = /(?![ \t]*")[^{[`~\r\n]*(?:\{[^\s"{}:`~][^"{}:`~\r\n]*\}[ \t]*)?(?=[\r\n])/.source;
// In a fence on one line, `true` or `42` is the content and not a tag.
const OPENING = `(?:(?!${LONE_SCALAR})${TAG})?(?:(?!${LONE_SCALAR})${INFO})?`;
const QUOTED_FENCE = /> {0,8}(?:```|~~~)/;
const QUOTE_MARKS = /^ {0,8}>[ >]*/gm;
let opening: RegExp | undefined;

/** The part of `text` that is left without white space, byte-order mark and fence. */
export function unwrap(text: string, settings: DecodeRules): Span {
  // The usual fence is spared the walk below, whose cost shows on a short text.
  if (settings.stripCodeFence && settings.trimWhitespace && text.startsWith("```json\n")) {
    const tail = text.endsWith("\n```") ? 4 : text.endsWith("\n```\n") ? 5 : 0;
    if (tail > 0 && text.length > 8 + tail) return trim(text, 8, text.length - tail, settings);
  }
  let span = trim(text, 0, text.length, settings);
  if (settings.stripBom && text.charCodeAt(span.start) === BOM) {
    span = trim(text, span.start + 1, span.end, settings);
  }
  const mark = text.charCodeAt(span.start);
  if (!settings.stripCodeFence || (mark !== BACKTICK && mark !== TILDE)) return span;
  let afterMarks = span.start;
  while (text.charCodeAt(afterMarks) === mark) afterMarks++;
  if (afterMarks - span.start < 3) return span;

  const start = Math.min(fenceContentStart(text, afterMarks), span.end);
  // No JSON value ends in a fence mark, so even a closing fence that was cut short can go.
  let end = span.end;
  while (end > start && text.charCodeAt(end - 1) === mark) end--;
  return trim(text, start, end, settings);
}

/** Where a fence's content starts, given where its opening marks end. That may be the same line. */
export function fenceContentStart(text: string, offset: number): number {
  // The usual opening is spared the pattern, whose cost shows on a short text.
  if (text.startsWith("json\n", offset)) return offset + 4;
  return skip(opening ??= new RegExp(OPENING, "y"), text, offset);
}

/** With spaces for the `>` marks of its Markdown quotes, if one holds a fence. No offset moves. */
export function blankQuoteMarks(text: string): string {
  if (!QUOTED_FENCE.test(text)) return text;
  return text.replace(QUOTE_MARKS, (marks) => " ".repeat(marks.length));
}

function trim(text: string, start: number, end: number, settings: DecodeRules): Span {
  if (settings.trimWhitespace) {
    while (start < end && isSpace(text.charCodeAt(start))) start++;
    while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  }
  return { start, end };
}

/** As `String.trim` has it, except for the byte-order mark, which has an option of its own. */
function isSpace(code: number): boolean {
  if (code < 0x80) return code === 0x20 || (code >= 0x09 && code <= 0x0d);
  return code !== BOM && SPACE.test(String.fromCharCode(code));
}
