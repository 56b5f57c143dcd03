// Reads one part of a text with all of a decoder's options: relaxed syntax, LaTeX and repeated keys.
import { build } from "./_build.ts";
import { findConflict } from "./_identity.ts";
import { findBadBackslash } from "./_latex.ts";
import { survey } from "./_native.ts";
import { accepted, type Parsed, parseJson, withNumbers } from "./_parse.ts";
import { findFault } from "./_scan.ts";
import { BACKSLASH, QUOTE, type Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

// Passes strings, up to a single quote, a comment, a Python constant, a bare key or a last comma.
const HABIT =
  /^(?:[^"'/TFN,{]|"(?:[^"\\]|\\.)*"|,(?!\s*[\]}])|\{(?!\s*[\w$]))*(?:['/TFN]|,\s*[\]}]|\{\s*[\w$])/;
const LAST_COMMA = /,\s*[\]}][\s\]}]*$/;

/** The value at a span whose syntax is right. Throws if it has a fault. */
export function valueAt(text: string, span: Span, rules: DecodeRules): JsonValue {
  return accepted(text, parseSpan(text, span, rules)!);
}

/** Parses one part of `text`. Gives `undefined` if its syntax is wrong. */
export function parseSpan(text: string, span: Span, rules: DecodeRules): Parsed | undefined {
  const source = text.slice(span.start, span.end);
  // A native parse that fails costs as much as one that succeeds, and an exception on top.
  const mayBePlain = !rules.keepsBackslash && !(rules.relaxed && showsHabit(source));
  const plain = mayBePlain ? parseJson(source, span.start, rules) : undefined;
  if (!plain && !rules.relaxed && !rules.keepsBackslash) return undefined;
  const parsed = plain ?? withNumbers(span.start, rules, (read) => build(source, rules, read));
  if (!parsed || "refused" in parsed) return parsed;

  let doubt = findBadBackslash(text, span, rules);
  if (!doubt && rules.duplicateKeys === "error") {
    // No key came twice if the text has no more keys than the value.
    const keys = parsed.keys ?? survey(parsed.value).keys;
    const isPlain = plain !== undefined && !(rules.colours && source.includes("\x1b"));
    const isUnique = boundOnKeys(source, isPlain) === keys || scanKeys(source, rules) === keys;
    if (!isUnique) doubt = findConflict(text, span, rules);
  }
  return doubt ? { value: parsed.value, doubt } : parsed;
}

/**
 * At least the number of keys in valid JSON: its colons. If it `isPlain`, with no bare key, comment
 * or colour code, then only a colon after a closing quote counts.
 */
function boundOnKeys(json: string, isPlain: boolean): number {
  let count = 0;
  for (let colon = -1; (colon = json.indexOf(":", colon + 1)) >= 0;) {
    let quote = colon - 1;
    while (json.charCodeAt(quote) <= 0x20) quote--;
    if (isPlain && json.charCodeAt(quote) !== QUOTE) continue;
    let escapes = 0;
    while (json.charCodeAt(quote - escapes - 1) === BACKSLASH) escapes++;
    if (!isPlain || escapes % 2 === 0) count++;
  }
  return count;
}

function scanKeys(source: string, rules: DecodeRules): number {
  let count = 0;
  findFault(source, 0, rules, { key: () => count++ });
  return count;
}

/** Whether `source` is certainly not plain JSON, by a look at each of its ends. */
function showsHabit(source: string): boolean {
  return HABIT.test(source.slice(0, 1024)) || LAST_COMMA.test(source.slice(-32));
}
