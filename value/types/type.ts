import type { StandardSchema } from "../../json/mod.ts";

/**
 * Describes a type of value: how to read one, and what it is in TypeScript. Each method gives a new
 * type and leaves this one as it is. Every type is also a Standard Schema for JSON data.
 */
export interface Type<T = unknown> extends StandardSchema<T> {
  /** Its key in `t`: `"uint16"`, `"list"`. */
  readonly name: string;
  /** The text given to {@linkcode Type.describe}. */
  readonly description: string | undefined;
  /** Gives `value` where there is none. For a URL, a date or a secret, text will do. */
  default(value: T | (T extends object ? string : never)): Type<Exclude<T, undefined>>;
  /** Gives `undefined` where there is no value. */
  optional(): Type<T | undefined>;
  /** Adds a description, which generated schemas, examples and tables show. */
  describe(description: string): Type<T>;
  /** Refuses values that fail `test`. `message` follows the value: `80 must be at least 1024`. */
  check(test: (value: T) => boolean, message?: string): Type<T>;
  /** Makes a type of your own. If `convert` throws, the read fails with a conversion error. */
  transform<U>(convert: (value: T) => U): Type<U>;
}

/** A type, another library's Standard Schema, or a plain object of them, nested to any depth. */
export type Schema = StandardSchema | { readonly [name: string]: Schema };

/** The TypeScript type of what reading the schema `S` gives. */
export type Infer<S> = S extends StandardSchema ? NonNullable<S["~standard"]["types"]>["output"]
  : { readonly [K in keyof S]: Infer<S[K]> };
