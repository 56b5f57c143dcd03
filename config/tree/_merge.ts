// The rule by which layers merge.
import { Leaf, List, type Node, Section } from "./_layer.ts";

/**
 * What a node is to the merge rule. A `section` was written as one. `parts` come from a longer key
 * that was split, as `db.host=x` gives `db`, and `items` from one such as `hosts[0]=x`.
 */
type Kind = "value" | "section" | "parts" | "items";

const EVERYTHING: readonly Kind[] = ["value", "section", "parts", "items"];

export const isNull = (node: Node): boolean => node instanceof Leaf && node.text === null;

/** Such sections only ever merge, and they are all that most keys with several layers have. */
const isPlainSection = (node: Node): boolean => node instanceof Section && !node.replaces;

function kindOf(node: Node): Kind {
  if (!(node instanceof Section)) return "value";
  if (!node.isImplied) return "section";
  return node.isIndexed ? "items" : "parts";
}

/** What `node` hides in the layers below it, at the same key. */
function hiddenBy(node: Node): readonly Kind[] {
  if (node instanceof Section) {
    if (node.replaces) return EVERYTHING;
    return node.isImplied ? [] : ["value"];
  }
  if (node instanceof List) return node.appends ? ["section"] : EVERYTHING;
  if (node.text === null || node.layer.rules.replacesSections) return EVERYTHING;
  return ["value", "items"];
}

/** Those of `hits`, top layer first, that no higher layer hides. */
export function liveOf(hits: readonly Node[]): readonly Node[] {
  if (hits.length < 2 || hits.every(isPlainSection)) return hits;
  const live: Node[] = [];
  const hidden = new Set<Kind>();
  // One layer can have several nodes at a key, and they do not hide each other.
  let layerStart = 0;
  hits.forEach((node, index) => {
    if (node.layer !== hits[layerStart]!.layer) {
      for (; layerStart < index; layerStart++) {
        for (const kind of hiddenBy(hits[layerStart]!)) hidden.add(kind);
      }
    }
    if (!hidden.has(kindOf(node))) live.push(node);
  });
  return live;
}

/** Adds what one layer has at a key: a node, and after a section its own value. */
export function pushHit(hits: Node[], node: Node | undefined): Node[] {
  if (node === undefined) return hits;
  hits.push(node);
  if (node instanceof Section && node.own) hits.push(node.own);
  return hits;
}
