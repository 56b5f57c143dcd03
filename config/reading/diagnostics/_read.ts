// What a read has asked for, as several warnings need to know it.
import type { Path } from "../../../internal/paths.ts";
import { fieldsOf, valuePlaces } from "../../tree/_shapes.ts";
import { pathOf } from "../_key.ts";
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

/** The keys that no source sets, and that have their defaults. */
export function defaultedPaths({ notes }: Reading): Path[] {
  return notes.filter(({ about }) => about === "default")
    .flatMap(({ key }) => valuePlaces(key.type!, pathOf(key)))
    .map(({ path }) => path);
}

/** The keys that the read needed, and that have no value. */
export function missingPaths({ problems }: Reading): Path[] {
  return problems.filter(({ kind }) => kind === "NoValue").map(({ input }) => input.path);
}
