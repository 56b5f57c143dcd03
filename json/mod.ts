/**
 * Decodes JSON from language models and other programs: lenient about the wrapping, never about
 * the content. It adds no quote, comma or bracket, so text that was cut off is an error, and it
 * keeps numbers exact, on the way in and on the way out.
 *
 * ```ts
 * import { decodeJson, JsonDecodeError } from "@keelson/kit/json";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(decodeJson('~~~json\n{"amount": 120}\n~~~'), { amount: 120 });
 *
 * const error = assertThrows(() => decodeJson('{"amount": 12'), JsonDecodeError);
 * assertEquals([error.kind, error.truncated], ["InvalidJson", true]);
 * ```
 *
 * @module
 */
export { decodeJson, type JsonInput, LenientJsonDecoder } from "./decoder.ts";
export { encodeJson, type JsonEncodeOptions } from "./encode.ts";
export { JsonDecodeError, type JsonDecodeErrorKind, type JsonIssue } from "./error.ts";
export type { JsonDecodeOptions } from "./options.ts";
export type { StandardIssue, StandardResult, StandardSchema } from "./standard_schema.ts";
export type { JsonKind, JsonObject, JsonValue } from "./value.ts";
