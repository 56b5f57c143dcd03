// A scalar as its format's own type, for `getStrict`, `toObject` and `property`.
import { copy } from "../../internal/objects.ts";
import {
  bigInteger,
  bool,
  type Codec,
  type Datum,
  DEFAULT_OPTIONS,
  float64,
  int,
  string,
} from "../../value/siblings.ts";
import type { Leaf } from "./_layer.ts";

const YAML_NOT_FINITE = /^(?:[+-]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

/** YAML 1.2's core schema. A commit hash such as `12e4567` is text, since no float can hold it. */
function yamlType(text: string): Codec {
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return bool;
  if (/^(?:[+-]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/.test(text)) return int;
  if (YAML_NOT_FINITE.test(text)) return float64;
  const isFloat = /^[+-]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][+-]?\d{1,3})?$/.test(text);
  return isFloat && Number.isFinite(Number(text)) ? float64 : string;
}

/** `text`, with YAML's `.inf` and `.nan` in the spelling that conversions know. */
export function numberText(leaf: Leaf, text: string): string {
  const mayBeYaml = leaf.codec === undefined || leaf.codec === float64;
  return mayBeYaml && YAML_NOT_FINITE.test(text) ? text.replace(".", "") : text;
}

export function nativeType(leaf: Leaf): Codec {
  return leaf.codec ?? yamlType(leaf.text!);
}

/** Throws a `Refusal` for a number that no type can hold. */
export function nativeOf(leaf: Leaf): Datum {
  const codec = nativeType(leaf);
  if (leaf.value !== undefined) return { codec, value: copy(leaf.value) };
  if (codec === string) return { codec, value: leaf.text };
  if (codec === int) {
    const value = bigInteger.parse(leaf.text!, DEFAULT_OPTIONS);
    const number = Number(value);
    return Number.isSafeInteger(number) ? { codec, value: number } : { codec: bigInteger, value };
  }
  // TOML says to cut a time that is finer than the type.
  const text = codec.family
    ? numberText(leaf, leaf.text!)
    : leaf.text!.replace(/(\.\d{9})\d+/, "$1");
  return { codec, value: codec.parse(text, DEFAULT_OPTIONS) };
}
