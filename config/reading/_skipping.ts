// `skipUnset` and `skipBlank`: values that count as never written, for a read of any type.
import { Cursor } from "../tree/_cursor.ts";
import type { Layer, Leaf, Node } from "../tree/_layer.ts";
import { forEachLeaf, shellOf } from "../tree/_nodes.ts";
import { isSkippedBlank } from "../variables/_blanks.ts";
import type { Key, Texts } from "./_key.ts";

const skips = ({ options }: Layer): boolean => Boolean(options.skipUnset || options.skipBlank);

export function isSkipped(leaf: Leaf, key: Key, texts: Texts): boolean {
  if (!skips(leaf.layer) || leaf.text === null) return false;
  const { text, fault } = texts.textOf(leaf, key);
  if (!fault) return isSkippedBlank(leaf, text);
  return leaf.layer.options.skipUnset === true && fault.isUnset === true;
}

/**
 * The top of a view without the values that are skipped at or below `within`, and without the lists
 * and sections that hold nothing else.
 */
export function withoutSkipped(top: Key, within: Cursor, texts: Texts): Key {
  const skipped = new Set<Node>();
  for (const hit of within.hits.filter(({ layer }) => skips(layer))) {
    forEachLeaf(hit, (leaf, path) => {
      if (isSkipped(leaf, { ...top, name: path.at(-1) }, texts)) skipped.add(leaf);
    });
  }
  if (skipped.size === 0) return top;
  const hits = top.cursor.hits.map((root) => skips(root.layer) ? shellOf(root, skipped) : root);
  return { ...top, cursor: new Cursor(hits) };
}
