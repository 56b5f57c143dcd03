// What a schema expects at a key, where a union may expect several things at once.
import { foldName, type Path } from "../../internal/paths.ts";
import {
  type Blueprint,
  branchesOf,
  type Fields,
  findPlaces,
  type SchemaPlace,
  type Shape,
  topOf,
} from "../../value/siblings.ts";

/** The shapes that a value may have here. */
export function shapesIn(shape: Shape): Shape[] {
  if (shape.kind !== "any" || !shape.branches) return [shape];
  return shape.branches.flatMap(branchesOf).map((branch) => branch.shape);
}

export const isSectionShape = ({ kind }: Shape): boolean => kind === "object" || kind === "record";

/** Whether this is `t.json` or `t.stringMap`: one value, which has keys of its own. */
export function isDataShape(shape: Shape): boolean {
  if (shape.kind !== "scalar") return false;
  return shape.codec.name === "json" || shape.codec.name === "stringMap";
}

/** The fields of `type`, which stands at `path`, that are no sections of further fields. */
export function valuePlaces(type: Blueprint, path: Path): SchemaPlace[] {
  return findPlaces(topOf(type, path), (place) => place.type.shape.kind !== "object");
}

const mergedFields = new WeakMap<Shape, Fields>();

/** The fields of an object, or of all the objects in a union. */
export function fieldsOf(shape: Shape): Fields {
  if (shape.kind === "object") return shape.fields;
  if (!mergedFields.has(shape)) {
    const all = shapesIn(shape).flatMap((one) => one.kind === "object" ? [...one.fields] : []);
    mergedFields.set(shape, new Map(all));
  }
  return mergedFields.get(shape)!;
}

const foldedFields = new WeakMap<Fields, Map<string, string[]>>();

/** The names in `fields` that fold to `folded`. */
export function fieldsNamed(fields: Fields, folded: string): readonly string[] {
  let index = foldedFields.get(fields);
  if (!index) {
    index = new Map();
    for (const name of fields.keys()) {
      index.set(foldName(name), [...index.get(foldName(name)) ?? [], name]);
    }
    foldedFields.set(fields, index);
  }
  return index.get(folded) ?? [];
}
