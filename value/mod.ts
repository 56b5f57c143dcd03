/**
 * Describes data with types, and converts it exactly or says what is wrong. The same types read
 * settings in `@keelson/kit/config` and replies in `@keelson/kit/json`.
 *
 * ```ts
 * import { t, Value, ValueError } from "@keelson/kit/value";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const Upload = { id: t.uint64, size: t.byteSize, token: t.secret(t.string) };
 * const upload = Value.from({ id: "9007199254740993", size: "1.5 kB", token: "abc" }).to(Upload);
 *
 * assertEquals([upload.id, upload.size], [9007199254740993n, 1500]);
 * assertEquals([upload.token.toString(), upload.token.reveal()], ["<redacted>", "abc"]);
 * assertThrows(() => Value.from(2.5).to(t.int), ValueError, "2.5 is not an integer");
 * ```
 *
 * Start with {@linkcode t}, which has every type. {@linkcode Value} converts data that you hold
 * already, and a {@linkcode Secret} keeps a value out of printouts. The module needs no permission,
 * and runs in browsers.
 *
 * Its page of the manual is `docs/value.md`.
 *
 * @module
 */

export type {
  JsonObject,
  JsonValue,
  StandardIssue,
  StandardResult,
  StandardSchema,
} from "../json/mod.ts";
export { MultiValues, type MultiValuesJson } from "./containers/multi_values.ts";
export { Value, type ValueJson } from "./containers/value.ts";
export { Decimal } from "./codecs/decimal.ts";
export { ValueError, type ValueErrorKind } from "./error.ts";
export { type DurationUnit, ENV_FRIENDLY, type ReadOptions } from "./options.ts";
export { Secret } from "../internal/secrecy/mod.ts";
export { t, type Types } from "./types/t.ts";
export type { DefaultOf, Infer, Schema, Type } from "./types/type.ts";
