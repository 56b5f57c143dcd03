// `parseValues`: where no type says how to read a variable, text that is JSON is that value.
import { Refusal } from "../../internal/refusal.ts";
import { DEFAULT_OPTIONS, json } from "../../value/siblings.ts";
import { Leaf } from "../tree/_layer.ts";
import type { Key, Text, Texts } from "./_key.ts";
import { openSection } from "./_resolve.ts";

/** Whether `own`, the text of `leaf`, is all or an item of a variable whose source has the option. */
export function parsesValues(leaf: Leaf, own: Text): boolean {
  const { layer } = own.source ?? leaf;
  const variable = layer.kind === "pieces" ? layer.within! : leaf;
  return Boolean(layer.options.parseValues || variable.layer.options.parseValues);
}

/** `key` with such a variable's JSON object opened, so that it merges with other layers' keys there. */
export function mergedKey(key: Key, texts: Texts): Key {
  const { valueToOpen: value, hasSections } = key.cursor;
  if (!hasSections || !(value instanceof Leaf) || value.text === null) return key;
  return parsesValues(value, texts.textOf(value, key)) ? openSection(key, texts).key : key;
}

/** The value that `text` is in JSON, or else the text. */
export function parsedValue(text: string): unknown {
  try {
    return json.parse(text, DEFAULT_OPTIONS);
  } catch (error) {
    if (error instanceof Refusal) return text;
    throw error;
  }
}
