// The likely mistakes of a whole configuration, as `bind` warns of them.
import { foldName, type Path } from "../../internal/paths.ts";
import { maskText, showPath } from "../../internal/secrecy/mod.ts";
import { type Blueprint, findPlaces, isBlank, topOf } from "../../value/siblings.ts";
import { type ConfigIssue, formatOrigin, type Origin } from "../error.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { type Layer, Leaf, type Node } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { variableFor } from "../tree/_variables.ts";
import type { Reading } from "./_reading.ts";
import { originAt } from "./_report.ts";

function mistake(path: Path, message: string, origin: Origin | undefined): ConfigIssue {
  return { kind: "LikelyMistake", key: showPath(path), message, origin };
}

/** A key with nothing after it, whose lines were commented out, above a layer that has some. */
function bareKeys(cursor: Cursor, path: Path): ConfigIssue[] {
  const [top, below] = cursor.hits;
  if (top instanceof Leaf && top.isBare && top.text === null && below && !(below instanceof Leaf)) {
    const message =
      `has nothing after it, which clears all that ${formatOrigin(originOf(below))} sets there; ` +
      "remove the line, or write null if that is meant";
    return [mistake(path, message, originOf(top))];
  }
  return cursor.live.length < 2
    ? []
    : cursor.entries().flatMap(([name, entry]) => bareKeys(entry, [...path, name]));
}

/** The first words of the variables of a `.env` file, any of which may be a prefix. */
function firstWordsIn({ scope }: Layer): string[] {
  return [...new Set(Array.from(scope?.keys() ?? [], (name) => /^[^_]*_?/.exec(name)![0]))];
}

/** Variables that spell a key which fell to its default, but that their source does not match to keys. */
function missedVariables(reading: Reading, root: Blueprint): ConfigIssue[] {
  const { layers } = reading.store.stack;
  const shared = layers.filter((layer) =>
    layer.scope || (layer.isAmbient && layer.options.prefix === undefined)
  );
  const defaults = shared.length === 0
    ? []
    : reading.notes.filter(({ about }) => about === "default");
  const paths = defaults.flatMap(({ type, path }) =>
    findPlaces(topOf(type!, path), (place) => place.type.shape.kind !== "object").map((place) =>
      place.path
    )
  );
  const inUse = layers.flatMap(({ variables }) =>
    variables?.style === "variable" ? variables.prefix : []
  );
  const fields = root.shape.kind === "object" ? [...root.shape.fields.keys()] : [];
  const claimed = new Set(paths.length > 0 ? fields.map(foldName) : []);
  return shared.flatMap((layer) => {
    const own = layer.variables?.style === "variable" ? layer.variables.prefix : undefined;
    const guessed = inUse.length > 0 || paths.length === 0 ? [] : firstWordsIn(layer);
    const find = (name: string): Node | undefined =>
      layer.scope?.get(name) ?? layer.root.children.get(name) ?? layer.variables?.get(name)?.node;
    return paths.flatMap((path) => {
      // A key of one level is read without a prefix, and POSTGRES_PORT is no slip for `port`.
      const isDeep = path.length > 1;
      const others = layer.scope && own === undefined
        ? [...inUse, ...isDeep || guessed.length === 1 ? guessed : []]
        : [];
      for (const prefix of new Set([...isDeep && own !== "" ? [""] : [], ...others])) {
        for (const name of ["_", "__"].map((separator) => variableFor(prefix, path, separator))) {
          const leaf = find(name);
          if (!(leaf instanceof Leaf) || isBlank(leaf.text ?? "") || reading.referenced.has(leaf)) {
            continue;
          }
          if (claimed.has(foldName(name)) || Object.hasOwn(layer.options.names ?? {}, name)) {
            continue;
          }
          const remedy = own
            ? `name it ${variableFor(own, path)}`
            : `give its source prefix: "${prefix}"`;
          const message =
            `has its default, and ${name} is not read; ${remedy}, or set the key if the variable is another program's`;
          return [mistake(path, message, originOf(leaf))];
        }
      }
      return [];
    });
  });
}

/** `top` is what was bound to `type`, with the cursor that it had before the read. */
export function mistakesOf(
  reading: Reading,
  type: Blueprint,
  path: Path,
  top: Cursor,
): ConfigIssue[] {
  const { layers } = reading.store.stack;
  const noted = reading.notes.filter(({ about }) => about === "mistake")
    .map(({ path, message, cursor }) => mistake(path, message!, originAt(cursor)));
  const slips = layers.flatMap(({ name, slips }) =>
    slips.map(({ key, line, message }): ConfigIssue => ({
      kind: "LikelyMistake",
      key: maskText(key),
      message,
      origin: { source: name, line },
    }))
  );
  const all = [
    ...slips,
    ...layers.some((layer) => layer.hasBareKeys) ? bareKeys(top, path) : [],
    ...missedVariables(reading, type),
    ...noted,
  ];
  // A value may be read more than once.
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}
