// `JSON.parse`, with a guard for a fault in the V8 of Deno 2.9. It compares a key's escaped text with
// keys that it met before, so after `{"a":0,"\\":0}` it reads `{"a":0,"\n":0}` with the key `\`.
// A misread key always holds a backslash, and the rare value that has such a key is built again.
import { build } from "./_build.ts";
import { STRICT } from "./_grammar.ts";
import { isUnsafe } from "./_numbers.ts";
import { BACKSLASH, skipBlank } from "./_text.ts";
import type { JsonObject, JsonValue } from "./value.ts";

/** What the decoder must know about a parsed value, all from one walk through it. */
export interface Survey {
  /** Holds the value, so that a number at the top level has a parent too. */
  readonly top: [JsonValue];
  /** The parent and the key of each number beyond the safe range. */
  readonly unsafe: [JsonObject, string | number][];
  /** The number of keys, at any depth. */
  keys: number;
  hasBackslashKey: boolean;
}

/** Parses `json`. Gives `undefined` if its syntax is wrong. */
export function parseNative(json: string): Survey | undefined {
  let value: JsonValue;
  try {
    value = JSON.parse(json);
  } catch {
    // The native message quotes the input, and differs between runtimes.
    return undefined;
  }
  const found = survey(value, mayHaveEscapedKey(json));
  return found.hasBackslashKey ? survey(build(json, STRICT, Number)!) : found;
}

function mayHaveEscapedKey(json: string): boolean {
  for (let at = 0; (at = json.indexOf("\\", at)) >= 0;) {
    at = json.indexOf('"', at);
    if (json.charCodeAt(at - 1) === BACKSLASH) return true;
    if (json.charCodeAt(skipBlank(json, at + 1, false)) === 0x3a) return true;
  }
  return false;
}

/** Walks without recursion, since a value may have any depth. */
export function survey(value: JsonValue, seeksBackslash = false): Survey {
  const found: Survey = { top: [value], unsafe: [], keys: 0, hasBackslashKey: false };
  const pending: (JsonValue[] | JsonObject)[] = [found.top];
  const visit = (parent: JsonValue[] | JsonObject, key: string | number, item: JsonValue): void => {
    if (typeof item === "object" && item !== null) pending.push(item);
    else if (isUnsafe(item)) found.unsafe.push([parent as JsonObject, key]);
  };
  for (let node; (node = pending.pop());) {
    if (Array.isArray(node)) {
      for (let index = 0; index < node.length; index++) visit(node, index, node[index]!);
      continue;
    }
    // Engines make this pair nearly free, unlike `Object.keys` or `Object.hasOwn`.
    for (const key in node) {
      if (!Object.prototype.hasOwnProperty.call(node, key)) continue;
      found.keys++;
      if (seeksBackslash && key.includes("\\")) found.hasBackslashKey = true;
      visit(node, key, node[key]!);
    }
  }
  return found;
}
