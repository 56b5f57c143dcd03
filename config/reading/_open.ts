// One text read as a list or a section: `a, b`, or JSON.
import { refuse } from "../../internal/refusal.ts";
import {
  DEFAULT_OPTIONS,
  json,
  type Options,
  prepare,
  splitText,
  string,
} from "../../value/siblings.ts";
import { ConfigError } from "../error.ts";
import { parseJson } from "../formats/_json.ts";
import { Layer, Leaf, type List, type Node, type Section } from "../tree/_layer.ts";

/** `[::1]:80,[::2]:80` was never meant as JSON, but `["a", "b"` was. */
const MEANT_AS_JSON = /^\s*\[\s*["'{]|^\s*\{\s*"/;

/** Whether a file's string is JSON text, even if a faulty one. */
export function isJsonText(text: string): boolean {
  if (!/^\s*[[{"]/.test(text)) return false;
  try {
    json.parse(text, DEFAULT_OPTIONS);
    return true;
  } catch {
    return MEANT_AS_JSON.test(text) || /^\s*\[\s*-?[\d.]+\s*,/.test(text);
  }
}

/** `text` is expanded already, so its parts are not expanded again. */
function layerWithin(leaf: Leaf, isText: boolean): Layer {
  const { name, limits } = leaf.layer;
  const layer = new Layer(name, isText ? "pieces" : "document", limits, { substitute: false });
  layer.within = leaf;
  return layer;
}

export function openObject(leaf: Leaf, text: string): Section {
  try {
    return parseJson(text, layerWithin(leaf, false)) as Section;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return refuse("is not valid JSON");
  }
}

export function openList(
  leaf: Leaf,
  text: string,
  options: Options,
  isText: boolean,
): readonly Node[] {
  const isJson = leaf.codec?.name === "json";
  if ((options.split || isJson) && /^\s*[[{]/.test(text)) {
    try {
      const node = parseJson(text, layerWithin(leaf, false))!;
      return (node as List).items ?? [node];
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      if (MEANT_AS_JSON.test(text)) refuse("is not valid JSON");
    }
  }
  if (!options.split || leaf.value !== undefined) return [leaf];
  const layer = layerWithin(leaf, isText);
  return splitText(prepare(text, options), options).map((item) => new Leaf(layer, item, string));
}
