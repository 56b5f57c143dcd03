// What every document says of each setting.
import { checkNames } from "../../internal/options.ts";
import { EVERY, foldKey } from "../../internal/paths.ts";
import { levelOf } from "../../internal/secrecy/mod.ts";
import {
  type Blueprint,
  branchesOf,
  cluesOf,
  placesBelow,
  type SchemaPlace,
  topOf,
  toType,
} from "../../value/siblings.ts";
import { listedFor, spelledVariable, variableFor } from "../variables/_naming.ts";
import { checkVariableOptions, fullPrefix } from "../variables/_options.ts";

export interface Row {
  readonly place: SchemaPlace;
  readonly typeName: string;
  readonly isSecret: boolean;
  /** The variable that its key spells, if that would set it. */
  readonly variable: string | undefined;
  /** The variables that the `names` option gives it. */
  readonly named: readonly string[];
  /** Another setting's key has the same words, so its names must mark the levels. */
  readonly hasTwin: boolean;
}

const isSection = ({ shape }: Blueprint): boolean => shape.kind === "object";

/** Sections are gone into, those in unions too; lists and records are not. */
function settingsIn(place: SchemaPlace): SchemaPlace[] {
  const branches = branchesOf(place.type);
  const below = branches.some(isSection) ? placesBelow(place) : [];
  const fields = below.filter(({ path }) =>
    typeof path.at(-1) === "string" && path.at(-1) !== EVERY
  );
  return [...branches.every(isSection) ? [] : [place], ...fields.flatMap(settingsIn)];
}

/** `uint16`, `list of url`, `one of debug, info`. */
function typeName(type: Blueprint, depth = 0): string {
  const names = new Set<string>();
  const choices = new Set<unknown>();
  for (const { shape } of branchesOf(type)) {
    if ("item" in shape) {
      names.add(`${shape.kind} of ${depth < 3 ? typeName(shape.item, depth + 1) : "…"}`);
    } else if (shape.kind !== "scalar") names.add(shape.kind);
    else if (!Array.isArray(shape.codec.schema.enum)) names.add(shape.codec.name);
    else for (const choice of shape.codec.schema.enum) choices.add(choice);
  }
  if (choices.size > 0) names.add(`one of ${[...choices].join(", ")}`);
  return [...names].join(" or ");
}

export const isSwitch = ({ type: { shape } }: SchemaPlace): boolean =>
  shape.kind === "scalar" && shape.codec.family === "bool";

export function rowsOf(
  owner: string,
  schema: unknown,
  options: { readonly prefix?: string; readonly names?: Readonly<Record<string, string>> },
): Row[] {
  checkNames(owner, options, ["prefix", "names"]);
  checkVariableOptions(options);
  const { prefix, names = {} } = options;
  const top = topOf(toType(schema));
  if (!branchesOf(top.type).every(isSection)) {
    throw new TypeError(
      "Cannot describe the schema: it must be an object of settings, with a JSON Schema if it is another library's",
    );
  }
  const places = settingsIn(top);
  const counts = new Map<string, number>();
  for (const { path } of places) counts.set(foldKey(path), (counts.get(foldKey(path)) ?? 0) + 1);
  return places.map((place) => {
    const { path } = place;
    const hasTwin = counts.get(foldKey(path))! > 1;
    return {
      place,
      typeName: typeName(place.type),
      isSecret: levelOf(isSwitch(place) ? "true" : undefined, cluesOf(place)) !== undefined,
      variable: prefix
        ? variableFor(fullPrefix(prefix), path, hasTwin ? "__" : "_")
        : spelledVariable({ names, separator: hasTwin ? "__" : "_" }, path),
      named: listedFor(options, path),
      hasTwin,
    };
  });
}
