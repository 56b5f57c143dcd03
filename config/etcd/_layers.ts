// From the keys of etcd to a layer.
import { maskText } from "../../internal/secrecy/mod.ts";
import { loadError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { layerOfText } from "../formats/_formats.ts";
import type { Limits } from "../options.ts";
import { Layer } from "../tree/_layer.ts";
import { forEachValue } from "../tree/_nodes.ts";
import { type Named, Variables } from "../tree/_variables.ts";
import type { Entry, Snapshot } from "./_snapshot.ts";
import type { Target } from "./_target.ts";
import { bytesOfBinary } from "./_wire.ts";

/** An entry as text, and its key as words. */
interface Decoded {
  /** `undefined` if the key has no word after the prefix. */
  readonly named: Named | undefined;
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
  return {
    named: new Variables("", "file", {}, () => {}).parse(name, undefined),
    origin: maskText(key),
    text,
  };
}

/** The keys below a prefix are named and read as the files in a folder are. */
function prefixLayer(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  const layer = new Layer(target.name, "folder", limits);
  const variables = layer.matchNames("", "file");
  for (const entry of snapshot.entries()) {
    const { named, origin, text } = (entry.decoded ??= decode(entry, target.key)) as Decoded;
    // Some tools mark a folder with an empty key.
    if (text === "" && (!named || origin.endsWith("/"))) continue;
    if (!named) {
      const remedy = 'delete it, or read it as a document with the option "key"';
      const reason = `it names no setting below the prefix; ${remedy}`;
      throw loadError("ParseError", { source: origin }, reason);
    }
    const node = layer.text(text ?? "?", 0, origin);
    if (target.isSecret) layer.conceal(node);
    if (text === undefined) node.fault = { kind: "ParseError", reason: "is not UTF-8 text" };
    const { name, words, levels, folded, key } = named;
    variables.checkLength(words.length, node);
    variables.all.set(name, { name, node, words, levels, folded, key });
  }
  return layer;
}

function documentLayer(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  const [entry] = snapshot.entries();
  if (!entry) throw loadError("IoError", { source: target.name }, "the key does not exist");
  const origin = maskText(target.key);
  const format = target.format!;
  const text = decodeFile(bytesOfBinary(entry.value), origin, {
    orLatin1: format === "properties",
  });
  const layer = layerOfText(text, origin, { format }, limits);
  if (target.isSecret) {
    forEachValue(layer, (leaf) => layer.conceal(leaf));
    layer.scope?.forEach((leaf) => layer.conceal(leaf));
  }
  return layer;
}

export function layerOf(snapshot: Snapshot, target: Target, limits: Limits): Layer {
  return (target.format ? documentLayer : prefixLayer)(snapshot, target, limits);
}
