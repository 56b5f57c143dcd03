// JavaScript data as nodes: for objectSource, a source's own `load` or `parse`, and `set`.
import { isPlainObject, sortOf } from "../../internal/objects.ts";
import type { Path } from "../../internal/paths.ts";
import { Refusal } from "../../internal/refusal.ts";
import { Secret, showPath } from "../../internal/secrecy/mod.ts";
import {
  adopt,
  bool,
  type Codec,
  codecOf,
  DEFAULT_OPTIONS,
  format,
  infer,
  MultiValues,
  string,
  Value,
} from "../../value/siblings.ts";
import { type ConfigErrorKind, keyError } from "../error.ts";
import { type Layer, Leaf, List, type Node, Section } from "./_layer.ts";
import { forEachLeaf } from "./_nodes.ts";

function typedLeaf(layer: Layer, codec: Codec, value: unknown): Leaf {
  const leaf = new Leaf(layer, format(codec, value, DEFAULT_OPTIONS), codec);
  // As in a file, a source's `port: true` is no integer. What `set` writes converts as a Value does.
  if (codec !== string && (codec !== bool || layer.kind === "code")) leaf.value = value;
  return leaf;
}

/** `codec` is the type of every scalar in `data`; without it, each one's is inferred. */
export function nodeOf(data: unknown, layer: Layer, path: Path, codec?: Codec): Node {
  layer.meter.checkDepth(path.length);
  if (layer.kind !== "code") layer.meter.count(path.length);
  if (data instanceof Secret) {
    const node = nodeOf(data.reveal(), layer, path, codec);
    forEachLeaf(node, (leaf) => Object.assign(leaf, { isLiteral: true, isSecret: true }));
    return node;
  }
  if (data instanceof Value) {
    return nodeOf(data.getOr(data.type, undefined), layer, path, codec ?? codecOf(data.type));
  }
  if (data instanceof MultiValues) {
    return listOf(data.get(data.type), layer, path, codec ?? codecOf(data.type));
  }
  const isJson = codec?.name === "json";
  if (data === undefined || (data === null && !isJson)) return new Leaf(layer, null, codec);
  if (!isJson && (Array.isArray(data) || data instanceof Uint8Array || data instanceof Set)) {
    return listOf([...data], layer, path, codec);
  }
  if (!codec && isPlainObject(data)) {
    const section = new Section(layer);
    for (const [name, item] of Object.entries(data)) {
      if (item !== undefined) section.set(name, nodeOf(item, layer, [...path, name]));
    }
    return section;
  }
  return scalarOf(data, layer, path, codec);
}

function scalarOf(data: unknown, layer: Layer, path: Path, codec: Codec | undefined): Leaf {
  const fail = (kind: ConfigErrorKind, cause: string): never => {
    const origin = layer.kind === "code" ? undefined : { source: layer.name };
    throw keyError(kind, "set", showPath(path), cause, origin);
  };
  if (codec && !codec.holds(data)) fail("TypeMismatch", `${sortOf(data)} is no ${codec.name}`);
  const datum = codec ? { codec, value: data } : infer(data);
  if (!datum) return fail("TypeMismatch", `${sortOf(data)} is of no data type`);
  try {
    return typedLeaf(layer, datum.codec, adopt(datum.codec, datum.value));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return fail("ConversionError", `the value ${error.reason} (${datum.codec.name})`);
  }
}

function listOf(items: unknown[], layer: Layer, path: Path, codec: Codec | undefined): List {
  const list = new List(layer, items.map((item, at) => nodeOf(item, layer, [...path, at], codec)));
  list.codec = codec;
  return list;
}

/** Fills `layer` from an object. Nothing at all is an empty layer. */
export function readData(data: unknown, layer: Layer): void {
  if (data === undefined || data === null) return;
  // A module's namespace and `process.env` are no plain objects, but serve as well.
  const isObject = typeof data === "object" && !(Symbol.iterator in data) &&
    !(data instanceof Promise);
  if (!isObject && !(data instanceof Map)) {
    throw layer.error(`its top level is ${sortOf(data)}; it must be an object of keys and values`);
  }
  const object = data instanceof Map ? Object.fromEntries(data) : { ...data as object };
  layer.root = nodeOf(object, layer, []) as Section;
}
