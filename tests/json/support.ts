import { JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
import { assertEquals, assertThrows } from "@std/assert";

export const FENCE = "```";
export const plain = new LenientJsonDecoder();
export const lastWins = new LenientJsonDecoder({ duplicateKeys: "last" });
export const extractor = new LenientJsonDecoder({ extract: true });

export const fenced = (content, tag = "json") => `${FENCE}${tag}\n${content}\n${FENCE}`;

/** Asserts that `run` throws a `JsonDecodeError` of `kind` with these fields, and gives it. */
export function assertFails(run, kind, fields = {}) {
  const error = assertThrows(run, JsonDecodeError);
  const actual = Object.fromEntries(Object.keys(fields).map((name) => [name, error[name]]));
  assertEquals({ kind: error.kind, ...actual }, { kind, ...fields });
  return error;
}
