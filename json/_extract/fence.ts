import { matchFrom } from "../../internal/text.ts";
import { COLOUR, skip } from "../_text.ts";
import { fenceContentStart } from "../_unwrap.ts";
import { RANK } from "./findings.ts";

/** A Markdown fence that has been opened. */
export interface Fence {
  readonly marks: string;
  readonly rank: number;
  /** What its tag promises. A value in `text` or `code` has the fence's rank only if it fills it. */
  readonly holds: "data" | "text" | "code";
  readonly contentStart: number;
  /** A fence in the middle of a line may be just a mention of one. */
  readonly startsLine: boolean;
}

const JSON_TAG = /[ \t]*json(?![\w+#./-])/iy;
const LETTER = /[A-Za-z]/;
const TAG = /^[ \t]*([\w+#./-]*)/;
const DATA_TAG = /json|^(?:tool|function)[_-]?(?:calls?|use)$/i;
const TEXT_TAG =
  /^(?:|te?xt|plain(?:text)?|md|markdown|logs?|console|(?:std)?out(?:put)?|answer|res(?:ult|ponse)|http|xml)$/i;
const FILLER = /[\s,;`~]+|(?:\/\/|#).*/y;

/** What the run of `marks` at `offset` does, given the fence that is open. */
export function readFenceMarks(
  text: string,
  offset: number,
  marks: string,
  open: Fence | undefined,
): Fence | "close" | "ignore" {
  const after = offset + marks.length;
  // A closing fence has no tag, so a tag opens a new fence even if the last was never closed.
  const tagged = LETTER.test(text[after] ?? "");
  if (open && !tagged) return marks.startsWith(open.marks) ? "close" : "ignore";

  let lineStart = offset;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  const startsLine = lineStart === 0 || "\n\r\ufeff".includes(text[lineStart - 1]!);
  const isJson = matchFrom(JSON_TAG, text, after) !== null;
  // Compilers underline with tildes.
  const underline = marks[0] === "~" && !tagged && !isJson &&
    !(startsLine && offset - lineStart < 4);
  if (underline) return "ignore";
  const rank = isJson ? RANK.jsonFence : RANK.otherFence;
  const contentStart = fenceContentStart(text, after);
  const tag = TAG.exec(text.slice(after, contentStart))![1]!;
  // A fence within one line may be a mention too, and must not hide what follows as code.
  const isCode = !TEXT_TAG.test(tag) && /[\n\r]/.test(text[contentStart] ?? "");
  const holds = isJson || DATA_TAG.test(tag) ? "data" : isCode ? "code" : "text";
  return { marks, rank, holds, contentStart, startsLine };
}

/** Whether `gap` has only what may stand beside a value that fills a fence. */
export function isFiller(gap: string): boolean {
  for (let at = 0, next; at < gap.length; at = next) {
    next = skip(COLOUR, gap, skip(FILLER, gap, at));
    if (next === at) return false;
  }
  return true;
}
