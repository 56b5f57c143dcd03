// Variables that were likely meant for a setting, and that their source does not give to it.
import { foldKey, foldName, parseKey, type Path } from "../../../internal/paths.ts";
import { printable } from "../../../internal/text.ts";
import { isBlank, type SchemaPlace } from "../../../value/siblings.ts";
import { formatOrigin } from "../../error.ts";
import { type Cursor, originAt } from "../../tree/_cursor.ts";
import { type Layer, Leaf, type Node } from "../../tree/_layer.ts";
import { isBelow, variableNode } from "../../tree/_nodes.ts";
import { listedFor, variableFor, withoutFile } from "../../tree/_variables.ts";
import { pathOf } from "../_key.ts";
import type { Setting } from "../_setting.ts";
import { fieldsRead, missingPaths, valuePlaces } from "./_read.ts";
import { isSlip } from "./_suggest.ts";

/** `message` follows the key at `path`, and is about the variable `leaf`. */
export interface Miss {
  readonly path: Path;
  readonly leaf: Leaf;
  readonly message: string;
}

/** What a `bind` has read. */
interface Outcome {
  readonly layers: readonly Layer[];
  readonly fields: readonly Setting[];
  /** The keys that no source sets, and that have their defaults. */
  readonly defaulted: readonly SchemaPlace[];
  /** Those, and the ones that are missing. */
  readonly unset: readonly Path[];
  /** Whether a variable has a value that no field and no reference uses. */
  isIdle(node: Node | undefined): node is Leaf;
}

const IF_FOREIGN = "if the variable is another program's";

/** `top` is what has been bound. */
export function missedVariables(top: Setting): Miss[] {
  const { store, notes } = top.reading;
  const { layers } = store.stack;
  const shared = layers.filter((layer) => layer.scope || layer.isAmbient || layer.options.names);
  if (shared.length === 0) return [];
  const fields = fieldsRead(top);
  const used = top.reading.referenced();
  for (const { cursor } of fields) for (const hit of cursor.hits) used.add(hit);
  const defaulted = notes.filter(({ about }) => about === "default")
    .flatMap(({ key }) => valuePlaces(key.type!, pathOf(key)));
  const outcome: Outcome = {
    layers,
    fields,
    defaulted,
    unset: defaulted.map(({ path }) => path).concat(missingPaths(top.reading)),
    isIdle: (node): node is Leaf =>
      node instanceof Leaf && !isBlank(node.text ?? "") && !used.has(node) &&
      !Object.hasOwn(node.layer.options.names ?? {}, node.name ?? ""),
  };
  const all = shared.flatMap((layer) =>
    [withOtherPrefix, withOtherOptions, misspelt].flatMap((find) => find(layer, outcome))
  );
  // One variable gets one warning.
  const byVariable = new Map<Leaf, Miss>();
  for (const miss of all) if (!byVariable.has(miss.leaf)) byVariable.set(miss.leaf, miss);
  return [...byVariable.values()];
}

const prefixGiven = ({ variables }: Layer): string | undefined =>
  variables?.style === "variable" ? variables.prefix : undefined;

/** A key and the value that serves it. With no `cursor`, that is its default. */
interface Served {
  readonly path: Path;
  readonly cursor?: Cursor;
  text(): string | undefined;
}

function servedBy(field: Setting): Served {
  return { path: field.path, cursor: field.cursor, text: () => field.text() };
}

function servedByDefault({ path, type }: SchemaPlace): Served {
  const value = type.parts.fallback?.value;
  const isPlain = ["string", "number", "boolean"].includes(typeof value);
  return { path, text: () => isPlain ? String(value) : undefined };
}

/** A prefix would hide the file's other variables, so `names` may serve better. */
function howToRead(prefix: string): string {
  return `give its source prefix: "${prefix}"${prefix && " or an entry in names"}`;
}

