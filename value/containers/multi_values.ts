import { showAs } from "../../internal/inspect.ts";
import { copy } from "../../internal/objects.ts";
import { type Codec, convert } from "../codecs/_codec.ts";
import { commonCodec, equal, writeStored } from "../codecs/_data_types.ts";
import { ValueError } from "../error.ts";
import { DEFAULT_OPTIONS, type ReadOptions, withOptions } from "../options.ts";
import { DataInput } from "../reading/_data_input.ts";
import { FAILED, type Input } from "../reading/_input.ts";
import { list } from "../types/_compose.ts";
import { readOrThrow, TypeImpl } from "../types/_type_impl.ts";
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
import { Value } from "./value.ts";

/** What {@linkcode MultiValues.toJSON} gives. Every later release reads it. */
export interface MultiValuesJson {
  /** The version of this form. */
  readonly version: 1;
  /** The name of the data type. */
  readonly type: string;
  /** Each value as text that loses nothing. */
  readonly values: readonly string[];
}

function arrayOf(values: unknown): unknown[] {
  if (typeof values === "object" && values !== null && Symbol.iterator in values) {
    return [...values as Iterable<unknown>];
  }
  throw new ValueError("TypeMismatch", "Cannot store the values: they are not an array");
}

/**
 * Several values of one of the 27 data types.
 *
 * @example Collect ports, and convert them all
 * ```ts
 * import { MultiValues, t } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const ports = MultiValues.of(t.uint16, [80, 443]);
 * ports.add(8080);
 * assertEquals(ports.to(t.string), ["80", "443", "8080"]);
 * ```
 */
export class MultiValues implements Iterable<unknown> {
  #codec: Codec;
  #values: unknown[];

  private constructor(type: Type, values: unknown[]) {
    this.#codec = codecOf(type);
    this.#values = values;
  }

  /**
   * Holds `values` as `type`, after checking the kind and range of each.
   *
   * @example Every value is checked
   * ```ts
   * import { MultiValues, t, ValueError } from "@keelson/kit/value";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * assertEquals(MultiValues.of(t.uint8, [1, 2]).get(t.uint8), [1, 2]);
   * assertThrows(() => MultiValues.of(t.uint8, [1, 300]), ValueError, "300 is above 255");
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if `type` is no data type, `values` is no collection, or a
   * value is of another kind. `ConversionError` if one is out of range.
   */
  static of<T>(type: Type<T>, values: Iterable<NoInfer<T>>): MultiValues {
    const codec = codecOf(type);
    return new MultiValues(type, arrayOf(values).map((value) => checkedCopy(codec, value)));
  }

  /**
   * Holds `values` as the one data type that suits them all. A `Value` gives one, or none.
   *
   * @example Integers and fractions share a type
   * ```ts
   * import { MultiValues } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(MultiValues.from([1, 2]).type.name, "int");
   * assertEquals(MultiValues.from([1, 2.5]).type.name, "float64");
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if the collection is empty or no one type suits it, and
   * `ConversionError` if that type cannot hold a value.
   */
  static from(values: Iterable<unknown> | Value): MultiValues {
    if (values instanceof Value) {
      return new MultiValues(values.type, values.isEmpty ? [] : [values.get(values.type)]);
    }
    if (values instanceof MultiValues) return values.clone();
    const data = arrayOf(values).map(inferredCopy);
    const codec = commonCodec(data.map((datum) => datum.codec));
    if (!codec) {
      const cause = data.length === 0 ? "there are none; use empty(type)" : "they differ in type";
      throw new ValueError("TypeMismatch", `Cannot infer the type of the values: ${cause}`);
    }
    const converted = data.map((one) => convert(one.value, one.codec, codec, DEFAULT_OPTIONS));
    return new MultiValues(typeOf(codec), converted);
  }

  /**
   * A type with no values.
   *
   * @throws {ValueError} `TypeMismatch` if `type` is no data type.
   */
  static empty(type: Type): MultiValues {
    return new MultiValues(type, []);
  }

  /**
   * Opens what {@linkcode MultiValues.toJSON} gave, as an object or as JSON text.
   *
   * @example Store big integers as JSON
   * ```ts
   * import { MultiValues, t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const text = JSON.stringify(MultiValues.of(t.int64, [1n, 9007199254740993n]));
   * assertEquals(MultiValues.fromJSON(text).get(t.int64), [1n, 9007199254740993n]);
   * ```
   *
   * @throws {ValueError} `ConversionError` if the form is damaged or of a version that is not
   * known, and `TypeMismatch` if its `values` are no array.
   */
  static fromJSON(json: unknown): MultiValues {
    const [codec, texts] = openStored(json, "values");
    return new MultiValues(typeOf(codec), arrayOf(texts).map((text) => restore(codec, text)));
  }

