import { decode } from "./_decode.ts";
import { decodeAll } from "./_decode_all.ts";
import { validate, validateItems } from "./_fit.ts";
import { checkSchema, type Expectation } from "./_validate.ts";
import { type DecodeRules, type JsonDecodeOptions, resolveOptions, rulesOf } from "./options.ts";
import type { StandardSchema } from "./standard_schema.ts";
import type { JsonObject, JsonValue } from "./value.ts";

/** Text, or its UTF-8 bytes. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/**
 * Decodes JSON in spite of its wrapping, and never repairs its content. A decoder keeps no state
 * between calls. Bad input throws a {@linkcode JsonDecodeError}.
 *
 * @example Find the JSON among log lines
 * ```ts
 * import { LenientJsonDecoder } from "@keelson/kit/json";
 * import { assertEquals } from "@std/assert";
 *
 * const decoder = new LenientJsonDecoder({ extract: true });
 * assertEquals(decoder.decodeObject('[warn] slow (2s)\n{"ok":true}\ndone'), { ok: true });
 * ```
 */
export class LenientJsonDecoder {
  readonly #options: JsonDecodeOptions;
  readonly #rules: DecodeRules;

  /**
   * Creates a decoder.
   *
   * @throws {TypeError} For an unknown or ill-typed option, or `reasoningTags` without `extract`.
   */
  constructor(options: JsonDecodeOptions = {}) {
    this.#options = resolveOptions(options);
    this.#rules = rulesOf(this.#options);
  }

  /**
   * The options in force, frozen. `reasoningTags`, `relaxed`, `coerce`, `backslashes`,
   * `duplicateKeys` and `unknownKeys` are there if they were given, and the others always.
   */
  get options(): Readonly<
    & JsonDecodeOptions
    & Required<
      Omit<
        JsonDecodeOptions,
        "reasoningTags" | "relaxed" | "coerce" | "backslashes" | "duplicateKeys" | "unknownKeys"
      >
    >
  > {
    return this.#options as Required<JsonDecodeOptions>;
  }

