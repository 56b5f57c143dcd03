// What `get` prints.
import { foldName, type Path } from "../../internal/paths.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { t, Value } from "../../value/mod.ts";
import type { ConfigReader } from "../reader.ts";
import { jsonText, revealedData } from "../schema/_variable_text.ts";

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

/** A bound setting as text, secrets included. */
export function revealed(value: unknown): string {
  const data = revealedData(value);
  return typeof data === "string" ? data : jsonText(data);
}
