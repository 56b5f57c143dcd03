// What a read may notice about the value in hand: it is valid, but unlikely to be what was meant.
// Each message follows the key, and says the effect and the way to keep it.
import { levelOf } from "../../internal/secrecy/mod.ts";
import type { Blueprint, Input } from "../../value/siblings.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { Leaf } from "../tree/_layer.ts";
import { isSealedText } from "../tree/_nodes.ts";

export function mistakeInText(leaf: Leaf, text: string): string | undefined {
  const { layer, isLiteral, isSecret } = leaf;
  if (text.includes("enc:v") && /enc:v\d+:[\w-]{8}/.test(text)) {
    if (layer.within || (isLiteral && isSecret) || layer.options.substitute === false) {
      return undefined;
    }
    const remedy = isSealedText(text)
      ? "wrap its source in decryptSource"
      : "give the encrypted part a key of its own under decryptSource, and refer to that";
    return `holds encrypted text that is used as it is; ${remedy}, or keep it with substitute: false`;
  }
  if (!layer.scope || isLiteral || !layer.substitutes || !text.includes("$")) return undefined;
  const name = leaf.text!.match(/(?<=(?<![$\\])\$)[A-Za-z_]\w*/g)?.find((one) =>
    layer.scope!.has(one)
  );
  return name && `keeps $${name} as it is, though the file sets ${name}; ` +
      `write \${${name}} for its value, or single quotes for the text`;
}

export const BLANK_SECRET = "is a required secret, but blank, as in an example not filled in; " +
  "give it a value, or give its type a default if it may be empty";

/** Whether a required string would be read from a blank variable. */
export function isUnfilled({ value }: Cursor, { shape, parts }: Blueprint): boolean {
  return value instanceof Leaf && value.layer.rules.isText && value.text?.trim() === "" &&
    !parts.fallback && shape.kind === "scalar" && shape.codec.name === "string";
}

export function isKeptSecret(input: Input, { parts }: Blueprint): boolean {
  return parts.isSecret === true || levelOf(undefined, input.clues()) !== undefined;
}
