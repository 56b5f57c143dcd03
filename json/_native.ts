// `JSON.parse`, with a guard for a fault in the V8 of Deno 2.9. It compares a key's escaped text with
// keys that it met before, so after `{"a":0,"\\":0}` it reads `{"a":0,"\n":0}` with the key `\`.
// A misread key always holds a backslash, and the rare value that has such a key is built again.
import { build } from "./_build.ts";
import { STRICT } from "./_grammar.ts";
import { skipBlank } from "./_text.ts";
import type { JsonValue } from "./value.ts";

/** The value of `json`, or `undefined` if its syntax is wrong. */
export function parseNative(json: string): JsonValue | undefined {
  let value: JsonValue;
  try {
    value = JSON.parse(json);
  } catch {
    // The native message quotes the input, and differs between runtimes.
    return undefined;
  }
  return mayHaveEscapedKey(json) && hasBackslashKey(value) ? build(json, STRICT, Number) : value;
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
