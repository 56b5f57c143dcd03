// The errors for valid JSON that is not what the caller asked for.
import { positionOf } from "./_fault.ts";
import type { Grammar } from "./_grammar.ts";
import { MAX_ISSUES } from "./_provenance.ts";
import { scanValue } from "./_scan.ts";
import { stringAt } from "./_tokens.ts";
import { JsonDecodeError, type JsonIssue } from "./error.ts";
import { kindAt } from "./value.ts";

export const DECODE_ALL = "the decodeAll method of a LenientJsonDecoder reads several values";

function placeOf(text: string, offset: number): string {
  const { line, column } = positionOf(text, offset);
  return `line ${line}, column ${column}`;
}

function countOf({ length }: readonly JsonIssue[]): string {
  if (length > MAX_ISSUES) return `the first ${MAX_ISSUES} issues in error.issues; there are more`;
  return `${length === 1 ? "1 issue" : `${length} issues`} in error.issues`;
}

/** For two values that fit. A `remedy` ends the message. */
export function ambiguous(
  text: string,
  one: number,
  other: number,
  remedy?: string,
): JsonDecodeError {
  const [first, second] = [Math.min(one, other), Math.max(one, other)];
  const places = `at ${placeOf(text, first)} and at ${placeOf(text, second)}`;
  const ending = remedy ? `; ${remedy}` : "";
  const message = `Cannot decode JSON: two different values fit, ${places}${ending}`;
  return new JsonDecodeError("Ambiguous", message, positionOf(text, second));
}

/** For a value that fits, and a `rival` that does not but may be the one that was meant. */
export function contested(
  text: string,
  fitting: number,
  rival: number,
  issues: readonly JsonIssue[],
): JsonDecodeError {
  const [fits, other] = [placeOf(text, fitting), placeOf(text, rival)];
  const fault = issues.length > 0
    ? `does not fit the schema (${countOf(issues)})`
    : "has another top level";
  return new JsonDecodeError(
    "Ambiguous",
    `Cannot decode JSON: the value at ${fits} fits, but the answer may be the one at ${other}, which ${fault}`,
    { issues: issues.slice(0, MAX_ISSUES), ...positionOf(text, rival) },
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
  grammar: Grammar,
): JsonDecodeError {
  const path = issues[0]?.path.map(String) ?? [];
  const { offset, steps } = follow(text, start, path, grammar);
  const reason = steps < path.length && text[offset] === "{"
    ? `the object lacks ${JSON.stringify(path[steps])}`
    : "the value does not fit the schema";
  const { line, column } = positionOf(text, offset);
  return new JsonDecodeError(
    "Deserialize",
    `Cannot decode JSON at line ${line}, column ${column}: ${reason} (${countOf(issues)})`,
    { issues: issues.slice(0, MAX_ISSUES), line, column },
  );
}

/** How many steps of `path` the valid value at `start` has, and where they lead. */
function follow(
  text: string,
  start: number,
  path: readonly string[],
  grammar: Grammar,
): { offset: number; steps: number } {
  let found = { offset: start, steps: 0 };
  /** For each open container on the path, the last key or index that was met in it. */
  const names: (string | number)[] = [];
  let depth = 0;
  const isOnPath = (offset: number): boolean => {
    if (depth !== names.length) return false;
    if (depth === 0) return true;
    const name = names[depth - 1]!;
    if (typeof name === "number") names[depth - 1] = name + 1;
    if (String(name) !== path[depth - 1]) return false;
    // Of two equal keys, the last is the one that the schema saw.
    found = { offset, steps: depth };
    return true;
  };
  scanValue(text, start, grammar, {
    open(offset) {
      if (isOnPath(offset) && depth < path.length) names.push(text[offset] === "[" ? 0 : "");
      depth++;
    },
    key(offset, end) {
      if (depth === names.length) names[depth - 1] = stringAt(text, offset, end, grammar);
    },
    scalar: isOnPath,
    close() {
      if (depth-- === names.length) names.pop();
    },
  });
  return found;
}
