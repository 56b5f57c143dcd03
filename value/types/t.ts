import { isPlainObject } from "../../internal/objects.ts";
import type { Secret } from "../../internal/secrecy/mod.ts";
import type { JsonValue } from "../../json/mod.ts";
import { type Choice, oneOf } from "../codecs/_text.ts";
import type { Decimal } from "../codecs/decimal.ts";
import { list, record, scalar, secret, variant } from "./_compose.ts";
import type { TypeImpl } from "./_type_impl.ts";
import { SCALAR_TYPES } from "./_scalars.ts";
import { toType } from "./_schema.ts";
import { union } from "./_union.ts";
import type { DefaultOf, Infer, Schema, Type } from "./type.ts";

/** The members of {@linkcode t}. */
export interface Types {
  /** `true` or `false`. */
  readonly bool: Type<boolean>;
  /** Another name for `t.bool`. */
  readonly boolean: Type<boolean>;
  /** Any finite number. */
  readonly number: Type<number>;
  /** A port, from 0 to 65,535. With 0, the system picks a free one. */
  readonly port: Type<number>;
  /** One code point. */
  readonly char: Type<string>;
  /** Any text. */
  readonly string: Type<string>;
  /** An integer from -128 to 127. */
  readonly int8: Type<number>;
  /** An integer from -32,768 to 32,767. */
  readonly int16: Type<number>;
  /** A signed integer of 32 bits. */
  readonly int32: Type<number>;
  /** A signed integer of 64 bits. */
  readonly int64: Type<bigint>;
  /** A signed integer of 128 bits. */
  readonly int128: Type<bigint>;
  /** Any safe integer. */
  readonly int: Type<number>;
  /** An integer from 0 to 255. */
  readonly uint8: Type<number>;
  /** An integer from 0 to 65,535. */
  readonly uint16: Type<number>;
  /** An unsigned integer of 32 bits. */
  readonly uint32: Type<number>;
  /** An unsigned integer of 64 bits. */
  readonly uint64: Type<bigint>;
  /** An unsigned integer of 128 bits. */
  readonly uint128: Type<bigint>;
  /** A safe integer that is not negative. */
  readonly uint: Type<number>;
  /** An integer of any size. */
  readonly bigInteger: Type<bigint>;
  /** A number rounded to single precision. */
  readonly float32: Type<number>;
  /** Any `number`, NaN and the infinities included. */
  readonly float64: Type<number>;
  /** An exact decimal that keeps its scale. */
  readonly bigDecimal: Type<Decimal>;
  /** A calendar date. */
  readonly date: Type<Temporal.PlainDate>;
  /** A time of day. */
  readonly time: Type<Temporal.PlainTime>;
  /** A date and time with no offset. */
  readonly dateTime: Type<Temporal.PlainDateTime>;
  /** A point in time. Its text needs an offset. */
  readonly instant: Type<Temporal.Instant>;
  /** A length of time: `500ms`, `1h30m`, `PT5M`. A setting needs a unit, unless it is 0. */
  readonly duration: Type<Temporal.Duration>;
  /** An absolute URL. */
  readonly url: Type<URL>;
  /** A map from text to text. */
  readonly stringMap: Type<Map<string, string>>;
  /** Any JSON value. */
  readonly json: Type<JsonValue>;
  /** A number of bytes: `512`, `1.5 kB`, `10MiB`. */
  readonly byteSize: Type<number, string>;
  /** A duration as a number of milliseconds, for `setTimeout`. */
  readonly milliseconds: Type<number, string>;
  /** Bytes, from a list of `uint8` or from base64 text. */
  readonly bytes: Type<Uint8Array>;
  /**
   * In a configuration, an absolute path: from the folder of its file, or else the working one. A
   * leading `~` is the user's home.
   */
  readonly path: Type<string>;
  /**
   * An array of `item`.
   *
   * @example A list of ports
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(Value.from(["80", "443"]).to(t.list(t.uint16)), [80, 443]);
   * ```
   *
   * @throws {TypeError} If `item` is no schema.
   */
  list<S extends Schema>(item: S): Type<Infer<S>[], readonly DefaultOf<S>[]>;
  /** Another name for `t.list`. */
  readonly array: Types["list"];
  /**
   * A plain object with any names, and values of `item`.
   *
   * @example A limit for each plan
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const limits = Value.from({ free: "1 MiB", team: "1 GiB" }).to(t.record(t.byteSize));
   * assertEquals(limits, { free: 2 ** 20, team: 2 ** 30 });
   * ```
   *
   * @throws {TypeError} If `item` is no schema.
   */
  record<S extends Schema>(item: S): Type<Record<string, Infer<S>>, Record<string, DefaultOf<S>>>;
  /**
   * A plain object with these fields. The object of fields alone means the same.
   *
   * @example A section that may be left out
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const server = { tls: t.object({ cert: t.string, key: t.string }).optional() };
   * assertEquals(Value.from({}).to(server).tls, undefined);
   * ```
   *
   * @throws {TypeError} If a field is no schema.
   */
  object<S extends { readonly [name: string]: Schema }>(fields: S): Type<Infer<S>, DefaultOf<S>>;
  /**
   * One of several objects, picked by the name in the field `tag`.
   *
   * @example A union that narrows
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const storage = t.variant("kind", { disk: { folder: t.string }, s3: { bucket: t.string } });
   * const chosen = Value.from({ kind: "s3", bucket: "shop" }).to(storage);
   * assertEquals(chosen.kind === "s3" ? chosen.bucket : chosen.folder, "shop");
   * ```
   *
   * @throws {TypeError} If there is no case, or one is no object of fields or has the field `tag`.
   */
  variant<
    const Tag extends string,
    C extends { readonly [name: string]: { readonly [name: string]: Schema } },
  >(
    tag: Tag,
    cases: C,
  ): Type<
    {
      [Name in keyof C & string]: {
        readonly [K in Tag | keyof C[Name]]: K extends Tag ? Name
          : Infer<C[Name][K & keyof C[Name]]>;
      };
    }[keyof C & string],
    {
      [Name in keyof C & string]: { readonly [K in Tag]: Name } & DefaultOf<C[Name]>;
    }[keyof C & string]
  >;
  /**
   * The first of `types` that fits the value. Put the narrow ones first, since `t.string` fits any
   * text.
   *
   * @example A size, or -1 for no limit
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const limit = t.union(t.oneOf(-1), t.byteSize);
   * assertEquals(Value.from(["-1", "1 KiB"]).to(t.list(limit)), [-1, 1024]);
   * ```
   *
   * @throws {TypeError} If there is no type, or one is no schema.
   */
  union<S extends readonly Schema[]>(...types: S): Type<Infer<S[number]>, DefaultOf<S[number]>>;
  /**
   * Exactly one of `choices`.
   *
   * @example A log level, typed as a union
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const level = t.oneOf("debug", "info", "error");
   * const chosen: "debug" | "info" | "error" = Value.from("info").to(level);
   * assertEquals(chosen, "info");
   * assertThrows(() => Value.from("loud").to(level), ValueError);
   * ```
   *
   * @throws {TypeError} If there is no choice, or one is no string, number or boolean.
   */
  oneOf<const C extends readonly (string | number | boolean)[]>(...choices: C): Type<C[number]>;
  /** The same, with the choices in one array. */
  oneOf<const C extends readonly (string | number | boolean)[]>(choices: C): Type<C[number]>;
  /** Another name for `t.oneOf`. */
  readonly enum: Types["oneOf"];
  /**
   * A value of `type`, wrapped in a {@linkcode Secret} and kept out of every diagnostic.
   *
   * @example A number that does not print
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const pin = Value.from("4821").to(t.secret(t.uint16));
   * assertEquals([pin.toString(), pin.reveal()], ["<redacted>", 4821]);
   * ```
   *
   * @throws {TypeError} If `type` is no schema.
   */
  secret<S extends Schema>(
    type: S,
  ): Type<Secret<Exclude<Infer<S>, undefined>> | Extract<Infer<S>, undefined>>;
}

