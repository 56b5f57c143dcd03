// The one value of a key, as its text or converted, and the problem if it cannot be had.
import {
  adopt,
  type Codec,
  convert,
  FAILED,
  type Failed,
  type Input,
  prepare,
  string,
} from "../../value/siblings.ts";
import { isDataShape } from "../layers/_shapes.ts";
import type { Fault, Leaf, Node } from "../tree/_layer.ts";
import { nativeOf, nativeType, numberText } from "../tree/_native.ts";
import type { Key, Text } from "./_key.ts";
import { isJsonText } from "../layers/_open.ts";
import type { Reading } from "./_reading.ts";
import { optionsFor } from "./_resolve.ts";
import { mistakeInText } from "./_suspects.ts";

/** A key during a read, as the input of a type. */
export interface KeyInput extends Input {
  readonly key: Key;
  readonly reading: Reading;
}

/** Records that the value of `input` cannot be had at all, because of `node`. */
export function broken(input: KeyInput, fault: Fault, node: Node): Failed {
  const problem = { kind: "ConversionError", input, reason: fault.reason } as const;
  input.reading.report({ ...problem, isBroken: true, fault: { ...fault, node } }, input.key);
  return FAILED;
}

/** The text of `leaf`, for a type that takes it. */
export function readText(input: KeyInput, leaf: Leaf): Text | Failed {
  const own = input.reading.textOf(leaf, input.key);
  if (own.fault) return broken(input, own.fault, leaf);
  // With `substitute: false`, every text is meant as it stands.
  const mistake = input.reading.substitutes && mistakeInText(leaf, own);
  if (mistake) input.warn(mistake);
  return own;
}

/** Whether a flag with nothing after it is a value for `codec`. */
function takesSwitch({ family, name, schema }: Codec): boolean {
  return family === "bool" || name === "json" || /(?:^|,)true(?:,|$)/.test(String(schema.enum));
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
  const excess = isDataShape(shape) && input.reading.opener.count(leaf, text);
  if (excess) return broken(input, excess, leaf);
  // A file's `note: hello` is JSON data, not JSON text, and so is `note: "[draft] hi"`.
  if (codec.name === "json" && !isUntyped && !isJsonText(text)) {
    return adopt(codec, input.raw() as T);
  }
  const options = optionsFor(own, shape, input.reading);
  if (leaf.value !== undefined) return convert(leaf.value, leaf.codec!, codec, options);
  const spelled = codec.family === "float" ? numberText(leaf, text) : text;
  return codec.parse(prepare(spelled, options), options);
}

/** The scalar of `input` as its format's own type, with its references expanded. */
export function readNative(input: KeyInput, { datesAsText = false } = {}): unknown {
  const leaf = input.key.cursor.value as Leaf;
  if (leaf.text === null) return null;
  const own = readText(input, leaf);
  if (own === FAILED) return FAILED;
  const codec = nativeType(leaf);
  const staysText = datesAsText && !codec.family && leaf.value === undefined;
  try {
    return codec === string || staysText ? own.text : nativeOf(leaf).value;
  } catch (error) {
    return input.refused(error, codec.name);
  }
}
