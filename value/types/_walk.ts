// The one walk through a schema. What a section hands down to its settings is decided here.
import { EVERY, type Path, type Segment } from "../../internal/paths.ts";
import type { Clues } from "../../internal/secrecy/mod.ts";
import type { Blueprint } from "../reading/_input.ts";

/** One part of a schema, with what it inherits from the parts around it. */
export interface SchemaPart {
  readonly type: Blueprint;
  readonly path: Path;
  /** It, or something around it, is secret by its type. */
  readonly isDeclared: boolean;
  /** Neither it nor anything around it has a default or is optional. */
  readonly isRequired: boolean;
}

export function topOf(type: Blueprint, path: Path = []): SchemaPart {
  return { type, path, isDeclared: type.parts.isSecret === true, isRequired: !type.parts.fallback };
}

/** The part that reads the field, the entry or the item `step` of `part`. */
export function partAt(part: SchemaPart, step: Segment): SchemaPart | undefined {
  const { shape } = part.type;
  const type = shape.kind === "object"
    ? shape.fields.get(String(step)) ?? shape.rest
    : "item" in shape && shape.item;
  if (!type) return undefined;
  const own = topOf(type, [...part.path, step]);
  return {
    ...own,
    isDeclared: own.isDeclared || part.isDeclared,
    isRequired: own.isRequired && part.isRequired,
  };
}

/** The parts directly below. The step to an item is 0, and to an entry {@linkcode EVERY}. */
export function partsBelow(part: SchemaPart): SchemaPart[] {
  const { shape } = part.type;
  const steps = shape.kind === "object"
    ? new Set([...shape.fields.keys(), EVERY])
    : [shape.kind === "list" ? 0 : EVERY];
  return [...steps].flatMap((step) => partAt(part, step) ?? []);
}

/** The first parts at or below `part` that pass `test`, in the schema's order. */
export function findParts(part: SchemaPart, test: (part: SchemaPart) => boolean): SchemaPart[] {
  return test(part) ? [part] : partsBelow(part).flatMap((below) => findParts(below, test));
}

/** Where `type` has its secrets, whether or not there is a value. */
export function secretPaths(type: Blueprint, path: Path): Path[] {
  if (!type.parts.holdsSecrets) return type.parts.isSecret ? [path] : [];
  return findParts(topOf(type, path), (part) => part.isDeclared || !part.type.parts.holdsSecrets)
    .filter((part) => part.isDeclared).map((part) => part.path);
}

/** What the schema says about the secrecy of a value that `part` reads. */
export function cluesOf({ path, isDeclared }: SchemaPart): Clues {
  return { names: [path.filter((step) => step !== EVERY)], isDeclared };
}
