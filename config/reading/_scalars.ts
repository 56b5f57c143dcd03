// The one value of a key, as its text or converted, and the problem if it cannot be had.
import {
  adopt,
  ANY,
  type Codec,
  convert,
  FAILED,
  type Failed,
  prepare,
  type Shape,
  string,
} from "../../value/siblings.ts";
import { isDataShape } from "../tree/_shapes.ts";
import { type Fault, type Leaf, List, type Node } from "../tree/_layer.ts";
import { nativeOf, nativeType, numberText } from "../tree/_native.ts";
import type { Text } from "./_key.ts";
import { isJsonText } from "../layers/_open.ts";
import { parsedValue, parsesValues } from "./_parsing.ts";
import type { KeyInput } from "./_reading.ts";
import { optionsFor } from "./_resolve.ts";
import { sealFault } from "./_sealed.ts";
import { hashInSecret } from "./_suspects.ts";

/** Records that the value of `input` cannot be had at all, because of `node`. */
export function broken(input: KeyInput, fault: Fault, node: Node): Failed {
  const problem = { kind: "ConversionError", input, reason: fault.reason } as const;
  input.reading.report({ ...problem, isBroken: true, fault: { ...fault, node } }, input.key);
  return FAILED;
}

/** The text of `leaf`, for a type that takes it. */
export function readText(input: KeyInput, leaf: Leaf): Text | Failed {
  const own = input.reading.textOf(leaf, input.key);
  const fault = own.fault ?? sealFault(leaf, own, input);
  if (fault) return broken(input, fault, leaf);
  const mistake = hashInSecret(leaf, own, input);
  if (mistake) input.warn(mistake);
  return own;
}

/** Whether a flag with nothing after it is a value for `codec`. */
function takesSwitch({ family, name, schema }: Codec): boolean {
  return family === "bool" || name === "json" || /(?:^|,)true(?:,|$)/.test(String(schema.enum));
}

const EMPTY_SECRET: Fault = {
  kind: "ConversionError",
  reason: 'is an empty secret; give it a value, or give its type .default("") if it may be empty',
};

/** `--deny a,b --deny c`: one flag is split at commas, so `a,b` may be one item or two. */
export function repeatFault({ key, reading }: KeyInput, item: Shape): Fault | undefined {
  const { value } = key.cursor;
  if (!(value instanceof List) || !value.isRepeat) return undefined;
  if (item.kind !== "scalar" || isDataShape(item)) return undefined;
  const wouldSplit = value.items.some((one) => {
    const own = reading.textOf(one as Leaf, key);
    const { split, delimiters } = optionsFor(own, ANY, reading);
    return split && delimiters.some((mark) => own.text.includes(mark));
  });
  const reason = "is repeated, and one of its values has a comma; repeat the flag for each item, " +
    "or give one JSON list if the comma is a part of an item";
  return wouldSplit ? { kind: "ConversionError", reason } : undefined;
}

/** Throws a `Refusal` if `leaf` does not convert. */
export function readAs<T>(input: KeyInput, leaf: Leaf, codec: Codec<T>): T | Failed {
  const own = readText(input, leaf);
  if (own === FAILED) return FAILED;
  const { text, isUntyped } = own;
  const shape = { kind: "scalar", codec } as const;
  if (leaf.isBare && text === "true" && !takesSwitch(codec)) {
    return broken(input, { kind: "ConversionError", reason: "needs a value" }, leaf);
  }
  const parts = input.key.type?.parts;
  if (text === "" && codec === string && parts?.isSecret && !parts.fallback) {
    return broken(input, EMPTY_SECRET, leaf);
  }
  const excess = isDataShape(shape) && input.reading.opener.count(leaf, text);
  if (excess) return broken(input, excess, leaf);
  if (codec.name === "json" && parsesValues(leaf, own)) return adopt(codec, parsedValue(text) as T);
  // A file's `note: hello` is JSON data, not JSON text, and so is `note: "[draft] hi"`.
  if (codec.name === "json" && !isUntyped && !isJsonText(text)) {
    return adopt(codec, input.raw() as T);
  }
  const options = optionsFor(own, shape, input.reading);
  if (leaf.value !== undefined) return convert(leaf.value, leaf.codec!, codec, options);
  const spelled = codec.family === "float" ? numberText(leaf, text) : text;
  return codec.parse(prepare(spelled, options), options);
}

/** How a read with no type takes the scalars that it meets. */
export interface NativeOptions {
  /** Other libraries know no Temporal, but can all read a date's text. */
  readonly datesAsText?: boolean;
  /** A source's `parseValues` counts. It does not for a validator, which has types of its own. */
  readonly parses?: boolean;
}

/** The scalar of `input` as its format's own type, with its references expanded. */
export function readNative(input: KeyInput, { datesAsText, parses }: NativeOptions = {}): unknown {
  const leaf = input.key.cursor.value as Leaf;
  if (leaf.text === null) return null;
  const own = readText(input, leaf);
  if (own === FAILED) return FAILED;
  if (parses && parsesValues(leaf, own)) {
    const excess = input.reading.opener.count(leaf, own.text);
    return excess ? broken(input, excess, leaf) : parsedValue(own.text);
  }
  const codec = nativeType(leaf);
  const staysText = datesAsText && !codec.family && leaf.value === undefined;
  try {
    return codec === string || staysText ? own.text : nativeOf(leaf).value;
  } catch (error) {
    return input.refused(error, codec.name);
  }
}
