import type { Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { string } from "../../value/siblings.ts";
import { keyError } from "../error.ts";
import type { Layer, Leaf } from "../tree/_layer.ts";
import { forEachLeaf, isSealedText, originOf } from "../tree/_nodes.ts";
import { decrypt } from "./encryption.ts";

/** Decrypts the values of a layer that has just been loaded. */
export function openLayer(layer: Layer, keys: readonly Uint8Array[]): Layer {
  const opened = new Set<Leaf>();
  const open = (leaf: Leaf, path: Path): void => {
    const { text, earlier } = leaf;
    if (earlier) open(earlier, path);
    if (opened.has(leaf) || !text?.includes("enc:v")) return;
    const plainOf = (sealed: string): string => {
      const plain = decrypt(sealed, keys);
      if (typeof plain === "string") return plain;
      throw keyError(plain.kind, "decrypt", showPath(path), plain.reason, originOf(leaf));
    };
    if (isSealedText(text)) {
      Object.assign(leaf, { text: plainOf(text), codec: string, isLiteral: true });
    } else if (/^\s*[[{]/.test(text)) {
      // Inside JSON text, an escape keeps a `${` from being expanded.
      leaf.text = text.replace(
        /"(enc:v1:[\w-]+)"/g,
        (_, sealed) => JSON.stringify(plainOf(sealed)).replaceAll("${", "$\\u007b"),
      );
    }
    if (leaf.text !== text) leaf.isSecret = true;
    opened.add(leaf);
  };

  const { root, variables, scope, hooks } = layer;
  forEachLeaf(root, open);
  for (const variable of variables?.all.values() ?? []) {
    forEachLeaf(variable.node, open, [...variable.key ?? variables!.ownPath(variable)]);
  }
  scope?.forEach((leaf, name) => open(leaf, [name]));
  const ask = variables?.ask;
  if (ask) {
    variables.ask = (name) => {
      const node = ask(name);
      if (node) forEachLeaf(node, open, [name]);
      return node;
    };
  }
  hooks.decrypt = (text) => decrypt(text, keys);
  return layer;
}
