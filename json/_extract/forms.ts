// A reply may repeat the prompt's form before it answers. A form has placeholders for its values.
import { matchFrom } from "../../internal/text.ts";
import { RELAXED } from "../_grammar.ts";
import { findFault } from "../_scan.ts";
import type { JsonIssue } from "../error.ts";
import { childOf, type JsonValue } from "../value.ts";

const PLACEHOLDER = /^(?:<.*>|\.\.\.|…|int(?:eger)?|float|number|bool(?:ean)?|string)$/i;
// `"a" | "b"`, `"a" or "b"`, `true/false`, `1 ...` or `"a" (a note)`.
const CHOICE = /[|…]|\.\.|(?<!\d ?)\/|(?<=\s)(?:or\s|[(#<])/y;
// `0-10`, `1 to 5` or `null if none`.
const RANGE = /(?<=\d ?)[-–~] ?\d|(?<=\w )[a-z]/y;

/** Whether the schema objects to nothing but placeholders, as in `{"n": "<int>"}`. */
export function isForm(value: JsonValue, issues: readonly JsonIssue[]): boolean {
  return issues.length > 0 && issues.every(({ path }) => {
    const part = path.reduce<unknown>(childOf, value);
    return typeof part === "string" && PLACEHOLDER.test(part);
  });
}

/** Whether a placeholder is what breaks `source`, and not a slip such as a lone backslash. */
export function isBrokenForm(source: string): boolean {
  const fault = findFault(source, 0, RELAXED);
  if (!fault || source[fault.offset] === "\\") return false;
  // Something else stands in place of a key or a value, as in `{"n": <int>}` or `{"n": 1, ...}`.
  if (fault.wanted !== "]" && fault.wanted !== "}") return fault.wanted !== "string";
  return [CHOICE, RANGE].some((pattern) => matchFrom(pattern, source, fault.offset));
}
