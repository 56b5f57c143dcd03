// A schema's defaults, as they would be written in a file.
import { isPlainObject } from "../../value/_objects.ts";
import { format } from "../../value/codecs/_codec.ts";
import { infer } from "../../value/codecs/_data_types.ts";
import { bytes } from "../../value/codecs/_bytes.ts";
import { Secret } from "../../value/mod.ts";
import { DEFAULT_OPTIONS } from "../../value/options.ts";
import { type Path, sensitivityAt } from "../../value/reading/_path.ts";
import { maskText } from "../../value/secrets/_mask.ts";
import { REDACTED } from "../../value/secrets/secret.ts";
import type { Descriptor } from "../../value/types/_descriptor.ts";

function dataOf(value: unknown, path: Path): unknown {
  if (value instanceof Secret || (typeof value !== "object" && sensitivityAt(path))) {
    return REDACTED;
  }
  if (value === null || typeof value === "boolean" || Number.isFinite(value)) return value;
  if (Array.isArray(value)) return value.map((item, index) => dataOf(item, [...path, index]));
  if (value instanceof Map || isPlainObject(value)) {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([name, item]) => [name, dataOf(item, [...path, name])]));
  }
  if (sensitivityAt(path)) return REDACTED;
  const datum = value instanceof Uint8Array ? { codec: bytes, value } : infer(value);
  const text = datum ? format<unknown>(datum.codec, datum.value, DEFAULT_OPTIONS) : String(value);
  return maskText(text, { lines: true });
}

/** The default as masked JSON data, and whether it can be written in a file just so. */
export function defaultOf(
  type: Descriptor,
  path: Path,
): { data: unknown; isExact: boolean } | undefined {
  const { fallback, isSecret, isTransformed } = type.parts;
  if (fallback?.value === undefined) return undefined;
  const data = isSecret ? REDACTED : dataOf(fallback.value, path);
  return { data, isExact: !isTransformed && !/<redacted>|\*{4}/.test(JSON.stringify(data)) };
}

export function showDefault(type: Descriptor, path: Path): string | undefined {
  const data = defaultOf(type, path)?.data;
  return typeof data === "string" ? data : JSON.stringify(data);
}
