// What a read may notice about the value in hand: it is valid, but unlikely to be what was meant.
// Each message follows the key, and says the effect and the way to keep it.
import { levelOf } from "../../internal/secrecy/mod.ts";
import { ANY, type Blueprint, type Input, isBlank } from "../../value/siblings.ts";
import { isDataShape } from "../layers/_shapes.ts";
import { Leaf, List } from "../tree/_layer.ts";
import { isSealedText } from "../tree/_nodes.ts";
import type { Key, Text, Texts } from "./_key.ts";
import { optionsFor } from "./_resolve.ts";

export function mistakeInText(leaf: Leaf, own: Text): string | undefined {
  return stillEncrypted(leaf, own.text) ?? bareVariable(leaf);
}

function stillEncrypted({ layer, isLiteral, isSecret }: Leaf, text: string): string | undefined {
  if (!text.includes("enc:v") || !/enc:v\d+:[\w-]{8}/.test(text)) return undefined;
  const isDecrypted = isLiteral && isSecret;
  if (isDecrypted || layer.within || layer.options.substitute === false) return undefined;
  const remedy = isSealedText(text)
    ? "wrap its source in decryptSource"
    : "give the encrypted part a key of its own under decryptSource, and refer to that";
  return `holds encrypted text that is used as it is; ${remedy}, or keep it with substitute: false`;
}

/** `$NAME` without braces, in a `.env` file that sets `NAME`. */
function bareVariable({ layer, isLiteral, text }: Leaf): string | undefined {
  if (!layer.scope || isLiteral || !layer.substitutes) return undefined;
  const name = text!.match(/(?<=(?<![$\\])\$)[A-Za-z_]\w*/g)?.find((one) => layer.scope!.has(one));
  return name && `keeps $${name} as it is, though the file sets ${name}; ` +
      `write \${${name}} for its value, or single quotes for the text`;
}

/** `--deny a,b --deny c`: one flag is split at commas, but a repeated one is not. */
export function mistakeInList(key: Key, { shape }: Blueprint, texts: Texts): string | undefined {
  const { value } = key.cursor;
  if (!(value instanceof List) || !value.isRepeat) return undefined;
  if (shape.kind !== "scalar" || isDataShape(shape)) return undefined;
  const wouldSplit = value.items.some((item) => {
    const own = texts.textOf(item as Leaf, key);
    const { split, delimiters } = optionsFor(own, ANY, texts);
    return split && delimiters.some((mark) => own.text.includes(mark));
  });
  if (!wouldSplit) return undefined;
  return "is repeated, so a value with a comma stays one item; repeat the flag for each item, " +
    "or give one JSON list if the comma is a part of it";
}

export const BLANK_SECRET = "is a required secret, but blank, as in an example not filled in; " +
  "give it a value, or give its type a default if it may be empty";

/** `input` is the field at `key`. */
export function mistakeInField(key: Key, input: Input, texts: Texts): string | undefined {
  const { shape, parts } = key.type!;
  const { value } = key.cursor;
  const isRequiredText = !parts.fallback && shape.kind === "scalar" &&
    shape.codec.name === "string";
  if (!isRequiredText || !(value instanceof Leaf) || value.text === null) return undefined;
  const { text, isUntyped, fault } = texts.textOf(value, key);
  if (fault || !isUntyped || !isBlank(text)) return undefined;
  const isSecret = parts.isSecret || levelOf(undefined, input.clues()) !== undefined;
  return isSecret ? BLANK_SECRET : undefined;
}
