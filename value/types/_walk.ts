// The one walk through a schema. What a section hands down to its settings is decided here.
import { EVERY, type Path, type Segment } from "../../internal/paths.ts";
import { type Clues, ENTRY_NAMES } from "../../internal/secrecy/mod.ts";
import { type Blueprint, branchesOf, type Parts, type Shape } from "../reading/_input.ts";

/** Where a type stands in a schema, with what it inherits from the sections around it. */
export interface SchemaPlace {
  readonly type: Blueprint;
  readonly path: Path;
  /** It, or something around it, is secret by its type. */
  readonly isDeclared: boolean;
  /** Neither it nor anything around it has a default or is optional. */
  readonly isRequired: boolean;
  readonly parent?: SchemaPlace;
}

export function topOf(type: Blueprint, path: Path = []): SchemaPlace {
  return { type, path, isDeclared: type.parts.isSecret === true, isRequired: !type.parts.fallback };
}

function typeAt({ shape }: Blueprint, step: Segment): Blueprint | undefined {
  if (shape.kind === "object") return shape.fields.get(String(step)) ?? shape.rest;
  const fits = "item" in shape && (shape.kind === "record" || typeof step === "number");
  return fits ? shape.item : undefined;
}

/** What the branches of a union have at one step, as one type. It is never read. */
function merged(types: readonly Blueprint[], isInAll: boolean): Blueprint {
  const shape: Shape = types.length > 1 ? { kind: "any", branches: types } : types[0]!.shape;
  const any = (flag: keyof Parts<unknown>): boolean => types.some(({ parts }) => parts[flag]);
  const parts = {
    ...types[0]!.parts,
    shape,
    isSecret: any("isSecret"),
    holdsSecrets: any("holdsSecrets"),
    isTransformed: any("isTransformed"),
    holdsTransforms: any("holdsTransforms"),
    fallback: types.find(({ parts }) => parts.fallback)?.parts.fallback ??
      (isInAll ? undefined : { value: undefined }),
  };
  return { ...types[0]!, shape, parts };
}

/** The place of the field, the entry or the item `step` of `parent`. */
export function placeAt(parent: SchemaPlace, step: Segment): SchemaPlace | undefined {
  const branches = branchesOf(parent.type);
  const named = branches.filter(({ shape }) =>
    shape.kind === "object" && shape.fields.has(String(step))
  );
  const types = (named.length > 0 ? named : branches).flatMap((one) => typeAt(one, step) ?? []);
  if (types.length === 0) return undefined;
  const type = branches.length > 1 ? merged(types, types.length === branches.length) : types[0]!;
  const own = topOf(type, [...parent.path, step]);
  return {
    ...own,
    isDeclared: own.isDeclared || parent.isDeclared,
    isRequired: own.isRequired && parent.isRequired,
    parent,
  };
}

/**
 * The places directly below. The step to an item is 0, and to an entry {@linkcode EVERY}. A schema
 * that holds itself is gone through once.
 */
export function placesBelow(place: SchemaPlace): SchemaPlace[] {
  const shapes = branchesOf(place.type).map(({ shape }) => shape);
  for (let above = place.parent; above; above = above.parent) {
    const others = branchesOf(above.type).map(({ shape }) => shape);
    if (shapes.every((shape) => others.includes(shape))) return [];
  }
  const steps = shapes.flatMap((shape): Segment[] =>
    shape.kind === "object" ? [...shape.fields.keys(), EVERY] : [shape.kind === "list" ? 0 : EVERY]
  );
  return [...new Set(steps)].flatMap((step) => placeAt(place, step) ?? []);
}

/** The first places at or below `place` that pass `test`, in the schema's order. */
export function findPlaces(
  place: SchemaPlace,
  test: (place: SchemaPlace) => boolean,
): SchemaPlace[] {
  return test(place) ? [place] : placesBelow(place).flatMap((below) => findPlaces(below, test));
}

/** Where `type` has its secrets, whether or not there is a value. */
export function secretPaths(type: Blueprint, path: Path): Path[] {
  if (!type.parts.holdsSecrets && !type.parts.isSecret) return [];
  return findPlaces(
    topOf(type, path),
    (place) => place.isDeclared || !place.type.parts.holdsSecrets,
  )
    .filter((place) => place.isDeclared).flatMap((place) => [place.path, ...entryNames(place)]);
}

/** Where the data, and not the schema, names the members: in a record, a `stringMap` or `json`. */
function entryNames(place: SchemaPlace): Path[] {
  const isOpen = branchesOf(place.type).some(({ shape }) =>
    shape.kind === "record" ||
    (shape.kind === "scalar" && ["stringMap", "json"].includes(shape.codec.name))
  );
  const below = placesBelow(place).flatMap(entryNames);
  return isOpen ? [[...place.path, ENTRY_NAMES], ...below] : below;
}

/** What the schema says about the secrecy of a value at `place`. */
export function cluesOf({ path, isDeclared }: SchemaPlace): Clues {
  return { names: [path.filter((step) => step !== EVERY)], isDeclared };
}
