// The rule by which layers merge.
import { Leaf, List, type Node, Section } from "../tree/_layer.ts";

export const isNull = (node: Node): boolean => node instanceof Leaf && node.text === null;

/** Whether `upper` hides what a lower layer has at the same key. */
export function hides(upper: Node, lower: Node): boolean {
  if (upper instanceof Section) {
    return upper.replaces || (!upper.isImplied && !(lower instanceof Section));
  }
  if (upper instanceof List) {
    return !upper.appends || (lower instanceof Section && !lower.isImplied);
  }
  if (upper.text === null || !(lower instanceof Section)) return true;
  return upper.layer.rules.replacesSections || lower.isIndexed;
}

/** Adds what one layer has at a key: a node, and after a section its own value. */
export function pushHit(hits: Node[], node: Node | undefined): void {
  if (node === undefined) return;
  hits.push(node);
  if (node instanceof Section && node.own) hits.push(node.own);
}

/** Nodes of one sort hide, and are hidden, alike. */
export function mergeSort(node: Node): number {
  if (node instanceof Section) return +node.replaces + 2 * +node.isImplied + 4 * +node.isIndexed;
  if (node instanceof List) return 8 + +node.appends;
  return node.text === null ? 10 : 11 + +node.layer.rules.replacesSections;
}

/** Those of `hits`, top layer first, that no higher layer hides. */
export function liveOf(hits: readonly Node[]): readonly Node[] {
  if (hits.length < 2) return hits;
  // The highest of each sort stands for all of them.
  const highest: Node[] = [];
  let sorts = 0;
  return hits.filter((node) => {
    const isHidden = highest.some((upper) => upper.layer !== node.layer && hides(upper, node));
    const bit = 1 << mergeSort(node);
    if (!(sorts & bit)) highest.push(node);
    sorts |= bit;
    return !isHidden;
  });
}
