// From the keys of etcd to a layer.
import { maskText } from "../../internal/secrecy/mod.ts";
import { loadError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { layerOfText } from "../formats/_formats.ts";
import type { Limits } from "../options.ts";
import { matchByName, textLeaf } from "../tree/_building.ts";
import { Layer } from "../tree/_layer.ts";
import { forEachValue } from "../tree/_nodes.ts";
import type { Entry, Snapshot } from "./_snapshot.ts";
import type { Target } from "./_target.ts";
import { bytesOfBinary } from "./_wire.ts";

/** An entry as text. */
interface Decoded {
  /** The key, less the prefix. */
  readonly name: string;
  readonly origin: string;
  /** `undefined` if the value is not UTF-8. */
  readonly text: string | undefined;
}

function textOf(binary: string, fatal: boolean): string {
  const isAscii = !/[\x80-\xff]/.test(binary);
  return isAscii ? binary : new TextDecoder("utf-8", { fatal }).decode(bytesOfBinary(binary));
}

function decode(entry: Entry, prefix: string): Decoded {
  const key = textOf(entry.key, false);
  const name = key.slice(prefix.length);
  let text: string | undefined;
  try {
    text = textOf(entry.value, true);
  } catch {
    // It matters only to a read that asks for it.
  }
  return { name, origin: maskText(key), text };
}

/** The keys below a prefix are named and read as the files in a folder are. */
function prefixLayer(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  const layer = new Layer(target.name, "folder", limits);
  const variables = matchByName(layer, "", "file");
  for (const entry of snapshot.entries()) {
    const { name, origin, text } = decode(entry, target.key);
    const isNamed = /[^-_./[\]]/.test(name);
    // Some tools mark a folder with an empty key.
    if (text === "" && (!isNamed || origin.endsWith("/"))) continue;
    if (!isNamed) {
      const remedy = 'delete it, or read it as a document with the option "key"';
      const reason = `it names no setting below the prefix; ${remedy}`;
      throw loadError("ParseError", { source: origin }, reason);
    }
    const node = textLeaf(layer, text ?? "?", 0, origin);
    if (target.isSecret) node.isSecret = true;
    if (text === undefined) node.fault = { kind: "ParseError", reason: "is not UTF-8 text" };
    variables.add(name, node);
  }
  return layer;
}

function documentLayer(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  const [entry] = snapshot.entries(); // a document is always required, so the load has found one
  const origin = maskText(target.key);
  const format = target.format!;
  const text = decodeFile(bytesOfBinary(entry!.value), origin);
  const layer = layerOfText(text, origin, { format }, limits);
  if (target.isSecret) {
    forEachValue(layer, (leaf) => leaf.isSecret = true);
    layer.scope?.forEach((leaf) => leaf.isSecret = true);
  }
  return layer;
}

export function layerOf(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  return (target.format ? documentLayer : prefixLayer)(snapshot, target, limits);
}
