// The errors for valid JSON that is not what the caller asked for.
import { positionOf } from "./_fault.ts";
import { parseSpan } from "./_parse.ts";
import { scanKey, scanValue } from "./_scan.ts";
import { skipBlank } from "./_text.ts";
import { JsonDecodeError, type JsonIssue } from "./error.ts";
import type { DecodeRules } from "./options.ts";
import { kindAt } from "./value.ts";

export function ambiguous(text: string, first: number, second: number): JsonDecodeError {
  const a = positionOf(text, first);
  const b = positionOf(text, second);
  return new JsonDecodeError(
    "Ambiguous",
    `Cannot decode JSON: two different values fit, at line ${a.line}, column ${a.column} and at line ${b.line}, column ${b.column}`,
    b,
  );
}

export function unexpectedTopLevel(
  text: string,
  start: number,
  expected: "object" | "array",
): JsonDecodeError {
  const actual = kindAt(text, start);
  const article = actual === "null" ? "" : actual === "object" || actual === "array" ? "an " : "a ";
  return new JsonDecodeError(
    "UnexpectedTopLevel",
    `Cannot decode JSON: expected an ${expected} at the top level, found ${article}${actual}`,
    { expected, actual, ...positionOf(text, start) },
  );
}

/**
 * Points at the first issue by position and not by path, because the keys of a record are data. A
 * key that the input lacks came from the schema, so that one can be named.
 */
export function schemaMismatch(
  text: string,
  start: number,
  issues: readonly JsonIssue[],
  settings: DecodeRules,
): JsonDecodeError {
  let reason = "the value does not fit the schema";
  for (const step of issues[0]?.path ?? []) {
    const child = findChild(text, start, String(step), settings);
    if (child === undefined) {
      if (text[start] === "{") reason = `the object lacks ${JSON.stringify(String(step))}`;
      break;
    }
    start = child;
  }
  const { line, column } = positionOf(text, start);
  const count = issues.length === 1 ? "1 issue" : `${issues.length} issues`;
  return new JsonDecodeError(
    "Deserialize",
    `Cannot decode JSON at line ${line}, column ${column}: ${reason} (${count} in error.issues)`,
    { issues, line, column },
  );
}

/** Where the member or item `name` starts, in the valid value at `start`. */
function findChild(
  text: string,
  start: number,
  name: string,
  settings: DecodeRules,
): number | undefined {
  const isObject = text[start] === "{";
  if (!isObject && text[start] !== "[") return undefined;
  for (let at = start, index = 0; index === 0 || text[at] === ","; index++) {
    at = skipBlank(text, at + 1, true);
    if (text[at] === "}" || text[at] === "]") break;
    let key: unknown = String(index);
    if (isObject) {
      const end = scanValue(text, at, settings) as number;
      key = (parseSpan(text, { start: at, end }, settings) as { value: string }).value;
      at = scanKey(text, at, settings) as number;
    }
    if (key === name) return at;
    at = skipBlank(text, scanValue(text, at, settings) as number, true);
  }
  return undefined;
}
