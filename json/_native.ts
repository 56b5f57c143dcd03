// `JSON.parse`, with a guard for a fault in the V8 of Deno 2.9. It compares a key's escaped text with
// keys that it met before, so after `{"a":0,"\\":0}` it reads `{"a":0,"\n":0}` with the key `\`.
// A misread key always holds a backslash, and the rare value that has such a key is built again.
import { matchFrom } from "../internal/text.ts";
import { skipBlank, skipString } from "./_text.ts";
import type { JsonObject, JsonValue } from "./value.ts";

const TOKEN = /["[\]{}]|[\w.+-]+/g;

/** The value of `json`, or `undefined` if its syntax is wrong. */
export function parseNative(json: string): JsonValue | undefined {
  let value: JsonValue;
  try {
    value = JSON.parse(json);
  } catch {
    // The native message quotes the input, and differs between runtimes.
    return undefined;
  }
  return mayHaveEscapedKey(json) && hasBackslashKey(value) ? build(json) : value;
}

function mayHaveEscapedKey(json: string): boolean {
  for (let at = 0; (at = json.indexOf("\\", at)) >= 0;) {
    at = json.indexOf('"', at);
    if (json.charCodeAt(at - 1) === 0x5c) return true;
    if (json.charCodeAt(skipBlank(json, at + 1, false)) === 0x3a) return true;
  }
  return false;
}

function hasBackslashKey(root: JsonValue): boolean {
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    if (typeof node !== "object" || node === null) continue;
    if (Array.isArray(node)) {
      for (const item of node) if (typeof item === "object") pending.push(item);
      continue;
    }
    for (const key of Object.keys(node)) {
      if (key.includes("\\")) return true;
      if (typeof node[key] === "object") pending.push(node[key]);
    }
  }
  return false;
}

/** Builds the value of valid JSON, leaving only the scalars to the native parser. */
function build(json: string): JsonValue {
  const outer: JsonValue[][] = [];
  // An object is gathered as key, value, key, value.
  let items: JsonValue[] = [];
  for (let at = 0, match; (match = matchFrom(TOKEN, json, at));) {
    const [token] = match;
    at = token === '"' ? skipString(json, match.index + 1) : match.index + token.length;
    if (token === "[" || token === "{") {
      outer.push(items);
      items = [];
    } else if (token === "]" || token === "}") {
      const value = token === "]" ? items : toObject(items);
      items = outer.pop()!;
      items.push(value);
    } else {
      items.push(JSON.parse(json.slice(match.index, at)));
    }
  }
  return items[0] as JsonValue;
}

/** `Object.fromEntries` defines and does not assign, so `__proto__` stays an ordinary key. */
function toObject(items: JsonValue[]): JsonObject {
  const entries = Array.from({ length: items.length / 2 }, (_, n) => items.slice(2 * n, 2 * n + 2));
  return Object.fromEntries(entries);
}
