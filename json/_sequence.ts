// Values that follow one another: JSON Lines, or values that are simply concatenated.
import { matchFrom } from "../internal/text.ts";
import type { SyntaxFault } from "./_fault.ts";
import { type Grammar, skipGap } from "./_grammar.ts";
import type { Parsed } from "./_parse.ts";
import { findFault, scanValue } from "./_scan.ts";
import { parseSpan } from "./_span.ts";
import { lineEndFrom, skipBlank, type Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";

/** Without a gap, `2024-01` would be two numbers. */
const RUNS_ON = /(?<=\w)[\w.+-]/y;
/** A line that is not one value costs an exception, so a text gets only so many tries. */
const MAX_MISSES = 8;

/** Hands each value of `span` to `take`, up to the first fault in the syntax, which it gives. */
export function readSequence(
  input: string,
  span: Span,
  rules: DecodeRules,
  take: (parsed: Parsed, span: Span) => void,
): SyntaxFault | undefined {
  const text = input.slice(0, span.end);
  let misses = 0;
  for (let start = span.start; (start = skipGap(text, start, rules)) < text.length;) {
    if (misses < MAX_MISSES) {
      const lineEnd = text.indexOf("\n", start);
      const line = { start, end: lineEnd < 0 ? text.length : lineEnd };
      const parsed = parseSpan(text, line, rules);
      if (parsed) {
        take(parsed, line);
        start = line.end;
        continue;
      }
      misses++;
    }
    const end = scanValue(text, start, rules);
    if (typeof end !== "number") return faultOfLine(text, start, rules) ?? end;
    if (matchFrom(RUNS_ON, text, end)) return findFault(text, start, rules);
    take(parseSpan(text, { start, end }, rules)!, { start, end });
    start = end;
  }
  return undefined;
}

/**
 * A line that was cut short swallows the next, where a scan then fails. This gives the fault of the
 * line at `start` by itself, if the next line starts as it does and so is a value of its own.
 */
export function faultOfLine(
  text: string,
  start: number,
  grammar: Grammar,
): SyntaxFault | undefined {
  const end = lineEndFrom(text, start);
  const next = skipBlank(text, end, false);
  const isRow = end > start + 1 && text[next] === text[start] && /[\n\r]/.test(text[next - 1]!);
  const fault = isRow ? findFault(text.slice(0, end), start, grammar) : undefined;
  return fault?.truncated
    ? { offset: end, reason: "the line ends before the value does", truncated: false }
    : fault;
}
