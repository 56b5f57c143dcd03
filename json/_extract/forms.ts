// A reply may repeat the prompt's form before it answers. A form has placeholders for its values.
import { matchFrom } from "../../internal/text.ts";
import { RELAXED } from "../_grammar.ts";
import { findFault } from "../_scan.ts";
import type { JsonIssue } from "../error.ts";
import { childOf, type JsonValue } from "../value.ts";

const PLACEHOLDER = /^(?:<.*>|\.\.\.|…|int(?:eger)?|float|number|bool(?:ean)?|string)$/i;
// In place of a key or a value: `\frac`, `“a”`, `$24`, `NaN`, or the end of `1,000`.
const TYPO = /[\\“”„‘’]|\$?\d|-?(?:NaN|Infinity)\b/y;
// `"a"|"b"`, `"a"/null` or `["a"...]`. Other text that touches a quote was part of the string.
const CHOICE_AT_QUOTE = /[|/] ?(?:["']|null)|(?:\.\.\.|…)\s*[\]}]/y;
// `"a" | "b"`, `"a" or "b"`, `true/false`, `1 ...` or `"a" (a note)`.
const CHOICE = /[|…]|\.\.|(?<!\d ?)\/|(?<=\s)(?:or\s|[(#<])/y;
// `0-10`, `1 to 5` or `null if none`, but not `24 cm`.
const RANGE = /(?<=\d ?)[-–~] ?\d|(?<=\w )(?:to|through|if|for|when|unless|otherwise)\s/y;

/** Whether the schema objects to nothing but placeholders, as in `{"n": "<int>"}`. */
export function isForm(value: JsonValue, issues: readonly JsonIssue[]): boolean {
  return issues.length > 0 && issues.every(({ path }) => {
    const part = path.reduce<unknown>(childOf, value);
    return typeof part === "string" && PLACEHOLDER.test(part);
  });
}

/** Whether a placeholder is what breaks `source`, and not a typo such as a lone backslash. */
export function isBrokenForm(source: string): boolean {
  const fault = findFault(source, 0, RELAXED);
  if (!fault) return false;
  const { offset, wanted } = fault;
  const isAt = (pattern: RegExp): boolean => matchFrom(pattern, source, offset) !== null;
  if (wanted === "string" || isAt(TYPO)) return false;
  const followsQuote = /["']/.test(source.charAt(offset - 1));
  // `{"name", "age"}` lists the keys, but `{"a": "one", "two"}` has a string too many.
  if (wanted === ":") return !followsQuote || !source.slice(0, offset).includes(":");
  // Something else stands in place of a key or a value, as in `{"n": <int>}` or `{"n": 1, ...}`.
  if (wanted !== "]" && wanted !== "}") return true;
  return followsQuote ? isAt(CHOICE_AT_QUOTE) : isAt(CHOICE) || isAt(RANGE);
}
