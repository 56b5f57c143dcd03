// What the name in `${name}` stands for: a key, or else a variable.
import { formatPath, parseKey, type Path } from "../../../internal/paths.ts";
import { ANY, string } from "../../../value/siblings.ts";
import { Cursor } from "../../layers/_cursor.ts";
import { renamedPath } from "../../layers/_renaming.ts";
import { fieldsOf } from "../../layers/_shapes.ts";
import type { Stack } from "../../layers/_stack.ts";
import type { View } from "../../layers/_view.ts";
import { readVariable } from "../../runtime/_access.ts";
import { Layer, Leaf, type Node, Section } from "../../tree/_layer.ts";
import { variableNode } from "../../tree/_nodes.ts";
import type { Key, Texts } from "../_key.ts";
import { childOf, locate, queriedKey } from "../_locate.ts";
import { formOf, resolve, soleIndex } from "../_resolve.ts";
import { isSkipped } from "../_skipping.ts";

/** Where references look. */
export interface Lookup extends Texts {
  readonly stack: Stack;
  /** That of the read in which the reference was met. */
  readonly view: View;
  /** To be called when an environment is asked, whose answer may differ the next time. */
  noteEnvironment(): void;
}

/** A value that a name may stand for. */
export interface Target {
  readonly key: Key;
  /** `undefined` if the key is a list or a section. */
  readonly leaf: Leaf | undefined;
  /** The variable that was named, which may have led to another value. */
  readonly variable?: Leaf;
}

/**
 * What `name` stands for in the value `from`, best first. A later one serves only if the references
 * of the earlier ones lead back to a value that is being expanded.
 */
export function* targetsOf(name: string, from: Leaf, lookup: Lookup): Generator<Target> {
  const named = keyNamed(name, lookup);
  const isOwnKey = named !== undefined && heightOf(from, named) >= 0;
  const isOwnVariable = from.layer.scope !== undefined && from.name === name;
  let own: Key | undefined;
  if (isOwnKey) own = named;
  else {
    yield* valueOfName(name, named, lookup);
    if (isOwnVariable) own = keyFedBy(name, from.layer, lookup) ?? keyOfVariable(name, from);
  }
  if (own) yield* replacedBy(from, own, lookup);

  const { layers } = lookup.stack;
  const ownLevel = layers.indexOf(from.layer);
  const sources = layers.filter((layer, level) => {
    // A `.env` value may name a mounted file as it would a variable.
    if (layer.kind === "folder") return from.layer.scope !== undefined && !named;
    // In `A=${A}:x`, this file's A and those of higher files build on the value, and are not it.
    const variable = layer.scope?.get(name);
    if (!own || !variable || level < ownLevel) return true;
    return !isOwnVariable && heightOf(variable, own) < 0;
  });
  if (!layers.some(({ options }) => options.isProcess)) sources.unshift(processLayer(from));
  yield* variablesNamed(name, sources.reverse(), lookup);
}

/** A value that names itself means what it replaces: an earlier line, or the layer below. */
function* replacedBy(from: Leaf, own: Key, lookup: Lookup): Generator<Target> {
  if (from.earlier) yield { key: own, leaf: from.earlier, variable: from.earlier };
  const height = heightOf(from, own);
  if (height < 0) return;
  const below = own.cursor.hits.slice(height + 1).filter((hit) => !(hit instanceof Section));
  yield* valueAt({ ...own, cursor: new Cursor(below) }, lookup);
}

/** The variable `name` of each of `sources`, and before it the setting that it feeds. */
function* variablesNamed(name: string, sources: Layer[], lookup: Lookup): Generator<Target> {
  for (const layer of sources) {
    const variable = variableIn(layer, name, lookup);
    if (!variable || isSkipped(variable, keyOfVariable(name), lookup)) continue;
    const setting = keyFedBy(name, layer, lookup);
    if (setting && isCleared(setting)) return;
    const [winner] = setting ? valueAt(setting, lookup) : [];
    if (winner?.leaf) yield { ...winner, variable };
    const key = { ...setting ?? keyOfVariable(name), cursor: new Cursor([variable]) };
    yield { key, leaf: variable, variable };
  }
}

/** The process's environment, for a configuration that lists no `envSource` of it. */
function processLayer({ layer: { limits } }: Leaf): Layer {
  const layer = new Layer("environment", "environment", limits, { isProcess: true });
  layer.hooks.readVariable = readVariable;
  return layer;
}

/** Where `leaf` is among the values of `key`, from the top, or -1. Lines of one `.env` count as one. */
function heightOf(leaf: Leaf, { cursor }: Key): number {
  const isSameVariable = (hit: Node): boolean =>
    hit instanceof Leaf && hit.layer === leaf.layer && hit.name === leaf.name;
  return cursor.hits.findIndex(leaf.layer.scope ? isSameVariable : (hit) => hit === leaf);
}

