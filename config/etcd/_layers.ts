// From the keys of etcd to a layer.
import { maskText } from "../../internal/secrecy/mod.ts";
import { loadError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { readerOf } from "../formats/_formats.ts";
import { layerOfText } from "../formats/_text.ts";
import type { Limits } from "../options.ts";
import { matchByName, textLeaf } from "../tree/_building.ts";
import { Layer } from "../tree/_layer.ts";
import { forEachValue } from "../tree/_nodes.ts";
import type { Snapshot } from "./_snapshot.ts";
import type { Target } from "./_target.ts";
import { bytesOfBinary } from "./_wire.ts";

/** `undefined` if `fatal` is set, and the bytes are not UTF-8. */
function textOf(binary: string, { fatal }: { fatal: boolean }): string | undefined {
  if (!/[\x80-\xff]/.test(binary)) return binary;
  try {
    return new TextDecoder("utf-8", { fatal }).decode(bytesOfBinary(binary));
  } catch {
    return undefined;
  }
}

/** The keys below a prefix are named and read as the files in a folder are. */
function prefixLayer(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  const layer = new Layer(target.name, "folder", limits);
  const variables = matchByName(layer, "", "file");
  for (const [binaryKey, binaryValue] of snapshot.entries()) {
    const key = textOf(binaryKey, { fatal: false })!;
    const name = key.slice(target.key.length);
    const origin = maskText(key);
    const text = textOf(binaryValue, { fatal: true });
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
  const text = decodeFile(bytesOfBinary(entry![1]), origin);
  const options = { format: target.format! };
  const layer = layerOfText(readerOf(options), text, origin, options, limits);
  if (target.isSecret) {
    forEachValue(layer, (leaf) => leaf.isSecret = true);
    layer.scope?.forEach((leaf) => leaf.isSecret = true);
  }
  return layer;
}

export function layerOf(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  return (target.format ? documentLayer : prefixLayer)(snapshot, target, limits);
}
