// The layers behind data that a user's source hands on: those that it loaded, less what it changed
// or left out, under one more layer with what it changed or added.
import { isPlainObject } from "../../internal/objects.ts";
import { FAILED, isSame } from "../../value/siblings.ts";
import { Stack } from "../layers/_stack.ts";
import { Store } from "../layers/_store.ts";
import { plainMembers, plainOf } from "../reading/_plain.ts";
import { readNative } from "../reading/_scalars.ts";
import { Setting } from "../reading/_setting.ts";
import type { Loading, Watchable } from "../sources/_load.ts";
import { matchByName } from "../tree/_building.ts";
import { copyLayer, keepAsking } from "../tree/_copy.ts";
import { nodeOf, readData } from "../tree/_data.ts";
import { Layer, Leaf, type Node, Section } from "../tree/_layer.ts";
import { forEachChild, forEachLeaf, forEachValue, mayRefer } from "../tree/_nodes.ts";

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
    const value = readNative(one);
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
  forEachChild(node, (child, step) => inherit(child, Object(data)[step], old?.at(step), secrets));
}

/** How a user's data differs from what it loaded. */
interface Differences {
  /** What the data has no more. */
  readonly omitted: Set<Node>;
  /** The variable behind each value that came from one. */
  readonly variables: ReadonlyMap<Node, string>;
  /** New values for keys that only variables name. */
  readonly replaced: { readonly old: Setting; readonly data: unknown }[];
}

/** Takes out of `changed` what `old` has already, and notes the rest in `found`. */
function compare(changed: Section, data: object, old: Setting, found: Differences): void {
  for (const [step, member] of plainMembers(old)) {
    const name = String(step);
    const { cursor } = member;
    const node = changed.children.get(name);
    const value = node && Object(data)[name];
    if (node instanceof Section && isPlainObject(value) && !cursor.value && !cursor.isList()) {
      compare(node, value, member, found);
      if (node.children.size === 0) changed.delete(name);
      continue;
    }
    if (isSame(value, dataOf(member), false)) {
      changed.delete(name);
      continue;
    }
    for (const hit of cursor.hits) {
      // The keys below a value are members of their own.
      if (hit instanceof Section && cursor.value instanceof Leaf) continue;
      found.omitted.add(hit);
      forEachLeaf(hit, (leaf) => found.omitted.add(leaf));
    }
    if (node && cursor.hits.every((hit) => found.variables.has(hit))) {
      found.replaced.push({ old: member, data: value });
      changed.delete(name);
    }
  }
}

/**
 * `api.key` is only a guess at what APP_API_KEY stands for, and a file may turn out to have `apiKey`.
 * So a new value for it stays a variable of that name, in a layer called `name`.
 */
function replacements(found: Differences, name: string, secrets: Set<string>): Layer[] {
  const layers = new Map<Layer, Layer>();
  for (const { old, data } of found.replaced) {
    const original = old.cursor.hits[0]!;
    const { options, variables, limits } = original.layer;
    if (!layers.has(original.layer)) {
      const { prefix, names, separator } = options;
      const layer = new Layer(name, "document", limits, { prefix, names, separator });
      matchByName(layer, variables!.prefix, variables!.style);
      layers.set(original.layer, layer);
    }
    const layer = layers.get(original.layer)!;
    const node = nodeOf(data, layer, old.path);
    inherit(node, data, old, secrets);
    layer.variables!.add(found.variables.get(original)!, node);
  }
  return [...layers.values()];
}

/** What is gathered while a user's `load` runs. */
export interface Capture {
  readonly loading: Loading;
  /** What it loaded before its first `await`. It may return a copy, which `origins` lacks. */
  readonly loads: Loaded[];
  /** The secrets of all that it may have loaded. */
  readonly secrets: Set<string>;
  /** The texts with references in all that it may have loaded, each with its template, if any. */
  readonly references: Map<string, string | undefined>;
}

export function noteReferences({ layers }: Loaded, references: Capture["references"]): void {
  for (const layer of layers.filter(({ substitutes }) => substitutes)) {
    forEachValue(layer, (leaf) => {
      if (!leaf.isLiteral && mayRefer(leaf)) references.set(leaf.text!, leaf.template);
    });
  }
}

/** A database row must not read `${AWS_SECRET_ACCESS_KEY}`, so only loaded references expand. */
function keepNewTextLiteral(layer: Layer, references: Capture["references"]): Layer {
  forEachValue(layer, (leaf) => {
    const { text } = leaf;
    if (!text?.includes("$")) return;
    let added = text;
    let template = text.replaceAll("\\", "\\\\");
    for (
      const [loaded, own] of references.has(text) ? [[text, references.get(text)]] : references
    ) {
      if (!added.includes(loaded!)) continue;
      added = added.replaceAll(loaded!, " ");
      // A line of a `.env` file keeps the meaning that its `$` has there.
      if (own === undefined) continue;
      leaf.template = template = template.split(loaded!.replaceAll("\\", "\\\\")).join(own);
    }
    if (added.includes(leaf.template === undefined ? "${" : "$")) leaf.isLiteral = true;
  });
  return layer;
}

export function layersBehind(data: unknown, name: string, capture: Capture): Layer[] {
  const { loading: { limits, follow, listen }, secrets, references } = capture;
  const own = new Layer(name, "document", limits);
  readData(data, own);
  const known = [data, ...Object.values(data ?? {})].map((part) => origins.get(part)?.loaded);
  const loads = [...new Set([...capture.loads, ...known])].filter((loaded) => loaded !== undefined);
  if (loads.length === 0 && secrets.size === 0) return [keepNewTextLiteral(own, references)];
  for (const loaded of loads) noteReferences(loaded, references);

  const store = new Store({ substitute: false });
  store.stack = new Stack(loads.flatMap(({ layers }) => layers));
  const old = Setting.of(store, { path: [] });
  const placed = [...old.reading.view.placed.values()].flatMap(({ byName }) => [...byName]);
  const variables = new Map(placed.map(([name, { node }]) => [node, name]));
  const found: Differences = { omitted: new Set(), variables, replaced: [] };
  for (const secret of old.secrets()) secrets.add(secret);
  secrets.delete("");
  compare(own.root, Object(data), old, found);
  inherit(own.root, data, old, secrets);
  const kept = loads.flatMap((loaded) => {
    loaded.paths.forEach((path) => follow(path));
    loaded.watched.forEach((source) => listen?.(source));
    return loaded.layers.map((layer) => {
      const copy = copyLayer(layer, limits, { omitted: found.omitted });
      if (loaded.data === data) keepAsking(layer, copy);
      return copy;
    });
  });
  const added = own.root.children.size > 0 ? [own] : [];
  const changed = [...replacements(found, name, secrets), ...added];
  return [...kept, ...changed.map((layer) => keepNewTextLiteral(layer, references))];
}