function isCleared({ cursor }: Key): boolean {
  return !cursor.exists || (cursor.value instanceof Leaf && cursor.value.text === null);
}

/** The key at `path`, as `get` finds it without a type. */
function plainKey(path: Path, lookup: Lookup): Key {
  return queriedKey(lookup.stack.view({ path }), lookup);
}

/** The key that the read at hand has for `path`. */
function keyAt(path: Path, lookup: Lookup): Key {
  const { view } = lookup;
  const key = locate(view, renamedPath(path, view.query.renamings ?? []), lookup);
  if (key && (key.type || !key.cursor.isEmpty)) return key;
  // Where neither a layer nor the schema names a key, a variable may still spell it.
  const plain = plainKey(path, lookup);
  return key && !plain.cursor.value?.layer.variables ? key : plain;
}

/** A field such as `port` must not take `${PORT}` from the environment, so one word has to be exact. */
function keyNamed(name: string, lookup: Lookup): Key | undefined {
  const path = parseKey(name);
  const { query } = lookup.view;
  const isInSchema = query.path.length === 0 && query.type && fieldsOf(query.type.shape).has(name);
  const isOldName = query.renamings?.some(({ from }) => formatPath(from) === name);
  if (path.length > 1 || isInSchema || isOldName) return keyAt(path, lookup);
  const written = plainKey(path, lookup);
  if (written.cursor.isEmpty) return undefined;
  // Beside `user` in the same layer, `USER` is a value of its own and no other spelling.
  const key = keyAt(path, lookup);
  const [own, read] = [written.cursor.value, key.cursor.value];
  return own && own !== read && own.layer === read?.layer ? written : key;
}

function valueOfName(name: string, key: Key | undefined, lookup: Lookup): Target[] {
  const targets = key ? valueAt(key, lookup) : [];
  if (targets.every(({ leaf }) => leaf)) return targets;
  // The schema may have a section `user`, while `${USER}` is one variable.
  const written = valueAt(plainKey(parseKey(name), lookup), lookup);
  return written[0]?.leaf ? written : targets;
}

/** The value that a read finds at `found`, if there is one. */
function valueAt(found: Key, lookup: Lookup): Target[] {
  const key = resolve(found, lookup);
  const form = formOf(key, ANY);
  if (form === "missing" || form === "null") return [];
  if (form === "scalar") return [{ key, leaf: key.cursor.value as Leaf }];
  const wantsOne = form === "list" && (key.type?.shape.kind ?? "scalar") === "scalar";
  const index = wantsOne ? soleIndex(key.cursor, key.cursor.items().items.length) : undefined;
  if (index === undefined) return [{ key, leaf: undefined }];
  return valueAt(childOf(key, { name: index, type: key.type }, lookup), lookup);
}

function placementOf(name: string, layer: Layer, { view, stack }: Lookup) {
  if (!layer.variables) return undefined;
  // The view of a single key leaves out the variables that lie elsewhere.
  const placed = view.placed.get(layer)?.byName.get(name);
  return placed ?? stack.view().placed.get(layer)?.byName.get(name);
}

/** The variable `name` of one layer, whatever its prefix. */
function variableIn(layer: Layer, name: string, lookup: Lookup): Leaf | undefined {
  const node = placementOf(name, layer, lookup)?.node ?? variableNode(layer, name);
  if (node) return node instanceof Leaf && node.text !== null ? node : undefined;
  if (!layer.hooks.readVariable) return undefined;
  lookup.noteEnvironment();
  const text = layer.hooks.readVariable(name);
  return typeof text === "string" ? new Leaf(layer, text, string).with({ name }) : undefined;
}

/** The setting that the variable `name` of `layer` is a value for, if any. */
function keyFedBy(name: string, layer: Layer, lookup: Lookup): Key | undefined {
  // Without a prefix or `names`, the variables of a layer are its keys as they stand.
  const isKey = !layer.variables && layer.root.children.has(name);
  const path = isKey ? [name] : placementOf(name, layer, lookup)?.path;
  return path && keyAt(path, lookup);
}

/** A key for a variable that is no setting, by which its secrecy can be judged. */
export function keyOfVariable(name: string, leaf?: Leaf): Key {
  const top: Key = { parent: undefined, name: undefined, cursor: new Cursor([]), type: undefined };
  const key = parseKey(name).reduce<Key>((parent, step) => ({ ...top, parent, name: step }), top);
  return leaf ? { ...key, cursor: new Cursor([leaf]) } : key;
}