  /** The stored type. */
  get type(): Type {
    return typeOf(this.#codec);
  }

  /** How many values there are. */
  get length(): number {
    return this.#values.length;
  }

  /** Whether there are no values. */
  get isEmpty(): boolean {
    return this.length === 0;
  }

  /**
   * The values, if `type` is the stored type.
   *
   * @throws {ValueError} `TypeMismatch` if `type` is not the stored type.
   */
  get<T>(type: Type<T>): T[] {
    checkStoredAs(this.#codec, type);
    return copy(this.#values) as T[];
  }

  /**
   * Each value converted to `type`. With the option `split`, a lone text gives several.
   *
   * @example Convert several texts, or split one
   * ```ts
   * import { MultiValues, t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(MultiValues.from(["80", "443"]).to(t.uint16), [80, 443]);
   * assertEquals(MultiValues.from(["80,443"]).to(t.uint16, { split: true }), [80, 443]);
   * ```
   *
   * @throws {ValueError} As {@linkcode Value.to} does. The message has the index of each bad value.
   * @throws {TypeError} If `type` is no schema, or an option cannot be used.
   */
  to<S extends Schema>(type: S, options?: ReadOptions): Infer<S>[] {
    const item = toType(type);
    const resolved = withOptions(DEFAULT_OPTIONS, options);
    if (resolved.split && this.length === 1 && this.#codec.name === "string") {
      const text = new DataInput(this.#values[0], resolved, this.#codec);
      return readOrThrow(list(item).read, text, "convert") as Infer<S>[];
    }
    const readAll = (all: Input) => {
      const values = this.#values.map((value, index) =>
        item.read(new DataInput(copy(value), resolved, this.#codec, all, index))
      );
      return values.includes(FAILED) ? FAILED : values as Infer<S>[];
    };
    return readOrThrow(readAll, new DataInput(this.#values), "convert");
  }

  /**
   * The value at `index`. A negative index counts from the end.
   *
   * @throws {ValueError} `IndexOutOfBounds` if there is no value at `index`.
   */
  at(index: number): unknown;
  /**
   * The value at `index`, if `type` is the stored type.
   *
   * @example The first and the last
   * ```ts
   * import { MultiValues, t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const ports = MultiValues.of(t.uint16, [80, 443, 8080]);
   * assertEquals([ports.at(0, t.uint16), ports.at(-1, t.uint16)], [80, 8080]);
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if `type` is not the stored type, and `IndexOutOfBounds` if
   * there is no value at `index`.
   */
  at<T>(index: number, type: Type<T>): T;
  at(index: number, type?: Type): unknown {
    if (type) checkStoredAs(this.#codec, type);
    if (!Number.isInteger(index) || index >= this.length || index < -this.length) {
      const message = `Cannot get the value at ${index}: the length is ${this.length}`;
      throw new ValueError("IndexOutOfBounds", message);
    }
    return copy(this.#values.at(index));
  }

  /**
   * Adds a value of the stored type, or an array of them unless that type is `json`.
   *
   * @example Add one value, then several
   * ```ts
   * import { MultiValues, t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const hosts = MultiValues.empty(t.string);
   * hosts.add("a");
   * hosts.add(["b", "c"]);
   * assertEquals([...hosts], ["a", "b", "c"]);
   * ```
   *
   * @throws {ValueError} `TypeMismatch` if a value is of another kind, and `ConversionError` if one
   * is out of range. Nothing is added then.
   */
  add(value: unknown): void;
  /**
   * The same, checked by the compiler. `type` must be the stored type.
   *
   * @throws {ValueError} `TypeMismatch` if `type` is not the stored type, and otherwise as without
   * a type.
   */
  add<T>(type: Type<T>, value: NoInfer<T> | readonly NoInfer<T>[]): void;
  add(first: unknown, second?: unknown): void {
    const value = first instanceof TypeImpl ? second : first;
    const values = Array.isArray(value) && this.#codec.name !== "json" ? value : [value];
    this.merge(MultiValues.of(first instanceof TypeImpl ? first : this.type, values));
  }

  /**
   * Adds the values of `other`, which must have the same type.
   *
   * @throws {ValueError} `TypeMismatch` if the types differ.
   */
  merge(other: MultiValues): void {
    if (this.#codec !== other.#codec) {
      const message = `Cannot add ${other.#codec.name}: the stored type is ${this.#codec.name}`;
      throw new ValueError("TypeMismatch", message);
    }
    for (const value of [...other.#values]) this.#values.push(value);
  }

  /**
   * Replaces the type and the values. A refused value changes nothing.
   *
   * @throws {ValueError} As {@linkcode MultiValues.of} does.
   */
  set<T>(type: Type<T>, values: Iterable<NoInfer<T>>): void {
    this.#values = MultiValues.of(type, values).#values;
    this.#codec = codecOf(type);
  }

  /** Removes the values and keeps the type. */
  clear(): void {
    this.#values = [];
  }

  /** An independent copy. */
  clone(): MultiValues {
    return new MultiValues(this.type, [...this.#values]);
  }

  /** Whether `other` has the same type and equal values in the same order. */
  equals(other: MultiValues): boolean {
    return other instanceof MultiValues && this.#codec === other.#codec &&
      this.length === other.length &&
      this.#values.every((value, index) => equal(this.#codec, value, other.#values[index]));
  }

  /** A form that {@linkcode MultiValues.fromJSON} opens without loss. */
  toJSON(): MultiValuesJson {
    const values = this.#values.map((value) => writeStored(this.#codec, value));
    return { version: 1, type: this.#codec.name, values };
  }

  /** Gives the values in order. */
  [Symbol.iterator](): Iterator<unknown> {
    return copy(this.#values).values();
  }

  static {
    showAs(this, (self) => `MultiValues ${self.type.name}[${self.length}]`);
  }
}
