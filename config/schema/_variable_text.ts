// From a value to the text of a variable that gives it.
import { isPlainObject } from "../../internal/objects.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import type { JsonValue } from "../../json/mod.ts";
import { bytes, DEFAULT_OPTIONS, format, json, type Shape, string } from "../../value/siblings.ts";

/** A bound value as JSON data, secrets included. */
export function revealedData(value: unknown): unknown {
  if (isWrapped(value)) return revealedData(value.reveal());
  if (value instanceof Uint8Array) return bytes.format!(value, DEFAULT_OPTIONS);
  if (Array.isArray(value)) return value.map(revealedData);
  if (isPlainObject(value) || value instanceof Map) {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([name, item]) => [name, revealedData(item)]));
  }
  const isJson = value === null || typeof value === "boolean" || typeof value === "bigint" ||
    Number.isFinite(value);
  return isJson ? value : value instanceof Date ? value.toJSON() : String(value);
}

export const jsonText = (data: unknown): string => format(json, data as JsonValue, DEFAULT_OPTIONS);

/** The text that gives `data` to a read of `shape`. It is blank if there is none. */
export function variableText(data: unknown, shape: Shape): string {
  if (shape.kind === "scalar" && shape.codec === json) return jsonText(data);
  if (data === null && shape.kind === "scalar" && shape.codec === string) return "";
  const isPlainList = shape.kind === "list" && Array.isArray(data) && data.length > 0 &&
    shape.item.name !== "json" &&
    data.every((item) => typeof item !== "object" && /^[\w./:@-]+$/.test(String(item)));
  return isPlainList ? data.join(",") : typeof data === "string" ? data : jsonText(data);
}
