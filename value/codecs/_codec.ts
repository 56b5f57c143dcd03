import { refuse } from "../../internal/refusal.ts";
import type { Options } from "../options.ts";

/** All that one scalar type knows. Its functions throw a {@linkcode Refusal}. */
export interface Codec<T = unknown> {
  readonly name: string;
  /** What other codecs go by when they convert from this one. */
  readonly family?: "bool" | "char" | "integer" | "float" | "decimal";
  /** The JSON Schema of the values that a file may hold. */
  readonly schema: Readonly<Record<string, unknown>>;
  /** The JSON Schema for a language model or its SDK, where `schema` would ask for the wrong thing. */
  readonly modelSchema?: Readonly<Record<string, unknown>>;
  /** The `typeof`s that stand for this type in JSON data, beside values of the type itself. */
  readonly inJson?: readonly string[];
  /** Whether `value` is the right kind of JavaScript value. */
  holds(value: unknown): boolean;
  /** Whether `JSON.parse` may have made `value` of digits that this type would have kept. */
  mayBeRounded?(value: number): boolean;
  /** Checks the range of a value of the right kind, and gives a copy of it. */
  adopt?(value: T): T;
  parse(text: string, options: Options): T;
  /** Converts from another type than `string`; `undefined` if there is no way. */
  convert?(value: unknown, from: Codec, options: Options): T | undefined;
  /** The value as text, where `String(value)` will not do. */
  format?(value: T, options: Options): string;
  /** The text in `toJSON`, and the way back, where `format` and `parse` would lose something. */
  readonly stored?: { write(value: T): string; read(text: string): T };
  /** Where equal values can differ in their stored text. */
  equals?(a: T, b: T): boolean;
}

export function format<T>(codec: Codec<T>, value: T, options: Options): string {
  return codec.format ? codec.format(value, options) : String(value);
}

export function adopt<T>(codec: Codec<T>, value: T): T {
  return codec.adopt ? codec.adopt(value) : value;
}

export function isBlank(text: string): boolean {
  const first = text.charCodeAt(0);
  return !(first > 32 && first < 127) && text.trim() === "";
}

/** Text as the options leave it, before any type reads it. */
export function prepare(text: string, options: Options): string {
  if (options.blank === "reject" && isBlank(text)) refuse("is blank");
  return options.trim ? text.trim() : text;
}

/** The conversion table: `value`, of the type `from`, as the type `to`. */
export function convert<T>(value: unknown, from: Codec, to: Codec<T>, options: Options): T {
  if (from.name === "string") return to.parse(prepare(value as string, options), options);
  if (from === to) return adopt(to, value as T);
  return to.convert?.(value, from, options) ?? refuse(`does not convert from ${from.name}`);
}
