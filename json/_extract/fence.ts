import { matchFrom } from "../../internal/text.ts";
import { fenceContentStart } from "../_unwrap.ts";
import { RANK } from "./finding.ts";

/** A Markdown fence that has been opened. */
export interface Fence {
  readonly marks: string;
  readonly rank: number;
  readonly contentStart: number;
  /** A fence in the middle of a line may be just a mention of one. */
  readonly startsLine: boolean;
}

const JSON_TAG = /[ \t]*json(?![\w+#./-])/iy;
const LETTER = /[A-Za-z]/;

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
  return { marks, rank, contentStart: fenceContentStart(text, after), startsLine };
}