  /**
   * Decodes any JSON value.
   *
   * @example Read what Python printed
   * ```ts
   * import { LenientJsonDecoder } from "@keelson/kit/json";
   * import { assertEquals } from "@std/assert";
   *
   * const decoder = new LenientJsonDecoder({ relaxed: true });
   * assertEquals(decoder.decodeValue("{'ok': True, 'next': None}"), { ok: true, next: null });
   * ```
   *
   * @throws {JsonDecodeError} `InputTooLarge`, `EmptyInput` or `InvalidJson` if the input is not
   * one JSON value, and `Ambiguous` if `extract` cannot choose among several.
   * @throws {TypeError} If the input is neither text nor bytes.
   */
  decodeValue(input: JsonInput): JsonValue {
    return decode(input, this.#rules, {}) as JsonValue;
  }

  /**
   * Decodes a value and gives what `schema` makes of it.
   *
   * @example Let the schema settle a quoted number
   * ```ts
   * import { LenientJsonDecoder } from "@keelson/kit/json";
   * import { t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const decoder = new LenientJsonDecoder({ coerce: true });
   * const Item = t.object({ count: t.int, zip: t.string });
   * assertEquals(decoder.decode('{"count":"5","zip":"1100"}', Item), { count: 5, zip: "1100" });
   * ```
   *
   * @throws {JsonDecodeError} As `decodeValue` does, and `Deserialize` if the schema refuses the
   * value.
   * @throws {TypeError} If the input is neither text nor bytes, or `schema` is not a synchronous
   * Standard Schema.
   */
  decode<T>(input: JsonInput, schema: StandardSchema<T>): T {
    return decode(input, this.#rules, { validate: validatorOf(schema) }) as T;
  }

  /**
   * Decodes a value whose top level must be an object, and gives what `schema` makes of it.
   *
   * @example Refuse a reply that is no object
   * ```ts
   * import { JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const decoder = new LenientJsonDecoder();
   * assertEquals(decoder.decodeObject('{"ok": true}').ok, true);
   * const error = assertThrows(() => decoder.decodeObject("[true]"), JsonDecodeError);
   * assertEquals([error.kind, error.actual], ["UnexpectedTopLevel", "array"]);
   * ```
   *
   * @throws {JsonDecodeError} As `decode` does, and `UnexpectedTopLevel` for another top level.
   * @throws {TypeError} As `decode` does.
   */
  decodeObject<T = JsonObject>(input: JsonInput, schema?: StandardSchema<T>): NoInfer<T> {
    const validate = schema === undefined ? undefined : validatorOf(schema);
    return decode(input, this.#rules, { topLevel: "object", validate }) as T;
  }

  /**
   * Decodes a value whose top level must be an array. Every item must fit `itemSchema`.
   *
   * @example Check every item
   * ```ts
   * import { LenientJsonDecoder } from "@keelson/kit/json";
   * import { t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const users = new LenientJsonDecoder().decodeArray('[{"id": 7}]', t.object({ id: t.int64 }));
   * assertEquals(users, [{ id: 7n }]);
   * ```
   *
   * @throws {JsonDecodeError} As `decode` does, and `UnexpectedTopLevel` for another top level.
   * @throws {TypeError} As `decode` does.
   */
  decodeArray<T = JsonValue>(input: JsonInput, itemSchema?: StandardSchema<T>): NoInfer<T>[] {
    if (itemSchema !== undefined) checkSchema(itemSchema);
    return decode(input, this.#rules, {
      topLevel: "array",
      validate: itemSchema &&
        ((items, origin) => validateItems(items as JsonValue[], origin, itemSchema)),
    }) as T[];
  }

  /**
   * Decodes every value of JSON Lines or of concatenated values, and with `extract` every value of
   * the highest rank. Each must fit `schema`. Empty input has no values.
   *
   * @example Read JSON Lines
   * ```ts
   * import { LenientJsonDecoder } from "@keelson/kit/json";
   * import { t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const rows = new LenientJsonDecoder().decodeAll('{"n":1}\n{"n":2}\n', t.object({ n: t.int }));
   * assertEquals(rows, [{ n: 1 }, { n: 2 }]);
   * ```
   *
   * @throws {JsonDecodeError} Of the kinds that `decode` throws, except `EmptyInput`, with the line
   * of a value that is broken, cut off or refused.
   * @throws {TypeError} As `decode` does.
   */
  decodeAll<T = JsonValue>(input: JsonInput, schema?: StandardSchema<T>): NoInfer<T>[] {
    const validate = schema === undefined ? undefined : validatorOf(schema);
    return decodeAll(input, this.#rules, { validate }) as T[];
  }
}

function validatorOf(schema: StandardSchema): Expectation["validate"] {
  checkSchema(schema);
  return (value, origin) => validate(value, origin, schema);
}

let defaultDecoder: LenientJsonDecoder | undefined;

/**
 * Decodes with the default options, and gives what `schema` makes of the value if there is one.
 *
 * @example Keep a big integer from a fenced reply
 * ```ts
 * import { decodeJson } from "@keelson/kit/json";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decodeJson('~~~json\n{"id": 9007199254740993}\n~~~'), { id: 9007199254740993n });
 * ```
 *
 * @throws {JsonDecodeError} `InputTooLarge`, `EmptyInput` or `InvalidJson` if the input is not one
 * JSON value, and `Deserialize` if the schema refuses it.
 * @throws {TypeError} If the input is neither text nor bytes, or `schema` is not a synchronous
 * Standard Schema.
 */
export function decodeJson<T = JsonValue>(
  input: JsonInput,
  schema?: StandardSchema<T>,
): NoInfer<T> {
  defaultDecoder ??= new LenientJsonDecoder();
  return schema === undefined
    ? defaultDecoder.decodeValue(input) as T
    : defaultDecoder.decode(input, schema);
}
