import type { StandardSchema } from "../../json/mod.ts";

/**
 * Describes a type of value: how to read one, and what it is in TypeScript. Each method gives a new
 * type and leaves this one as it is. Every type is also a Standard Schema for JSON data. `D` is
 * what else its default may be written as.
 */
export interface Type<T = unknown, D = never> extends StandardSchema<T> {
  /** Standard Schema and Standard JSON Schema, by which other libraries check and describe data. */
  readonly "~standard": StandardSchema<T>["~standard"] & {
    readonly jsonSchema: {
      readonly [Side in "input" | "output"]: (
        options: {
          readonly target: string;
          readonly libraryOptions?: Record<string, unknown> | undefined;
        },
      ) => Record<string, unknown>;
    };
  };
  /** Its key in `t`: `"uint16"`, `"list"`. */
  readonly name: string;
  /** The text given to {@linkcode Type.describe}. */
  readonly description: string | undefined;
  /**
   * Gives `value` where there is none. For a URL, a date, a size or a secret, text will do.
   *
   * @example Defaults are written as in a file
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const schema = { port: t.uint16.default(8080), timeout: t.milliseconds.default("30s") };
   * assertEquals(Value.from({ port: 80 }).to(schema), { port: 80, timeout: 30000 });
   * ```
   *
   * @throws {ValueError} At once, if `value` does not convert, as {@linkcode Value.to} does. It is
   * not held to `min`, `max` or `check`, and after a `transform` it is taken as it is.
   */
  default(value: T | D | (T extends object ? string : never)): Type<Exclude<T, undefined>, D>;
  /**
   * Gives `undefined` where there is no value.
   *
   * @example An object leaves the field out
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const schema = { host: t.string, proxy: t.url.optional() };
   * const settings = Value.from({ host: "localhost" }).to(schema);
   * assertEquals([settings.proxy, Object.keys(settings)], [undefined, ["host"]]);
   * ```
   */
  optional(): Type<T | undefined, D>;
  /**
   * Gives `null` where that is written. A key that is left out is still missing.
   *
   * @example Tell "no limit" from "not set"
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const schema = { limit: t.uint.nullable().default(100) };
   * assertEquals(Value.from({ limit: null }).to(schema), { limit: null });
   * assertEquals(Value.from({}).to(schema), { limit: 100 });
   * ```
   */
  nullable(): Type<T | null, D>;
  /**
   * Refuses a number, a duration or a date below `bound`, and a text or a list that is shorter.
   *
   * @example Bounds are written as values of the type are
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertThrows } from "@std/assert";
   *
   * const timeout = t.milliseconds.min("1s").max("5m");
   * assertThrows(() => Value.from("20ms").to(timeout), ValueError, "is below 1s");
   * ```
   *
   * @throws {TypeError} If the type has neither a size nor an order, `bound` does not suit it, or
   * it comes after a transform.
   */
  min(bound: number | bigint | string): Type<T, D>;
  /**
   * Refuses a number, a duration or a date above `bound`, and a text or a list that is longer.
   *
   * @throws {TypeError} As {@linkcode Type.min} does.
   */
  max(bound: number | bigint | string): Type<T, D>;
  /**
   * Adds a description, which generated schemas, examples and tables show.
   *
   * @example Describe a setting
   * ```ts
   * import { t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(t.uint16.describe("The port to listen on").description, "The port to listen on");
   * ```
   */
  describe(description: string): Type<T, D>;
  /**
   * Refuses values that fail `test`. `message` follows the value: `80 must be at least 1024`.
   *
   * @example A rule of your own
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertThrows } from "@std/assert";
   *
   * const voters = t.uint8.check((count) => count % 2 === 1, "must be odd");
   * assertThrows(() => Value.from(4).to(voters), ValueError, "4 must be odd");
   * ```
   *
   * @throws {TypeError} If `test` is no function.
   */
  check(test: (value: T) => boolean, message?: string): Type<T, D>;
  /**
   * Makes a type of your own. If `convert` throws, the read fails with a conversion error.
   *
   * @example Read a regular expression
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const pattern = t.string.transform((text) => new RegExp(text));
   * assertEquals(Value.from("^/api/").to(pattern).test("/api/users"), true);
   * assertThrows(() => Value.from("(").to(pattern), ValueError);
   * ```
   *
   * @throws {TypeError} If `convert` is no function.
   */
  transform<U>(convert: (value: T) => U): Type<U>;
}

/** A type, another library's Standard Schema, or a plain object of them, nested to any depth. */
export type Schema = StandardSchema | { readonly [name: string]: Schema };

/** The TypeScript type of what reading the schema `S` gives. */
export type Infer<S> = S extends StandardSchema ? NonNullable<S["~standard"]["types"]>["output"]
  : { readonly [K in keyof S]: Infer<S[K]> };

/** What the default of the schema `S` may be written as. A field that has its own may be left out. */
export type DefaultOf<S> = S extends Type<infer T, infer D>
  ? T | D | (T extends object ? string : never)
  : S extends StandardSchema ? Infer<S>
  : { readonly [K in keyof S]?: DefaultOf<S[K]> };
