import { assign, isPlainObject, sortOf } from "../../internal/objects.ts";
import { refuse } from "../../internal/refusal.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import type { JsonValue } from "../../json/mod.ts";
import { decodeStrictly, encodeJson, JsonDecodeError } from "../../json/siblings.ts";
import type { Codec } from "./_codec.ts";

const MAX_DEPTH = 1000;

function parseJson(text: string): JsonValue {
  try {
    return toJson(decodeStrictly(text));
  } catch (error) {
    if (!(error instanceof JsonDecodeError)) throw error;
    const place = error.line ? ` at line ${error.line}, column ${error.column}` : "";
    return refuse(`is not valid JSON${place}`);
  }
}

/** Copies `value` as `JSON.stringify` sees it, but refuses what that would drop or turn to null. */
function toJson(value: unknown, depth = 0): JsonValue {
  if (depth > MAX_DEPTH) refuse("contains itself, or is nested more than 1,000 levels deep");
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value === "number") {
    return Number.isFinite(value) ? value : refuse("holds a number that JSON cannot");
  }
  if (Array.isArray(value)) return Array.from(value, (item) => toJson(item, depth + 1));
  if (typeof value === "object" && !(value instanceof Secret)) {
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") return toJson(toJSON.call(value), depth + 1);
    if (value instanceof Map && stringKeys(value)) return toJson(Object.fromEntries(value), depth);
    if (Object.prototype.toString.call(value) === "[object Object]") {
      const result: Record<string, JsonValue> = {};
      for (const [name, item] of Object.entries(value)) {
        if (item !== undefined) assign(result, name, toJson(item, depth + 1));
      }
      return result;
    }
  }
  return refuse(`holds ${sortOf(value)}, which JSON cannot`);
}

function stringKeys(map: Map<unknown, unknown>): boolean {
  return [...map.keys()].every((name) => typeof name === "string");
}

/** A copy whose keys are in an order that does not depend on the one they had. */
function sorted(value: JsonValue): JsonValue {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  return Object.fromEntries(Object.keys(value).sort().map((name) => [name, sorted(value[name]!)]));
}

export const json: Codec<JsonValue> = {
  name: "json",
  schema: {},
  holds: (value) => value !== undefined,
  adopt: (value) => toJson(value),
  parse: parseJson,
  convert: (value, from) => from === stringMap ? toJson(value) : undefined,
  format: (value) => encodeJson(value),
  equals: (a, b) => encodeJson(sorted(a)) === encodeJson(sorted(b)),
};

function mapOf(entries: unknown): Map<string, string> {
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && typeof pair[0] === "string" && typeof pair[1] === "string";
  if (!Array.isArray(entries) || !entries.every(isPair)) refuse("is not a map of strings");
  return new Map(entries);
}

const fromObject = (value: unknown): Map<string, string> =>
  mapOf(isPlainObject(value) && Object.entries(value));

export const stringMap: Codec<Map<string, string>> = {
  name: "stringMap",
  schema: { type: "object", additionalProperties: { type: "string" } },
  inJson: ["object"],
  holds: (value) => value instanceof Map,
  adopt: (value) => mapOf([...value]),
  parse: (text) => fromObject(parseJson(text)),
  convert: (value, from) => from === json ? fromObject(value) : undefined,
  format: (value) => JSON.stringify(Object.fromEntries(value)),
  // Pairs, since an object would reorder names that look like integers.
  stored: { write: (value) => JSON.stringify([...value]), read: (text) => mapOf(parseJson(text)) },
  equals: (a, b) => a.size === b.size && [...a].every(([name, item]) => b.get(name) === item),
};
