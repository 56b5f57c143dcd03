// Working with the nodes of one layer.
import type { Path, Segment } from "../../internal/paths.ts";
import { string } from "../../value/siblings.ts";
import type { Origin } from "../error.ts";
import { type Fault, type Layer, Leaf, List, type Node, Section } from "./_layer.ts";
import { withoutFile } from "./_variables.ts";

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

/** Whether `node` is a variable that the `names` of its source lists. */
export function isListed(node: Node | undefined): boolean {
  return node instanceof Leaf && node.layer.variables?.listedKey(node.name ?? "") !== undefined;
}

/** The variable that `leaf` gives a value. For `PIN_FILE`, that is `PIN`. */
export function variableName({ name, isPointer }: Leaf): string | undefined {
  return isPointer ? withoutFile(name!) : name;
}

/** Whether `node` is under `name` only because it is the variable of that name, with no prefix. */
export function isAtOwnName(node: Node | undefined, name: string): node is Leaf {
  if (!(node instanceof Leaf) || !node.layer.isEnvironment) return false;
  if (node.layer.options.prefix !== undefined && !node.isSystem) return false;
  return variableName(node) === name && !isListed(node);
}

/** Whether the text of `leaf` may have a reference in it. */
export function mayRefer({ text, template }: Leaf): boolean {
  return template !== undefined || text?.includes("${") === true;
}

/** Each name that may be a reference in `leaf`. For `${A-b}`, that is both `A` and `A-b`. */
export function referencedNames(leaf: Leaf): string[] {
  if (!mayRefer(leaf) || leaf.isLiteral || !leaf.layer.substitutes) return [];
  const found = leaf.template?.matchAll(/(?<![$\\])\$(?:\{\s*)?((\w+)[\w.[\]-]*)/g) ??
    leaf.text!.matchAll(/(?<!\$)\$\{\s*((\w+)[\w.[\]-]*)/g);
  return [...new Set([...found].flatMap(([, whole, word]) => [whole!, word!]))];
}

/** A stand-in for `node` that fails every read. */
export function faultyLeaf(node: Node, fault: Fault): Leaf {
  const name = node instanceof Leaf ? node.name : undefined;
  return new Leaf(node.layer, "?", string, node.line).with({ name, fault });
}

export const isObjectText = (text: string): boolean => /^\s*\{/.test(text);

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

/** Whether `text` may hold what stands for a secret: ours, or that of sops, dotenvx or 1Password. */
export function maySeal(text: string): boolean {
  return /enc:v\d+:[\w-]{8}|ENC\[AES256_GCM,|encrypted:|op:\/\//.test(text);
}
