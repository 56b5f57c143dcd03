// The layers behind data that a user's source hands on: those that it loaded, less what it changed
// or left out, under one more layer with what it changed or added.
import { isPlainObject } from "../../internal/objects.ts";
import { FAILED, isSame } from "../../value/siblings.ts";
import { Stack } from "../layers/_stack.ts";
import { Store } from "../layers/_store.ts";
import { plainMembers, plainOf } from "../reading/_plain.ts";
import { Reading } from "../reading/_reading.ts";
import { Setting } from "../reading/_setting.ts";
import type { Loading, Watchable } from "../sources/_load.ts";
import { copyLayer, keepAsking } from "../tree/_copy.ts";
import { readData } from "../tree/_data.ts";
import { Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { forEachLeaf } from "../tree/_nodes.ts";

/** One call of the `load` of a built-in source. */
export interface Loaded {
  readonly layers: readonly Layer[];
  readonly paths: ReadonlySet<string>;
  readonly watched: ReadonlySet<Watchable>;
  readonly data: unknown;
}

/** Where each object and array of such data came from. */
const origins = new WeakMap<object, { readonly loaded: Loaded; readonly setting: Setting }>();

/** The plain data at `setting`. A value that has none is left out, and is a problem of the read. */
export function dataOf(setting: Setting): unknown {
  return plainOf(setting, (one) => {
    const value = one.native();
    return value === FAILED ? undefined : value;
  });
}

export function remember(data: unknown, setting: Setting, loaded: Loaded): void {
  if (!Array.isArray(data) && !isPlainObject(data)) return;
  origins.set(data, { loaded, setting });
  for (const [step, member] of plainMembers(setting)) remember(Object(data)[step], member, loaded);
}

/** Gives `node`, which was made from `data`, the digits and the secrecy of what the data came from. */
function inherit(node: Node, data: unknown, old: Setting | undefined, secrets: Set<string>): void {
  const origin = origins.get(data as object);
  if (origin?.setting.cursor.exists) old = origin.setting;
  if (node instanceof Leaf) {
    if (old?.cursor.value instanceof Leaf && isSame(data, dataOf(old), false)) {
      const { text, codec, value, isLiteral } = old.cursor.value;
      Object.assign(node, { text, codec, value, isLiteral });
    }
    const isSecret = old?.isSecret() || [...secrets].some((one) => node.text?.includes(one));
    if (isSecret) node.isSecret = true;
    return;
  }
  for (const [step, child] of node instanceof List ? node.items.entries() : node.children) {
    inherit(child, Object(data)[step], old?.at(step), secrets);
  }
}

/** Takes out of `changed` what `old` has already, and adds to `omitted` what `data` has no more. */
function compare(changed: Section, data: object, old: Setting, omitted: Set<Node>): void {
  for (const [step, member] of plainMembers(old)) {
    const [name, { cursor }] = [String(step), member];
    const node = changed.children.get(name);
    const value = node && Object(data)[name];
    if (node instanceof Section && isPlainObject(value) && !cursor.value && !cursor.isList) {
      compare(node, value, member, omitted);
      if (node.children.size === 0) changed.delete(name);
    } else if (isSame(value, dataOf(member), false)) changed.delete(name);
    else {
      // The keys below a value are members of their own.
      for (const hit of cursor.hits) {
        if (hit instanceof Section && cursor.value instanceof Leaf) continue;
        omitted.add(hit);
        forEachLeaf(hit, (leaf) => omitted.add(leaf));
      }
    }
  }
}

export function layersBehind(
  data: unknown,
  name: string,
  captured: readonly Loaded[],
  secrets: Set<string>,
  { limits, follow, listen }: Loading,
): Layer[] {
  const own = new Layer(name, "document", limits);
  readData(data, own);
  const known = [data, ...Object.values(data ?? {})].map((part) => origins.get(part)?.loaded);
  const loads = [...new Set([...captured, ...known])].filter((loaded) => loaded !== undefined);
  if (loads.length === 0 && secrets.size === 0) return [own];

  const store = new Store({ substitute: false });
  store.stack = new Stack(loads.flatMap(({ layers }) => layers));
  const old = Setting.of(new Reading(store), []);
  const omitted = new Set<Node>();
  for (const secret of old.secrets()) secrets.add(secret);
  secrets.delete("");
  compare(own.root, Object(data), old, omitted);
  inherit(own.root, data, old, secrets);
  const kept = loads.flatMap((loaded) => {
    loaded.paths.forEach((path) => follow(path));
    loaded.watched.forEach((source) => listen?.(source));
    return loaded.layers.map((layer) => {
      const copy = copyLayer(layer, limits, { omitted });
      if (loaded.data === data) keepAsking(layer, copy);
      return copy;
    });
  });
  return own.root.children.size > 0 ? [...kept, own] : kept;
}
