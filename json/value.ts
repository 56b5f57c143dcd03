/** Anything that JSON can hold. A `bigint` is an integer beyond the safe range. */
export type JsonValue = null | boolean | number | bigint | string | JsonValue[] | JsonObject;

/** A JSON object. */
export type JsonObject = { [key: string]: JsonValue };

/** The six kinds of JSON value. */
export type JsonKind = "object" | "array" | "string" | "number" | "boolean" | "null";

/** The kind of the valid value that starts at `offset`. */
export function kindAt(text: string, offset: number): JsonKind {
  switch (text[offset]) {
    case "{":
      return "object";
    case "[":
      return "array";
    case '"':
    case "'":
      return "string";
    case "t":
    case "f":
    case "T":
    case "F":
      return "boolean";
    case "n":
    case "N":
      return "null";
    default:
      return "number";
  }
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The member or item `step` of `parent`, if it has one of its own. */
export function childOf(parent: unknown, step: PropertyKey): JsonValue | undefined {
  return typeof parent === "object" && parent !== null && Object.hasOwn(parent, step)
    ? (parent as Record<PropertyKey, JsonValue>)[step]
    : undefined;
}
