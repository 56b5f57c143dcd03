// What a read has asked for, as several warnings need to know it.
import type { Path } from "../../../internal/paths.ts";
import { type Blueprint, findPlaces, type SchemaPlace, topOf } from "../../../value/siblings.ts";
import { fieldsOf } from "../../tree/_shapes.ts";
import type { Reading } from "../_reading.ts";
import type { Setting } from "../_setting.ts";

/** Every field that the read has asked for, at and below `setting`. */
export function fieldsRead(setting: Setting): Setting[] {
  const { type } = setting.key;
  const fields = type && fieldsOf(type.shape);
  const below = [...setting.taken().values()];
  const own = below.filter(({ segment }) => fields?.has(String(segment)));
  return own.concat(below.flatMap(fieldsRead));
}

/** The fields of `type`, which stands at `path`, that are no sections of further fields. */
export function valuePlaces(type: Blueprint, path: Path): SchemaPlace[] {
  return findPlaces(topOf(type, path), (place) => place.type.shape.kind !== "object");
}

/** The keys that the read needed, and that have no value. */
export function missingPaths({ problems }: Reading): Path[] {
  return problems.filter(({ kind }) => kind === "NoValue").map(({ input }) => input.path);
}
