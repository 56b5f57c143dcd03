import { isPlainObject } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { branchesOf } from "../reading/_input.ts";
import { partAt, type SchemaPart } from "./_walk.ts";

function freezeAll(value: unknown): void {
  if (value instanceof Secret) freezeAll(value.reveal());
  else if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    for (const item of Object.values(Object.freeze(value))) {
      if (typeof item === "object") freezeAll(item);
    }
  }
}

/**
 * Freezes the arrays and plain objects that a read of `part` has made. What a transform gave may be
 * the caller's own, and so may the `fallback` that another library hands out as it is.
 */
export function freeze(value: unknown, part: SchemaPart | undefined, fallback?: unknown): void {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Secret) return freeze(value.reveal(), part, fallback);
  const types = part ? [part.type, ...branchesOf(part.type)] : [];
  const defaults = [fallback, part?.type.parts.fallback?.value];
  if (defaults.includes(value) || types.some(({ parts }) => parts.isTransformed)) return;
  if (!fallback && !types.some(({ parts }) => parts.holdsTransforms)) return freezeAll(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return;
  for (const [name, item] of Object.entries(Object.freeze(value))) {
    const step = Array.isArray(value) ? Number(name) : name;
    if (typeof item !== "object") continue;
    freeze(item, part && partAt(part, step), Object(fallback ?? defaults[1])[step]);
  }
}
