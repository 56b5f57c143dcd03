import { decode } from "./_decode.ts";
import { checkSchema, validate, validateItems } from "./_validate.ts";
import { type DecodeRules, type JsonDecodeOptions, resolveOptions } from "./options.ts";
import type { StandardSchema } from "./standard_schema.ts";
import type { JsonObject, JsonValue } from "./value.ts";

/** Text, or its UTF-8 bytes. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/**
 * Decodes JSON in spite of its wrapping, and never repairs its content. A decoder keeps no state
 * between calls. Bad input throws a {@linkcode JsonDecodeError}.
 *
 * @example
 * ```ts
 * import { LenientJsonDecoder } from "@keelson/kit/json";
 * import { assertEquals } from "@std/assert";
 *
 * const decoder = new LenientJsonDecoder({ extract: true });
 * assertEquals(decoder.decodeObject('[warn] slow (2s)\n{"ok":true}\ndone'), { ok: true });
 * ```
 */
export class LenientJsonDecoder {
  readonly #settings: DecodeRules;

  /** Creates a decoder. An unknown or ill-typed option throws a `TypeError`. */
  constructor(options: JsonDecodeOptions = {}) {
    this.#settings = resolveOptions(options);
  }

  /** The options in force, defaults included. Frozen. */
  get options(): Readonly<Required<JsonDecodeOptions>> {
    return this.#settings;
  }

  /** Decodes any JSON value. */
  decodeValue(input: JsonInput): JsonValue {
    return decode(input, this.#settings, {}) as JsonValue;
  }

  /** Decodes a value and gives what `schema` makes of it. */
  decode<T>(input: JsonInput, schema: StandardSchema<T>): T {
    checkSchema(schema);
    return decode(input, this.#settings, { validate: (value) => validate(value, schema) }) as T;
  }

  /** Decodes a value whose top level must be an object, and gives what `schema` makes of it. */
  decodeObject<T = JsonObject>(input: JsonInput, schema?: StandardSchema<T>): NoInfer<T> {
    if (schema !== undefined) checkSchema(schema);
    return decode(input, this.#settings, {
      topLevel: "object",
      validate: schema && ((value) => validate(value, schema)),
    }) as T;
  }

  /** Decodes a value whose top level must be an array. Every item must fit `itemSchema`. */
  decodeArray<T = JsonValue>(input: JsonInput, itemSchema?: StandardSchema<T>): NoInfer<T>[] {
    if (itemSchema !== undefined) checkSchema(itemSchema);
    return decode(input, this.#settings, {
      topLevel: "array",
      validate: itemSchema && ((items) => validateItems(items as JsonValue[], itemSchema)),
    }) as T[];
  }
}

const defaultDecoder = /* @__PURE__ */ new LenientJsonDecoder();

/**
 * Decodes with the default options, and gives what `schema` makes of the value if there is one.
 *
 * @example
 * ```ts
 * import { decodeJson } from "@keelson/kit/json";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decodeJson('~~~json\n{"id": 9007199254740993}\n~~~'), { id: 9007199254740993n });
 * ```
 */
export function decodeJson<T = JsonValue>(
  input: JsonInput,
  schema?: StandardSchema<T>,
): NoInfer<T> {
  return schema === undefined
    ? defaultDecoder.decodeValue(input) as T
    : defaultDecoder.decode(input, schema);
}
