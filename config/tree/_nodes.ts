// Working with the nodes of one layer.
import type { Path } from "../../internal/paths.ts";
import type { Origin } from "../error.ts";
import { type Layer, Leaf, List, type Node, Section } from "./_layer.ts";

/** Calls `visit` for every leaf at or below `node`, with the way to it. */
export function forEachLeaf(
  node: Node,
  visit: (leaf: Leaf, path: readonly (string | number)[]) => void,
  path: (string | number)[] = [],
): void {
  if (node instanceof Leaf) return visit(node, path);
  if (node instanceof Section && node.own) forEachLeaf(node.own, visit, path);
  for (const [step, child] of node instanceof List ? node.items.entries() : node.children) {
    path.push(step);
    forEachLeaf(child, visit, path);
    path.pop();
  }
}

export function originOf(node: Node): Origin {
  const { layer } = node;
  if (layer.within) return originOf(layer.within);
  layer.locate();
  if (node.line > 0) return { source: layer.name, line: node.line };
  if (node instanceof Leaf) return { source: node.name ?? layer.name };
  const [first] = node instanceof List ? node.items : node.children.values();
  return first ? originOf(first) : { source: layer.name };
}

/** The same for a whole layer. The way to a variable is its words. */
export function forEachValue(layer: Layer, visit: (leaf: Leaf, path: Path) => void): void {
  forEachLeaf(layer.root, visit);
  for (const { node, words } of layer.variables?.all.values() ?? []) {
    forEachLeaf(node, visit, [...words]);
  }
}

/** The variable or the flag that a leaf came from, which may be sensitive where its key is not. */
export function namesOf({ name, layer }: Leaf): Path[] {
  return name === undefined || layer.kind === "folder" ? [] : [[name]];
}

/** A copy of the sections and lists of `node` that shares its leaves, less what is `omitted`. */
export function shellOf<N extends Node>(node: N, omitted?: ReadonlySet<Node>): N {
  const { layer, line } = node;
  if (node instanceof Leaf) return node;
  if (node instanceof List) {
    const items = node.items.map((item) => shellOf(item, omitted));
    return Object.assign(new List(layer, items), node, { items });
  }
  const { isImplied, isIndexed, replaces, own } = node as Section;
  const section = Object.assign(new Section(layer, line, isImplied), { isIndexed, replaces });
  if (own && !omitted?.has(own)) section.own = own;
  for (const [name, child] of (node as Section).children) {
    const kept = omitted?.has(child) ? undefined : shellOf(child, omitted);
    const isEmptied = kept instanceof Section && !kept.own && kept.children.size === 0 &&
      (child as Section).children.size > 0;
    if (kept && !isEmptied) section.set(name, kept);
  }
  return section as N;
}

/** Whether `text` is an encrypted value, of any version. */
export function isSealedText(text: string): boolean {
  return /^enc:v\d+:/.test(text);
}
