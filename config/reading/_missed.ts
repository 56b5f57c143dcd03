// Variables that were likely meant for a setting, and that their source does not give to it.
import { foldName, type Path } from "../../internal/paths.ts";
import { findPlaces, isBlank, topOf } from "../../value/siblings.ts";
import { type Layer, Leaf, type Node } from "../tree/_layer.ts";
import { variableFor } from "../tree/_variables.ts";
import type { Setting } from "./_setting.ts";

/** `message` follows the key at `path`, and is about the variable `leaf`. */
export interface Miss {
  readonly path: Path;
  readonly leaf: Leaf;
  readonly message: string;
}

/** `top` is what has been bound. */
export function missedVariables(top: Setting): Miss[] {
  const { layers } = top.reading.store.stack;
  const shared = layers.filter((layer) =>
    layer.scope || (layer.isAmbient && layer.options.prefix === undefined)
  );
  const paths = shared.length > 0 ? defaultedPaths(top) : [];
  if (paths.length === 0) return [];
  const isIdle = idleTest(top);
  return shared.flatMap((layer) => unmatchedIn(layer, layers, paths, isIdle));
}

/** The keys that no source sets, and that have their defaults. */
function defaultedPaths({ reading }: Setting): Path[] {
  return reading.notes.filter(({ about }) => about === "default")
    .flatMap(({ key }) =>
      findPlaces(topOf(key.type!, key.path), ({ type }) => type.shape.kind !== "object")
    )
    .map(({ path }) => path);
}

type IdleTest = (name: string, node: Node | undefined) => node is Leaf;

/** Tells whether a variable has a value that nothing uses: no field, no reference and no `names`. */
function idleTest({ reading, key }: Setting): IdleTest {
  const { shape } = key.type!;
  const fields = new Set(shape.kind === "object" ? [...shape.fields.keys()].map(foldName) : []);
  const referenced = reading.referenced();
  return (name, node): node is Leaf =>
    node instanceof Leaf && !isBlank(node.text ?? "") && !referenced.has(node) &&
    !fields.has(foldName(name)) && !Object.hasOwn(node.layer.options.names ?? {}, name);
}

const prefixOf = ({ variables }: Layer): string | undefined =>
  variables?.style === "variable" ? variables.prefix : undefined;

function variableIn({ scope, root, variables }: Layer, name: string): Node | undefined {
  return scope?.get(name) ?? root.children.get(name) ?? variables?.get(name)?.node;
}

/** Variables of `layer` that spell one of `paths`, with no prefix or with one that it was not given. */
function unmatchedIn(
  layer: Layer,
  layers: readonly Layer[],
  paths: readonly Path[],
  isIdle: IdleTest,
): Miss[] {
  const own = prefixOf(layer);
  const inUse = layers.flatMap((one) => prefixOf(one) ?? []);
  // Where no source has a prefix, the first word of any variable of a `.env` file may be one.
  const names = inUse.length === 0 ? [...layer.scope?.keys() ?? []] : [];
  const guessed = [...new Set(names.map((name) => /^[^_]*_?/.exec(name)![0]))];

  const prefixesFor = (path: Path): string[] => {
    // A key of one level is read without a prefix, and POSTGRES_PORT is no slip for `port`.
    const isDeep = path.length > 1;
    const prefixes = isDeep && own !== "" ? [""] : [];
    if (!layer.scope || own !== undefined) return prefixes;
    return prefixes.concat(inUse, isDeep || guessed.length === 1 ? guessed : []);
  };

  return paths.flatMap((path) => {
    for (const prefix of prefixesFor(path)) {
      for (const name of [variableFor(prefix, path), variableFor(prefix, path, "__")]) {
        const leaf = variableIn(layer, name);
        if (!isIdle(name, leaf)) continue;
        const remedy = own
          ? `name it ${variableFor(own, path)}`
          : `give its source prefix: "${prefix}"`;
        const message = `has its default, and ${name} is not read; ${remedy}, ` +
          "or set the key if the variable is another program's";
        return { path, leaf, message };
      }
    }
    return [];
  });
}
