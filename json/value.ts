/** Anything that JSON can hold. A `bigint` is an integer beyond the safe range. */
export type JsonValue = null | boolean | number | bigint | string | JsonValue[] | JsonObject;

/** A JSON object. */
export type JsonObject = { [key: string]: JsonValue };

/** The six kinds of JSON value. */
export type JsonKind = "object" | "array" | "string" | "number" | "boolean" | "null";

/** The kind of the valid JSON value that starts at `offset`. */
export function kindAt(text: string, offset: number): JsonKind {
  switch (text[offset]) {
    case "{":
      return "object";
    case "[":
      return "array";
    case '"':
      return "string";
    case "t":
    case "f":
      return "boolean";
    case "n":
      return "null";
    default:
      return "number";
  }
}

/** Whether two values are equal, whatever the order of their keys. Any depth is fine. */
export function sameValue(first: JsonValue, second: JsonValue): boolean {
  const pending: [unknown, unknown][] = [[first, second]];
  for (let pair; (pair = pending.pop());) {
    const [a, b] = pair;
    if (a === b) continue;
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
    const keys = Object.keys(a);
    if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) {
      return false;
    }
    for (const key of keys) {
      if (!Object.hasOwn(b, key)) return false;
      pending.push([(a as JsonObject)[key], (b as JsonObject)[key]]);
    }
  }
  return true;
}
