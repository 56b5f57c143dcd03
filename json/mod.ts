/**
 * Turns a language model's reply, or another program's output, into typed data. It finds the JSON
 * among fences, prose and reasoning, and keeps numbers exact. It never repairs the JSON itself, so
 * a reply that is cut off or in doubt is an error, with a message that you can send back.
 *
 * ```ts
 * import { JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
 * import { t } from "@keelson/kit/value";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const Order = t.object({ id: t.int64 }); // or a schema from Zod, Valibot or ArkType
 * const decoder = new LenientJsonDecoder({ extract: true });
 *
 * const order = decoder.decode('Here it is: {"id": 9007199254740993}. More?', Order);
 * assertEquals(order.id, 9007199254740993n);
 *
 * const error = assertThrows(() => decoder.decode('Here it is: {"id": 90', Order), JsonDecodeError);
 * assertEquals([error.kind, error.truncated], ["InvalidJson", true]);
 * ```
 *
 * Start with {@linkcode LenientJsonDecoder}, or with {@linkcode decodeJson} for the default options.
 * {@linkcode encodeJson} writes big integers and decimals back with every digit. Streams are not
 * read. The module needs no permission, and runs in browsers.
 *
 * Its page of the manual is `docs/json.md`.
 *
 * @module
 */
export { decodeJson, type JsonInput, LenientJsonDecoder } from "./decoder.ts";
export { encodeJson, type JsonEncodeOptions } from "./encode.ts";
export { JsonDecodeError, type JsonDecodeErrorKind, type JsonIssue } from "./error.ts";
export type { JsonDecodeOptions } from "./options.ts";
export type { StandardIssue, StandardResult, StandardSchema } from "./standard_schema.ts";
export type { JsonKind, JsonObject, JsonValue } from "./value.ts";
