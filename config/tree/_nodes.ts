// Working with the nodes of one layer.
import type { Path, Segment } from "../../internal/paths.ts";
import type { Origin } from "../error.ts";
import { type Layer, Leaf, List, type Node, Section } from "./_layer.ts";
import { listedFor, variableFor } from "./_variables.ts";

/** Calls `visit` for every leaf at or below `node`, with the way to it. */
export function forEachLeaf(
  node: Node,
  visit: (leaf: Leaf, path: readonly (string | number)[]) => void,
  path: (string | number)[] = [],
): void {
  if (node instanceof Leaf) return visit(node, path);
  if (node instanceof Section && node.own) forEachLeaf(node.own, visit, path);
  forEachChild(node, (child, step) => {
    path.push(step);
    forEachLeaf(child, visit, path);
    path.pop();
  });
}

export function forEachChild(
  node: List | Section,
  visit: (child: Node, step: Segment) => void,
): void {
  if (node instanceof List) node.items.forEach(visit);
  else node.children.forEach(visit);
}

/** Whether any leaf at or below `node` passes `test`. */
export function someLeaf(node: Node, test: (leaf: Leaf) => boolean): boolean {
  if (node instanceof Leaf) return test(node);
  const below = node instanceof List ? node.items : [node.own, ...node.children.values()];
  return below.some((child) => child && someLeaf(child, test));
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

/** Whether `node`, or the text that it was parsed from, is in a layer below `layer`. */
export function isBelow(node: Node, layer: Layer, layers: readonly Layer[]): boolean {
  const { within } = node.layer;
  if (within) return isBelow(within, layer, layers);
  return layers.indexOf(node.layer) < layers.indexOf(layer);
}

/** Calls `visit` for every leaf of `layer`. The way to a variable is its words. */
export function forEachValue(layer: Layer, visit: (leaf: Leaf, path: Path) => void): void {
  forEachLeaf(layer.root, visit);
  for (const { node, words } of layer.variables?.all.values() ?? []) {
    forEachLeaf(node, visit, [...words]);
  }
}

/** What `layer` holds for the variable `name`, whether or not that is meant for the program. */
export function variableNode(layer: Layer, name: string): Node | undefined {
  const { scope, variables, rules, root } = layer;
  if (scope || variables) return scope?.get(name) ?? variables?.get(name)?.node;
  return rules.isShared ? root.children.get(name) : undefined;
}

/** The variable by which `layer` would set the key at `path`, apart from those in `names`. */
export function usualVariable(
  { variables, isAmbient, options }: Layer,
  path: Path,
): string | undefined {
  if (options.namesOnly || path.length === 0) return undefined;
  if (variables?.style === "variable") return variableFor(variables.prefix, path);
  const isReached = isAmbient && (path.length === 1 || options.separator);
  return isReached ? variableFor("", path, options.separator) : undefined;
}

/** Whether `node` is a variable that the `names` of its source lists. */
export function isListed(node: Node | undefined): boolean {
  return node instanceof Leaf && node.layer.variables?.listedKey(node.name ?? "") !== undefined;
}

/** Whether `leaf` only happens to match a key that has a listed name, as `ENV` does for `NODE_ENV`. */
export function isAccidental(leaf: Leaf, path: Path): boolean {
  const { isAmbient, options, variables } = leaf.layer;
  if (!isAmbient || !options.names || isListed(leaf)) return false;
  return !variables!.levelsIn(leaf.name ?? "") && listedFor(options, path).length > 0;
}

/** Whether `leaf` is a blank that its source leaves out. Single quotes say that the text is meant. */
export function isSkippedBlank(leaf: Leaf, text = leaf.text): boolean {
  const isPlain = !leaf.isLiteral && !leaf.isPointer && text !== null;
  return leaf.layer.options.skipBlank === true && isPlain && text.trim() === "";
}

/** The variable or the flag that a leaf came from, which may be sensitive where its key is not. */
export function namesOf({ name, layer }: Leaf): Path[] {
  return name === undefined || layer.kind === "folder" ? [] : [[name]];
}

const sizeOf = (node: List | Section): number =>
  node instanceof List ? node.items.length : node.children.size + (node.own ? 1 : 0);

/** `node` without what is `omitted`, or `undefined` if that leaves nothing of it. */
function remainderOf(node: Node, omitted: ReadonlySet<Node>): Node | undefined {
  if (omitted.has(node)) return undefined;
  if (node instanceof Leaf) return node;
  const shell = shellOf(node, omitted);
  return sizeOf(shell) === 0 && sizeOf(node) > 0 ? undefined : shell;
}

const NONE: ReadonlySet<Node> = new Set();

/** A copy of the sections and lists of `node` that shares its leaves, less what is `omitted`. */
export function shellOf<N extends Node>(node: N, omitted: ReadonlySet<Node> = NONE): N {
  if (node instanceof Leaf) return node;
  if (node instanceof List) {
    const items = node.items.flatMap((item) => remainderOf(item, omitted) ?? []);
    return Object.assign(new List(node.layer, items), node, { items });
  }
  const section = node.emptyCopy(node.layer);
  if (node.own && !omitted.has(node.own)) section.own = node.own;
  for (const [name, child] of node.children) {
    const kept = remainderOf(child, omitted);
    if (kept) section.set(name, kept);
  }
  return section as N;
}

/** Whether `text` is an encrypted value, of any version. */
export function isSealedText(text: string): boolean {
  return /^enc:v\d+:/.test(text);
}
