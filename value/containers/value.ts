import { showAs } from "../../internal/inspect.ts";
import { copy } from "../../internal/objects.ts";
import { quote } from "../../internal/secrecy/mod.ts";
import type { JsonValue } from "../../json/mod.ts";
import { type Codec, format } from "../codecs/_codec.ts";
import { equal, writeStored } from "../codecs/_data_types.ts";
import { ValueError } from "../error.ts";
import { DEFAULT_OPTIONS, type ReadOptions, withOptions } from "../options.ts";
import { DataInput } from "../reading/_data_input.ts";
import { readOrThrow } from "../types/_descriptor.ts";
import { descriptorOf } from "../types/_schema.ts";
import type { Infer, Schema, Type } from "../types/type.ts";
import {
  checkedCopy,
  checkStoredAs,
  codecOf,
  inferredCopy,
  openStored,
  restore,
  typeOf,
} from "./_store.ts";

/** What {@linkcode Value.toJSON} gives. Every later release reads it. */
export interface ValueJson {
  /** The version of this form. */
  readonly version: 1;
  /** The name of the data type. */
  readonly type: string;
  /** The value as text that loses nothing, or `null` if there is none. */
  readonly value: string | null;
}

/**
 * One value of one of the 27 data types, or a type with no value.
 *
 * @example
 * ```ts
 * import { t, Value, ValueError } from "@keelson/kit/value";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const value = Value.from("70000");
 * assertEquals(value.to(t.int64), 70000n);
 * assertThrows(() => value.to(t.uint16), ValueError, "70000 is above 65535");
 * ```
 */
export class Value {
  #codec: Codec;
  #value: unknown;

  private constructor(type: Type, value: unknown) {
    this.#codec = codecOf(type);
    this.#value = value;
  }

  /** Holds `value` as `type`, after checking its kind and range. */
  static of<T>(type: Type<T>, value: NoInfer<T>): Value;
  /** Holds anything that JSON can. An object with a `toJSON` is held as what that gives. */
  static of(type: Type<JsonValue>, value: object): Value;
  static of(type: Type, value: unknown): Value {
    return new Value(type, checkedCopy(codecOf(type), value));
  }

  /** Holds `value` as the data type that suits it. A `Date` is an `instant`, and an object with a `toJSON` is `json`. */
  static from(value: unknown): Value {
    if (value instanceof Value) return value.clone();
    const datum = inferredCopy(value);
    return new Value(typeOf(datum.codec), datum.value);
  }

  /** A type with no value. */
  static empty(type: Type): Value {
    return new Value(type, undefined);
  }

  /** Opens what {@linkcode Value.toJSON} gave, as an object or as JSON text. */
  static fromJSON(json: unknown): Value {
    const [codec, text] = openStored(json, "value");
    return new Value(typeOf(codec), text === null ? undefined : restore(codec, text));
  }

  /** The stored type. */
  get type(): Type {
    return typeOf(this.#codec);
  }

  /** Whether there is no value. */
  get isEmpty(): boolean {
    return this.#value === undefined;
  }

  /** The value, if `type` is the stored type. */
  get<T>(type: Type<T>): T {
    if (this.isEmpty) {
      throw new ValueError("NoValue", `Cannot get ${type.name}: there is no value`);
    }
    checkStoredAs(this.#codec, type);
    return copy(this.#value) as T;
  }

  /** As {@linkcode Value.get}, with `fallback` for an empty value. */
  getOr<T>(type: Type<T>, fallback: NoInfer<T>): T {
    return this.isEmpty ? fallback : this.get(type);
  }

  /** The value converted to `type`: exactly, or not at all. */
  to<S extends Schema>(type: S, options?: ReadOptions): Infer<S> {
    return readOrThrow(descriptorOf(type).read, this.#input(options), "convert") as Infer<S>;
  }

  /** As {@linkcode Value.to}, with `fallback` for an empty value. It never hides an error. */
  toOr<S extends Schema>(type: S, fallback: NoInfer<Infer<S>>, options?: ReadOptions): Infer<S> {
    const isMissing = this.#input(options).form(descriptorOf(type).shape) === "missing";
    return isMissing ? fallback : this.to(type, options);
  }

  /** Replaces the value, and the type by the one that suits it. */
  set(value: unknown): void;
  /** Replaces the type and the value. A refused value changes nothing. */
  set<T>(type: Type<T>, value: NoInfer<T>): void;
  set(...given: unknown[]): void {
    const next = given.length < 2 ? Value.from(given[0]) : Value.of(given[0] as Type, given[1]);
    this.#value = next.#value;
    this.#codec = next.#codec;
  }

  /** Removes the value and keeps the type. */
  clear(): void {
    this.#value = undefined;
  }

  /** Sets the type, and removes the value if that is a change. */
  setType(type: Type): void {
    if (codecOf(type) !== this.#codec) this.clear();
    this.#codec = codecOf(type);
  }

  /** An independent copy. */
  clone(): Value {
    return new Value(this.type, this.#value);
  }

  /** Whether `other` has the same type and value. NaN equals NaN; 0 does not equal -0. */
  equals(other: Value): boolean {
    if (!(other instanceof Value) || this.#codec !== other.#codec) return false;
    if (this.isEmpty || other.isEmpty) return this.isEmpty === other.isEmpty;
    return equal(this.#codec, this.#value, other.#value);
  }

  /** A form that {@linkcode Value.fromJSON} opens without loss. */
  toJSON(): ValueJson {
    const value = this.isEmpty ? null : writeStored(this.#codec, this.#value);
    return { version: 1, type: this.#codec.name, value };
  }

  /** The type and a short, masked view of the value, for diagnostics. `to(t.string)` converts. */
  toString(): string {
    const shown = this.isEmpty ? "" : quote(format(this.#codec, this.#value, DEFAULT_OPTIONS));
    return `${this.#codec.name}(${shown})`;
  }

  #input(options: ReadOptions | undefined): DataInput {
    return new DataInput(copy(this.#value), withOptions(DEFAULT_OPTIONS, options), this.#codec);
  }

  static {
    showAs(this, (self) => `Value ${self}`);
  }
}
