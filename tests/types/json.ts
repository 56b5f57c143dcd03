// Checked by the compiler, and never run: each way to decode gives the type that a user expects.
import { z } from "zod";
import { encodeJson, type JsonValue, LenientJsonDecoder } from "@keelson/kit/json";
import { type Decimal, t } from "@keelson/kit/value";

type Equal<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? never : true) : never;

const decoder = new LenientJsonDecoder({
  extract: true,
  relaxed: true,
  coerce: true,
  backslashes: "latex",
  duplicateKeys: "error",
  unknownKeys: "error",
  reasoningTags: ["plan", ["[PLAN]", "[/PLAN]"]],
});

const values = decoder.decodeAll("");
const prices = decoder.decodeAll("", t.bigDecimal);
const lengths = decoder.decodeAll("", z.string().transform((text) => text.length));
const text = encodeJson(prices, { indent: 2 });

export const proofs: [
  Equal<typeof values, JsonValue[]>,
  Equal<typeof prices, Decimal[]>,
  Equal<typeof lengths, number[]>,
  Equal<typeof text, string>,
  Equal<typeof decoder.options.maxLength, number>,
] = [true, true, true, true, true];

// @ts-expect-error: only a schema can promise a type.
export const unproved: number[] = decoder.decodeAll("");
// @ts-expect-error: there are two choices.
new LenientJsonDecoder({ duplicateKeys: "first" });
// @ts-expect-error: there are three choices.
new LenientJsonDecoder({ backslashes: "keep" });
// @ts-expect-error: a pair has two markers.
new LenientJsonDecoder({ reasoningTags: [["[PLAN]"]] });
// @ts-expect-error: a decoder has nobody to warn.
new LenientJsonDecoder({ unknownKeys: "warn" });
