import type { Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { string } from "../../value/siblings.ts";
import { keyError } from "../error.ts";
import type { Fault, Layer, Leaf } from "../tree/_layer.ts";
import { forEachLeaf, isSealedText, originOf } from "../tree/_nodes.ts";
import { findKeys, howToGiveKey } from "./_keys.ts";
import { decrypt } from "./encryption.ts";

const SEALED_IN_JSON = /"(enc:v1:[\w-]+)"/g;

const noKey = (lead: string): Fault => ({
  kind: "ConversionError",
  reason: `${lead}there is no key; ${howToGiveKey()}`,
});

/** Decrypts the layers of one load. With no `given` key, the first encrypted value looks for one. */
export function openLayers(layers: readonly Layer[], given: readonly Uint8Array[]): Layer[] {
  let keys = given.length > 0 ? given : undefined;
  return layers.map((layer) => openLayer(layer, () => keys ??= findKeys()));
}

function openLayer(layer: Layer, keys: () => readonly Uint8Array[]): Layer {
  const opened = new Set<Leaf>();
  const open = (leaf: Leaf, path: Path): void => {
    const { text, earlier } = leaf;
    if (earlier) open(earlier, path);
    if (opened.has(leaf) || !text?.includes("enc:v")) return;
    const plainOf = (sealed: string): string => {
      const plain = decrypt(sealed, keys());
      if (typeof plain === "string") return plain;
      throw keyError(plain.kind, "decrypt", showPath(path), plain.reason, originOf(leaf));
    };
    const isWhole = isSealedText(text);
    if (!isWhole && !(/^\s*[[{]/.test(text) && text.search(SEALED_IN_JSON) >= 0)) return;
    // A build that lacks the key can still read the other values.
    if (keys().length === 0) leaf.fault = noKey("is encrypted, and ");
    else if (isWhole) {
      Object.assign(leaf, { text: plainOf(text), codec: string, isLiteral: true });
    } else {
      // Inside JSON text, an escape keeps a `$` from being expanded.
      const inJson = (_: string, sealed: string): string =>
        JSON.stringify(plainOf(sealed)).replaceAll("$", "\\u0024");
      leaf.text = text.replace(SEALED_IN_JSON, inJson);
      leaf.template = leaf.template
        ?.replace(SEALED_IN_JSON, (all, sealed) => inJson(all, sealed).replaceAll("\\", "\\\\"));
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
  hooks.decrypt = (text) => keys().length > 0 ? decrypt(text, keys()) : noKey("");
  return layer;
}