/** Gives the same type for the same argument, so that `get(key, t.list(t.int))` hits a cache. */
function remembered(make: (inner: TypeImpl) => unknown): (schema: Schema) => unknown {
  const made = new WeakMap<TypeImpl, unknown>();
  return (schema) => {
    const inner = toType(schema);
    if (!made.has(inner)) made.set(inner, make(inner));
    return made.get(inner);
  };
}

const listOf = remembered(list);

function choiceOf(...given: Choice[] | [Choice[]]): TypeImpl<Choice> {
  const choices = given.length === 1 ? given.flat() : given as Choice[];
  const isChoice = (one: unknown): boolean => ["string", "number", "boolean"].includes(typeof one);
  if (choices.length > 0 && choices.every(isChoice)) return scalar(oneOf(choices));
  throw new TypeError("Cannot make t.oneOf: it takes one or more strings, numbers or booleans");
}

/**
 * Every type, and the ways to compose them.
 *
 * @example Describe settings, and infer their TypeScript type
 * ```ts
 * import { type Infer, t, Value } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const server = t.object({ port: t.uint16.default(8080), maxBody: t.byteSize });
 * const settings: Infer<typeof server> = Value.from({ maxBody: "1 KiB" }).to(server);
 * assertEquals(settings, { port: 8080, maxBody: 1024 });
 * ```
 */
export const t: Types = Object.freeze({
  ...Object.fromEntries(SCALAR_TYPES),
  boolean: SCALAR_TYPES.get("bool"),
  list: listOf,
  array: listOf,
  oneOf: choiceOf,
  enum: choiceOf,
  record: remembered(record),
  secret: remembered(secret),
  object: toType,
  variant(tag: string, cases: Record<string, Schema>) {
    const all = Object.entries(isPlainObject(cases) ? cases : {}).map(([name, fields]) => {
      const { shape } = toType(fields);
      const isFields = isPlainObject(fields) && shape.kind === "object" && !("~standard" in fields);
      if (isFields && !shape.fields.has(tag)) return [name, shape.fields] as const;
      throw new TypeError(
        `Cannot make t.variant: "${name}" must be an object of fields other than "${tag}"`,
      );
    });
    if (typeof tag === "string" && all.length > 0) return variant(tag, new Map(all));
    throw new TypeError("Cannot make t.variant: it takes a field's name, and one or more cases");
  },
  union(...types: Schema[]) {
    if (types.length > 0) return union(types.map(toType));
    throw new TypeError("Cannot make t.union: it takes one or more types");
  },
}) as unknown as Types;
