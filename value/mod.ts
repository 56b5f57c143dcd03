/**
 * Data types, exact conversion between them, and secrets. It touches no runtime API, so it also
 * runs in a browser.
 *
 * ```ts
 * import { ENV_FRIENDLY, t, Value } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Value.from("9007199254740993").to(t.int64), 9007199254740993n);
 * assertEquals(Value.from("80, 443").to(t.list(t.uint16), ENV_FRIENDLY), [80, 443]);
 * ```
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
