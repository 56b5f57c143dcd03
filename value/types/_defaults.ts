// A schema's defaults, as they would be written in a file and as a document may show them.
import { isPlainObject } from "../../internal/objects.ts";
import type { Segment } from "../../internal/paths.ts";
import {
  type Clues,
  hintsAmong,
  isWrapped,
  levelOf,
  maskText,
  REDACTED,
  takesHints,
} from "../../internal/secrecy/mod.ts";
import { bytes } from "../codecs/_bytes.ts";
import { format } from "../codecs/_codec.ts";
import { infer } from "../codecs/_data_types.ts";
import { DEFAULT_OPTIONS } from "../options.ts";
import { cluesOf, placeAt, type SchemaPlace } from "./_walk.ts";

/** Masked JSON data, and whether it can be written in a file just so. */
export interface ShownDefault {
  readonly data: unknown;
  readonly isExact: boolean;
}

/** What stands in for a missing value. */
export interface Fallback {
  readonly value: unknown;
  /** It goes through the type's transform, as a value from a file does. */
  readonly isInput?: boolean;
}

/** `value` as the default of `place`. */
export function maskDefault(value: unknown, place: SchemaPlace): ShownDefault {
  const fallback: Fallback | undefined = place.type.parts.fallback;
  let isExact = !place.type.parts.isTransformed || fallback?.isInput === true;
  const textOf = (value: unknown): string => {
    const datum = value instanceof Uint8Array ? { codec: bytes, value } : infer(value);
    return datum ? format<unknown>(datum.codec, datum.value, DEFAULT_OPTIONS) : String(value);
  };
  const dataOf = (value: unknown, at: SchemaPlace | undefined, clues: Clues): unknown => {
    if (value === null) return null;
    if (at !== place && at?.type.parts.isTransformed) isExact = false;
    const isSealed = isWrapped(value) || at?.isDeclared === true;
    const members = isSealed ? undefined : membersOf(value);
    if (!members) {
      const text = isSealed ? "" : textOf(value);
      const shown = isSealed || levelOf(text, clues) ? REDACTED : maskText(text);
      isExact &&= shown === text;
      const isBare = typeof value === "boolean" || Number.isFinite(value);
      return isBare && shown === text ? value : shown;
    }
    const hints = hintsAmong(
      members.map(([step, item]) => [step, typeof item === "string" ? item : ""]),
    );
    const entries = members.map(([step, item]) => {
      const hint = (takesHints(step) && hints.get(step)) || clues.hint;
      const names = [[...clues.names![0]!, step]];
      return [step, dataOf(item, at && placeAt(at, step), { names, hint })];
    });
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return { data: dataOf(value, place, cluesOf(place)), isExact };
}

function membersOf(value: unknown): [Segment, unknown][] | undefined {
  if (Array.isArray(value) || value instanceof Map) return [...value.entries()];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

export function defaultOf(place: SchemaPlace): ShownDefault | undefined {
  const value = place.type.parts.fallback?.value;
  return value === undefined ? undefined : maskDefault(value, place);
}

export function showDefault(place: SchemaPlace): string | undefined {
  const data = defaultOf(place)?.data;
  return typeof data === "string" ? data : JSON.stringify(data);
}
