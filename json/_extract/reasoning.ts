import { matchFrom } from "../../internal/text.ts";
import { scanValue } from "../_scan.ts";
import type { DecodeRules } from "../options.ts";

const CLOSING_TAG = /<\/think(?:ing)?>/i;
const MARK = /[[{]|<\/think(?:ing)?>/gi;

/**
 * The offset after the tag that closes a `<think>` block, or `undefined` if none does. A tag inside
 * a string of a valid draft closes nothing, while an abandoned draft cannot hide the real tag.
 */
export function skipReasoning(
  text: string,
  offset: number,
  settings: DecodeRules,
): number | undefined {
  for (let mark; (mark = matchFrom(MARK, text, offset));) {
    if (mark[0].length > 1) return mark.index + mark[0].length;
    const end = scanValue(text, mark.index, settings);
    if (typeof end === "number") {
      offset = end;
      continue;
    }
    const tag = CLOSING_TAG.exec(text.slice(mark.index, end.offset));
    if (tag) return mark.index + tag.index + tag[0].length;
    offset = end.offset;
  }
  return undefined;
}
