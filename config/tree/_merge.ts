// The rule by which layers merge.
import { Leaf, List, type Node, Section } from "./_layer.ts";
import { isObjectText } from "./_nodes.ts";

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

const isBareKey = (node: Node): boolean => node instanceof Leaf && node.isBare && isNull(node);

/** YAML's `db:`, with its lines commented out, says nothing about a section or a list below. */
function withoutBareKeys(hits: readonly Node[]): readonly Node[] {
  return hits.filter((node, index) => {
    const below = isBareKey(node) && hits.find((other, at) => at > index && !isBareKey(other));
    if (!(below instanceof Leaf)) return !below;
    return !below.layer.rules.isText || !isObjectText(below.text ?? "");
  });
}

/** The text that only sections lie above. If it is a JSON object, it merges with them. */
export function textBelowSections(hits: readonly Node[]): Leaf | undefined {
  // JSON text that has been opened replaces the text below it, as one value replaces another.
  const first = withoutBareKeys(hits)
    .find((node) => !isPlainSection(node) || node.layer.within !== undefined);
  return first instanceof Leaf ? first : undefined;
}

/** Those of `all`, top layer first, that no higher layer hides. */
export function liveOf(all: readonly Node[]): readonly Node[] {
  if (all.length < 2 || all.every(isPlainSection)) return all;
  const hits = all.some(isBareKey) ? withoutBareKeys(all) : all;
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
