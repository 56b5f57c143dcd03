import { isPlainObject } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { branchesOf } from "../reading/_input.ts";
import { placeAt, type SchemaPlace } from "./_walk.ts";

function freezeAll(value: unknown): void {
  if (value instanceof Secret) freezeAll(value.reveal());
  else if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    for (const item of Object.values(Object.freeze(value))) {
      if (typeof item === "object") freezeAll(item);
    }
  }
}

/**
 * Freezes the arrays and plain objects that a read of `place` has made. What a transform gave may be
 * the caller's own, and so may the `fallback` that another library hands out as it is.
 */
export function freeze(value: unknown, place: SchemaPlace | undefined, fallback?: unknown): void {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Secret) return freeze(value.reveal(), place, fallback);
  const types = place ? [place.type, ...branchesOf(place.type)] : [];
  const defaults = [fallback, place?.type.parts.fallback?.value];
  if (defaults.includes(value) || types.some(({ parts }) => parts.isTransformed)) return;
  if (!fallback && !types.some(({ parts }) => parts.holdsTransforms)) return freezeAll(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return;
  for (const [name, item] of Object.entries(Object.freeze(value))) {
    const step = Array.isArray(value) ? Number(name) : name;
    if (typeof item !== "object") continue;
    freeze(item, place && placeAt(place, step), Object(fallback ?? defaults[1])[step]);
  }
}