/** Variables of `layer` that spell a key, with no prefix or with one that it was not given. */
function withOtherPrefix(layer: Layer, { layers, fields, defaulted, isIdle }: Outcome): Miss[] {
  const own = prefixGiven(layer);
  if (layer.options.namesOnly || (!layer.scope && own !== undefined)) return [];
  const inUse = layers.flatMap((one) => prefixGiven(one) ?? []);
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

  const otherwise = layer.scope ? "set the key in that file" : "names with namesOnly: true";
  const missAt = ({ path, text, cursor }: Served): Miss | [] => {
    for (const prefix of prefixesFor(path)) {
      for (const name of [variableFor(prefix, path), variableFor(prefix, path, "__")]) {
        const leaf = variableNode(layer, name);
        if (!isIdle(leaf) || leaf.text === text()) continue;
        const state = cursor ? `comes from ${formatOrigin(originAt(cursor)!)}` : "has its default";
        const remedy = own ? `name it ${variableFor(own, path)}` : howToRead(prefix);
        const message =
          `${state}, and ${name} is not read; ${remedy}, or ${otherwise} ${IF_FOREIGN}`;
        return { path, leaf, message };
      }
    }
    return [];
  };

  const lower = fields.filter(({ cursor }) =>
    cursor.value && isBelow(cursor.live[0]!, layer, layers)
  );
  return [...defaulted.map(servedByDefault), ...lower.map(servedBy)].flatMap(missAt);
}

/** The folded key that `source` gives the variable `name`, and the option by which it does. */
function keyByOption(source: Layer, name: string): [string, "names" | "files"] | undefined {
  const { names = {}, files, prefix = "" } = source.options;
  const listed = source.variables?.listedKey(name);
  if (listed !== undefined) {
    return [foldKey(parseKey(listed)), Object.hasOwn(names, name) ? "names" : "files"];
  }
  const stem = files ? withoutFile(name) : undefined;
  return stem?.startsWith(prefix) ? [foldName(stem.slice(prefix.length)), "files"] : undefined;
}

/** Variables of a `.env` file that need the `names` or the `files` which only an `envSource` has. */
function withOtherOptions(file: Layer, { layers, fields, isIdle }: Outcome): Miss[] {
  const sources = layers.filter(({ kind }) => kind === "environment");
  const misses: Miss[] = [];
  for (const [name, leaf] of file.scope ?? []) {
    const [key, option] = sources.map((one) => keyByOption(one, name)).find(Boolean) ?? [];
    if (!option || !isIdle(leaf) || keyByOption(file, name)) continue;
    const field = fields.find(({ path }) => foldKey(path) === key);
    const winner = field?.cursor.value;
    if (!field || (winner && !isBelow(winner, file, layers))) continue;
    const message = `is not read from ${name}, as only envSource has the option "${option}"; ` +
      `give the file that option too, or set the key in it ${IF_FOREIGN}`;
    misses.push({ path: field.path, leaf, message });
  }
  return misses;
}

/** `DB_HOTS` for `DB_HOST`. With a prefix it would be an unknown key, but without one it may be anyone's. */
function misspelt(layer: Layer, { unset, isIdle }: Outcome): Miss[] {
  const { scope, hooks, variables, options, isAmbient } = layer;
  // The system's own variables are too many to compare with any but the listed names.
  if (unset.length === 0 || (!scope && !options.names)) return [];
  const isStray = (name: string): boolean => !isAmbient && variables?.takes(name) === true;
  const names = [...scope?.keys() ?? hooks.listVariables?.() ?? []].filter((one) => !isStray(one));
  // The work is the product of the two, and a hint is not worth a long wait.
  if (names.length * unset.length > 100_000) return [];
  return unset.flatMap((path) => {
    const isMatched = scope && isAmbient && !options.namesOnly &&
      (path.length === 1 || options.prefix === "");
    const meant = listedFor(options, path).concat(isMatched ? variableFor("", path) : []);
    for (const right of meant) {
      const wrong = names.find((name) => isSlip(name, right));
      if (wrong === undefined) continue;
      const leaf = variableNode(layer, wrong) ??
        new Leaf(layer, "?", undefined).with({ name: wrong });
      if (!isIdle(leaf)) continue;
      const message = `is not set, and ${
        printable(wrong)
      } is not read; name it ${right}, or set the key ${IF_FOREIGN}`;
      return { path, leaf, message };
    }
    return [];
  });
}
