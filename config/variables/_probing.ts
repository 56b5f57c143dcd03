// Where Deno refuses to list the variables, each name that could match is asked for. A setting whose
// names are all hidden is not unset: its read fails.
import type { Path, Segment } from "../../internal/paths.ts";
import { ANY, type Blueprint, type Shape } from "../../value/siblings.ts";
import { insert } from "../tree/_building.ts";
import { type Cursor, forEachKey } from "../tree/_cursor.ts";
import { type Layer, type Leaf, type Node, Section, type Variable } from "../tree/_layer.ts";
import { faultyLeaf } from "../tree/_nodes.ts";
import { isDataShape, valuePlaces } from "../tree/_shapes.ts";
import type { Variables } from "../tree/_variables.ts";
import type { Wanted } from "./_matching.ts";
import { listedFor, namesFor, variablesFor } from "./_naming.ts";

/** The variables of the keys of `layers`, or of what is `wanted` and the keys below it. */
export function probe(
  variables: Variables<Node>,
  layers: Cursor,
  wanted?: Wanted,
): Variable[] {
  const found = new Set<Variable>();
  const { names = {}, files } = variables.options;
  const take = (name: string): void => {
    for (const form of files ? [name, `${name}_FILE`] : [name]) {
      const variable = variables.get(form);
      if (variable) found.add(variable);
    }
  };
  const ask = (path: Path): void => {
    if (path.length > 0) namesFor(path, variables).forEach(take);
  };
  /** `above` has the shapes on the way, so that a schema which holds itself comes to an end. */
  const walk = (path: Path, cursor: Cursor, shape: Shape, above: readonly Shape[]): void => {
    ask(path);
    if (above.filter((one) => one === shape).length > 2 && shape !== ANY && !cursor.exists) return;
    const below = (step: Segment, cursor: Cursor, type: Blueprint | undefined): void =>
      walk([...path, step], cursor, type?.shape ?? ANY, [...above, shape]);
    if (shape.kind === "any" && shape.branches) {
      return shape.branches.forEach((one) => walk(path, cursor, one.shape, [...above, shape]));
    }
    const item = "item" in shape ? shape.item : undefined;
    if (shape.kind === "list" || cursor.isList()) {
      const { items } = cursor.items();
      // Past the end, go on while there are more. The last item shows which fields to ask for.
      let foundMore = false;
      for (let index = 0; index <= items.length || foundMore; index++) {
        const before = found.size;
        below(index, items[index] ?? items.at(-1) ?? cursor.at([index]), item);
        foundMore = found.size > before;
      }
    }
    for (const [name, entry] of cursor.entries()) below(name, entry, item);
    if (shape.kind !== "object") return;
    for (const [name, field] of shape.fields) below(name, cursor.at([name]), field);
  };
  Object.keys(names).forEach(take);
  const path = wanted?.path ?? [];
  for (let length = 1; length < path.length; length++) {
    ask(path.slice(0, length));
  }
  walk(path, layers.at(path), wanted?.shape ?? ANY, []);
  return [...found];
}

/** Stands for the variable `name`, which Deno does not let the program read. */
export function hiddenVariable(layer: Layer, name: string, grant = name): Leaf {
  const reason = `may be set by ${name}, which Deno hides`;
  return faultyLeaf(layer.root, { kind: "IoError", reason, grant }).with({ name });
}

/** The settings at and below `path`: the fields of `type`, or where that has none, the layers' keys. */
function settingsAt(path: Path, type: Blueprint | undefined, layers: Cursor): Wanted[] {
  const keys: Wanted[] = [];
  if (!type || type.shape === ANY) {
    forEachKey(layers.at(path), path, (key) => keys.push({ path: key, shape: ANY }));
  }
  if (!type || keys.length > 0) return keys;
  return valuePlaces(type, path).map((place) => ({ path: place.path, shape: place.type.shape }));
}

/** A hidden variable at each setting of a read that `layer` has probed for, and may read by no name. */
export function hiddenSettings(
  layer: Layer,
  layers: Cursor,
  query: { readonly path: Path; readonly type?: Blueprint | undefined },
): Section {
  const variables = layer.variables!;
  const granted = [...variables.asked].filter(([, isGranted]) => isGranted).map(([name]) => name);
  const section = new Section(layer);
  for (const { path, shape } of settingsAt(query.path, query.type, layers)) {
    const [usual] = variablesFor(layer, path);
    if (usual === undefined || variables.asked.get(usual) !== false) continue;
    // `DB_FILE` and `DB_HOST` are names of `db` too, and `DB={…}` is one of `db.host`.
    const own = namesFor(path, variables).concat(listedFor(layer.options, path));
    const above = path.flatMap((_, length) =>
      length ? namesFor(path.slice(0, length), variables) : []
    );
    const hasKeysBelow = shape.kind !== "scalar" || isDataShape(shape);
    const reaches = (name: string): boolean =>
      above.includes(name) ||
      own.some((one) =>
        name === one || name === `${one}_FILE` || (hasKeysBelow && name.startsWith(`${one}_`))
      );
    if (!granted.some(reaches)) {
      const grant = layer.options.files ? `${usual},${usual}_FILE` : usual;
      insert(section, path, hiddenVariable(layer, usual, grant));
    }
  }
  return section;
}
