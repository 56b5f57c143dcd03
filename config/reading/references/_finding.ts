// Where a reference finds a key or a variable. `_targets.ts` says which of them it takes.
import { parseKey, type Path } from "../../../internal/paths.ts";
import { ANY, string } from "../../../value/siblings.ts";
import { renamedPath } from "../../layers/_renaming.ts";
import type { View } from "../../layers/_view.ts";
import { readVariable } from "../../runtime/_access.ts";
import { withoutLinks } from "../../sources/_env.ts";
import { Layer, Leaf, type Node } from "../../tree/_layer.ts";
import { variableNode } from "../../tree/_nodes.ts";
import { isOpenToDoubt } from "../../variables/_blanks.ts";
import { hiddenVariable } from "../../variables/_probing.ts";
import { type Key, keyOfPath, type Texts } from "../_key.ts";
import { keyBelow, locate, queriedKey } from "../_locate.ts";
import { formOf, resolve, soleIndex, UNTYPED } from "../_resolve.ts";

/** Where references look. */
export interface Lookup extends Texts {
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

/** The key at `path`, as `get` finds it without a type. */
export function plainKey(path: Path, lookup: Lookup): Key {
  return queriedKey(lookup.stack.view({ path }), lookup);
}

/** The key that the read at hand has for `path`. */
export function keyAt(path: Path, lookup: Lookup): Key {
  const { view, stack } = lookup;
  const key = locate(view, renamedPath(path, view.query.renamings ?? []), lookup);
  if (key && (key.type || !key.cursor.isEmpty)) return key;
  // Where neither a layer nor the schema names a key, a variable may still spell it.
  const plain = queriedKey(stack.view({ path, needsGrants: true }), lookup);
  const layer = plain.cursor.value?.layer;
  return key && !layer?.variables && !layer?.isEnvironment ? key : plain;
}

/** The value that a read finds at `found`, if there is one. */
export function valueAt(found: Key, lookup: Lookup): Target | undefined {
  const shape = found.type?.shape ?? UNTYPED;
  const key = resolve(found, lookup, shape);
  const form = formOf(key, ANY);
  // Inside a longer text, a blank is no text. As a whole value, it is unset where that is read.
  const { passedOver: blank } = key;
  const isText = shape === UNTYPED || (shape.kind === "scalar" && shape.codec === string);
  if (form === "missing" && isText && blank?.text === "" && isOpenToDoubt(blank)) {
    return { key: found, leaf: blank };
  }
  if (form === "missing" || form === "null") return undefined;
  if (form === "scalar") return { key, leaf: key.cursor.value as Leaf };
  const wantsOne = form === "list" && (key.type?.shape.kind ?? "scalar") === "scalar";
  const index = wantsOne ? soleIndex(key.cursor, key.cursor.items().items.length) : undefined;
  if (index === undefined) return { key, leaf: undefined };
  return valueAt(keyBelow(key, { name: index, type: key.type }, lookup), lookup);
}

/** Where `leaf` is among the values of `key`, from the top, or -1. Lines of one `.env` count as one. */
export function heightOf(leaf: Leaf, { cursor }: Key): number {
  const isSameVariable = (hit: Node): boolean =>
    hit instanceof Leaf && hit.layer === leaf.layer && hit.name === leaf.name;
  // A variable that fits two spellings of the key stands under both.
  return cursor.hits.findLastIndex(leaf.layer.scope ? isSameVariable : (hit) => hit === leaf);
}

function placementOf(name: string, layer: Layer, { view, stack }: Lookup) {
  if (!layer.variables) return undefined;
  // The view of a single key leaves out the variables that lie elsewhere.
  const placedIn = ({ placed }: View) => placed.get(layer)?.byName.get(name);
  // With no prefix, `NAME_FILE` stands for `NAME` only once something asks for that.
  const mayBeTwin = layer.options.files && layer.isUnprefixed;
  return placedIn(view) ?? placedIn(stack.view()) ??
    (mayBeTwin ? placedIn(stack.view({ path: [name] })) : undefined);
}

export const isVariableName = (name: string): boolean => /^[A-Z_][A-Z\d_]*$/.test(name);

/** The variable `name` of one layer, whatever its prefix, or the `NAME_FILE` that stands for it. */
export function variableIn(layer: Layer, name: string, lookup: Lookup): Leaf | undefined {
  const node = placementOf(name, layer, lookup)?.node ?? variableNode(layer, name);
  if (node) return node instanceof Leaf && node.text !== null ? node : undefined;
  if (!layer.hooks.readVariable) return undefined;
  lookup.noteEnvironment();
  const text = layer.hooks.readVariable(name);
  // A name in lower case is far more likely a key that is not set.
  if (text === null && isVariableName(name) && !layer.options.namesOnly) {
    return hiddenVariable(layer, name);
  }
  return typeof text === "string" ? new Leaf(layer, text, string).with({ name }) : undefined;
}

/** The setting that the variable `name` of `layer` is a value for, if any. */
export function keyFedBy(name: string, layer: Layer, lookup: Lookup): Key | undefined {
  // Without a prefix or `names`, the variables of a layer are its keys as they stand.
  const isKey = !layer.variables && layer.root.children.has(name);
  const path = isKey ? [name] : placementOf(name, layer, lookup)?.path;
  return path && keyAt(path, lookup);
}

/** A key for a variable that is no setting, by which its secrecy can be judged. */
export function keyOfVariable(name: string, leaf?: Leaf): Key {
  return keyOfPath(parseKey(name), leaf);
}

/** The process's environment, for a configuration that lists no `envSource` of it. */
export function processLayer({ layer: { limits } }: Leaf): Layer {
  const layer = new Layer("environment", "environment", limits, { isProcess: true });
  layer.hooks.readVariable = withoutLinks(readVariable);
  return layer;
}
