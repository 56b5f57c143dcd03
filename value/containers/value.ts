import { showAs } from "../../internal/inspect.ts";
import { copy } from "../../internal/objects.ts";
import { quote } from "../../internal/secrecy/mod.ts";
import type { JsonValue } from "../../json/mod.ts";
import { type Codec, format } from "../codecs/_codec.ts";
import { equal, writeStored } from "../codecs/_data_types.ts";
import { ValueError } from "../error.ts";
import { DEFAULT_OPTIONS, type ReadOptions, withOptions } from "../options.ts";
import { DataInput } from "../reading/_data_input.ts";
import { readOrThrow } from "../types/_type_impl.ts";
import { toType } from "../types/_schema.ts";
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
 * @example Convert exactly, or not at all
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

  /**
   * Holds `value` as `type`, after checking its kind and range.
   *
   * @example The range is checked on the way in
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * assertEquals(Value.of(t.uint8, 200).type.name, "uint8");
   * assertThrows(() => Value.of(t.uint8, 300), ValueError, "300 is above 255");
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if `type` is no data type or `value` is of another kind,
   * and `ConversionError` if it is out of range.
   */
  static of<T>(type: Type<T>, value: NoInfer<T>): Value;
  /**
   * Holds anything that JSON can. An object with a `toJSON` is held as what that gives.
   *
   * @throws {ValueError} `ConversionError` if JSON cannot hold `value`.
   */
  static of(type: Type<JsonValue>, value: object): Value;
  static of(type: Type, value: unknown): Value {
    return new Value(type, checkedCopy(codecOf(type), value));
  }

  /**
   * Holds `value` as the data type that suits it. A `Date` is an `instant`, and an object with a
   * `toJSON` is `json`.
   *
   * @example Let the value pick its type
   * ```ts
   * import { Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(Value.from(42).type.name, "int");
   * assertEquals(Value.from(0.5).type.name, "float64");
   * assertEquals(Value.from(new Date(0)).type.name, "instant");
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if no data type suits it, as for `undefined` or a function,
   * and `ConversionError` if the type that suits it cannot hold it.
   */
  static from(value: unknown): Value {
    if (value instanceof Value) return value.clone();
    const datum = inferredCopy(value);
    return new Value(typeOf(datum.codec), datum.value);
  }

  /**
   * A type with no value.
   *
   * @throws {ValueError} `TypeMismatch` if `type` is no data type.
   */
  static empty(type: Type): Value {
    return new Value(type, undefined);
  }

  /**
   * Opens what {@linkcode Value.toJSON} gave, as an object or as JSON text.
   *
   * @example Store a big integer as JSON
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const text = JSON.stringify(Value.of(t.int64, 9007199254740993n));
   * assertEquals(Value.fromJSON(text).get(t.int64), 9007199254740993n);
   * ```
   *
   * @throws {ValueError} `ConversionError` if the form is damaged, or of a version that is not
   * known.
   */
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

  /**
   * The value, if `type` is the stored type.
   *
   * @example Nothing is converted
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const port = Value.of(t.uint16, 8080);
   * assertEquals(port.get(t.uint16), 8080);
   * assertThrows(() => port.get(t.string), ValueError, "the stored type is uint16");
   * ```
   *
   * @throws {ValueError} `NoValue` if it is empty, and `TypeMismatch` if `type` is not the stored
   * type.
   */
  get<T>(type: Type<T>): T {
    if (this.isEmpty) {
      throw new ValueError("NoValue", `Cannot get ${type.name}: there is no value`);
    }
    checkStoredAs(this.#codec, type);
    return copy(this.#value) as T;
  }

  /**
   * As {@linkcode Value.get}, with `fallback` for an empty value.
   *
   * @throws {ValueError} `TypeMismatch` if there is a value, and `type` is not the stored type.
   */
  getOr<T>(type: Type<T>, fallback: NoInfer<T>): T {
    return this.isEmpty ? fallback : this.get(type);
  }

  /**
   * The value converted to `type`: exactly, or not at all.
   *
   * @example Lose a fraction only on request
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const value = Value.from("2.75");
   * assertEquals(value.to(t.float64), 2.75);
   * assertThrows(() => value.to(t.int), ValueError);
   * assertEquals(value.to(t.int, { fraction: "truncate" }), 2);
   * ```
   *
   * @throws {ValueError} `NoValue` if it is empty or lacks a required field, `TypeMismatch` if it
   * has the wrong shape, and `ConversionError` if it does not convert exactly or fails a check.
   * @throws {TypeError} If `type` is no schema, or an option cannot be used.
   */
  to<S extends Schema>(type: S, options?: ReadOptions): Infer<S> {
    return readOrThrow(toType(type).read, this.#input(options), "convert") as Infer<S>;
  }

  /**
   * As {@linkcode Value.to}, with `fallback` for an empty value. It never hides an error.
   *
   * @example Take a blank for no value
   * ```ts
   * import { t, Value } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(Value.empty(t.string).toOr(t.uint16, 8080), 8080);
   * assertEquals(Value.from("").toOr(t.uint16, 8080, { blank: "missing" }), 8080);
   * ```
   *
   * @throws {ValueError} For a value that is there, as {@linkcode Value.to} does.
   * @throws {TypeError} If `type` is no schema, or an option cannot be used.
   */
  toOr<S extends Schema>(type: S, fallback: NoInfer<Infer<S>>, options?: ReadOptions): Infer<S> {
    const isMissing = this.#input(options).form(toType(type).shape) === "missing";
    return isMissing ? fallback : this.to(type, options);
  }

  /**
   * Replaces the value, and the type by the one that suits it.
   *
   * @throws {ValueError} As {@linkcode Value.from} does.
   */
  set(value: unknown): void;
  /**
   * Replaces the type and the value. A refused value changes nothing.
   *
   * @example A refused value changes nothing
   * ```ts
   * import { t, Value, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const value = Value.from("none");
   * value.set(t.uint8, 3);
   * assertThrows(() => value.set(t.int8, 200), ValueError);
   * assertEquals(value.get(t.uint8), 3);
   * ```
   *
   * @throws {ValueError} As {@linkcode Value.of} does.
   */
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

  /**
   * Sets the type, and removes the value if that is a change.
   *
   * @throws {ValueError} `TypeMismatch` if `type` is no data type.
   */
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
