// What `get` prints.
import { isPlainObject } from "../../internal/objects.ts";
import { foldName, type Path } from "../../internal/paths.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { t, Value } from "../../value/mod.ts";
import { bytes, DEFAULT_OPTIONS } from "../../value/siblings.ts";
import type { ConfigReader } from "../reader.ts";

/** One value as it was written, and a list or a section as JSON. */
export function textOf(config: ConfigReader, key: string): string {
  const below = config.view(key).toJSON();
  const isList = Array.isArray(below);
  const isSection = !isList && config.property(key)?.values.type === t.json;
  return isList || isSection
    ? Value.of(t.json, config.get(key, t.json)).to(t.string)
    : config.get(key);
}

/** The bound setting at `path`, under any spelling that `bind` accepts. */
export function valueAt(settings: unknown, path: Path): unknown {
  return path.reduce((at, step) => {
    const bare = isWrapped(at) ? at.reveal() : at;
    const entries = bare instanceof Map
      ? [...bare]
      : typeof bare === "object"
      ? Object.entries(bare ?? {})
      : [];
    const named = (fold: (name: string) => string) =>
      entries.find(([name]) => fold(name) === fold(String(step)));
    return (named(String) ?? named(foldName))?.[1];
  }, settings);
}

function dataOf(value: unknown): unknown {
  if (isWrapped(value)) return dataOf(value.reveal());
  if (value instanceof Uint8Array) return bytes.format!(value, DEFAULT_OPTIONS);
  if (Array.isArray(value)) return value.map(dataOf);
  if (isPlainObject(value) || value instanceof Map) {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([name, item]) => [name, dataOf(item)]));
  }
  const isJson = value === null || typeof value === "boolean" ||
    typeof value === "bigint" ||
    Number.isFinite(value);
  return isJson ? value : value instanceof Date ? value.toJSON() : String(value);
}

/** A bound setting as text, secrets included. */
export function revealed(value: unknown): string {
  const data = dataOf(value);
  return typeof data === "string" ? data : Value.from([data]).to(t.string).slice(1, -1);
}
