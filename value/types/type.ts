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
  /** Gives `value` where there is none. For a URL, a date, a size or a secret, text will do. */
  default(value: T | D | (T extends object ? string : never)): Type<Exclude<T, undefined>, D>;
  /** Gives `undefined` where there is no value. */
  optional(): Type<T | undefined, D>;
  /** Gives `null` where that is written. A key that is left out is still missing. */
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
   * @throws {TypeError} If the type has neither a size nor an order, or `bound` does not suit it.
   */
  min(bound: number | bigint | string): Type<T, D>;
  /**
   * Refuses a number, a duration or a date above `bound`, and a text or a list that is longer.
   *
   * @throws {TypeError} As {@linkcode Type.min} does.
   */
  max(bound: number | bigint | string): Type<T, D>;
  /** Adds a description, which generated schemas, examples and tables show. */
  describe(description: string): Type<T, D>;
  /** Refuses values that fail `test`. `message` follows the value: `80 must be at least 1024`. */
  check(test: (value: T) => boolean, message?: string): Type<T, D>;
  /** Makes a type of your own. If `convert` throws, the read fails with a conversion error. */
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
