import type { Path } from "../../internal/paths.ts";
import type { Limits } from "../options.ts";
import { matchByName } from "./_building.ts";
import {
  Layer,
  type LayerOptions,
  Leaf,
  List,
  type Node,
  type Section,
  type Variable,
} from "./_layer.ts";

/** How the copy of a layer differs from it. */
export interface Alterations {
  readonly options?: LayerOptions;
  /** Becomes the top level, in place of the layer's own. */
  readonly root?: Section;
  /** The copy's name for a variable, or `undefined` to leave it out. */
  readonly rename?: (variable: Variable) => string | undefined;
  readonly omitted?: ReadonlySet<Node>;
  /** Gets the copy of each leaf, the original, and the way to it. */
  readonly onLeaf?: (copy: Leaf, original: Leaf, path: Path) => void;
}

/** A layer that shares no node with `from`. Its values count against `limits`. */
export function copyLayer(from: Layer, limits: Limits, changes: Alterations = {}): Layer {
  const { root = from.root, rename = ({ name }) => name, omitted, onLeaf } = changes;
  const layer = new Layer(from.name, from.kind, limits, { ...from.options, ...changes.options });
  const leaves = new Map<Leaf, Leaf>();
  from.locate();
  layer.hasIndexes = from.hasIndexes;
  Object.assign(layer.hooks, from.hooks);

  const copy = <N extends Node>(node: N, path: Path): N | undefined => {
    if (omitted?.has(node)) return undefined;
    layer.meter.count(path.length, node.line);
    if (node instanceof Leaf) {
      const leaf = node.with({ layer }) as N & Leaf;
      leaf.earlier = node.earlier && copy(node.earlier, path);
      onLeaf?.(leaf, node, path);
      leaves.set(node, leaf);
      return leaf;
    }
    if (node instanceof List) {
      const items = node.items.flatMap((item, index) => copy(item, [...path, index]) ?? []);
      return Object.assign(new List(layer, items), node, {
        layer,
        items,
        drops: node.drops?.slice(),
      });
    }
    const section = node.emptyCopy(layer);
    section.own = node.own && copy(node.own, path);
    for (const [name, child] of node.children) {
      const kept = copy(child, [...path, name]);
      if (kept) section.set(name, kept);
    }
    return section as N;
  };

  const { variables, scope } = from;
  if (variables) {
    const copies = matchByName(layer, variables.prefix, variables.style);
    for (const variable of variables.all.values()) {
      const name = rename(variable);
      const node = name !== undefined && copy(variable.node, variable.words);
      if (node) copies.add(name, node);
    }
  } else {
    for (const [name, child] of copy(root, [])!.children) layer.root.set(name, child);
  }
  layer.scope = scope && new Map();
  for (const [name, leaf] of scope ?? []) {
    const kept = leaves.get(leaf) ?? copy(leaf, [name]);
    if (kept) layer.scope!.set(name, kept);
  }
  return layer;
}

/** Lets the copy `to` ask for the variables that `from` could not list, with `infix` after the prefix. */
export function keepAsking(from: Layer, to: Layer, infix = ""): void {
  const { ask, prefix, isGranted } = from.variables ?? {};
  if (!ask) return;
  to.variables!.isGranted = isGranted!;
  to.variables!.ask = (name) => {
    const node = ask(prefix + infix + name.slice(prefix!.length));
    return node && (node as Leaf).with({ layer: to });
  };
}
