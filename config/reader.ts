import { showAs } from "../internal/inspect.ts";
import { sortOf } from "../internal/objects.ts";
import { checkNames } from "../internal/options.ts";
import { formatPath, parseKey, type Path } from "../internal/paths.ts";
import { redactKnown, showPath } from "../internal/secrecy/mod.ts";
import { printable } from "../internal/text.ts";
import type { StandardSchema } from "../json/mod.ts";
import { type Infer, type ReadOptions, type Schema, t, type Type } from "../value/mod.ts";
import { type Descriptor, descriptorOf, FAILED } from "../value/siblings.ts";
import { ConfigError } from "./error.ts";
import { Cursor, forEachKey } from "./layers/_cursor.ts";
import type { Stack } from "./layers/_stack.ts";
import { type Store, withReadOptions } from "./layers/_store.ts";
import { exportLayers } from "./loading/_export.ts";
import { plainDataOf } from "./loading/_load.ts";
import type { ConfigSource } from "./loading/source.ts";
import { Cache, MISS } from "./reading/_cache.ts";
import { plainOf } from "./reading/_plain.ts";
import { Reading } from "./reading/_reading.ts";
import { readError } from "./reading/_report.ts";
import { Setting } from "./reading/_setting.ts";
import { bind, type BindOptions } from "./reading/bind.ts";
import {
  everySecret,
  explain,
  explainAll,
  type Explanation,
  maskedData,
} from "./reading/explain.ts";
import { type ConfigProperty, propertyOf, readStrict } from "./reading/property.ts";
import { Leaf } from "./tree/_layer.ts";

/** One setting, described once so that it can be read anywhere with `read`. */
export interface ConfigField<T> {
  /** Its key. */
  readonly name: string;
  /** Its type. */
  readonly type: StandardSchema<T>;
  /** Other keys to try, in order, if `name` has no value. */
  readonly aliases?: readonly string[];
  /** What to give if none of them has a value. */
  readonly default?: NoInfer<T>;
  /** How its text is read. These override the configuration's options, one by one. */
  readonly options?: ReadOptions;
}

const ABSENT = Symbol("absent");

/**
 * The reading half of a configuration: what a `Config` and its views have in common. Keys are
 * `db.host`, `nodes[0].host`, and `limits["a.example"]` for a name that holds a dot.
 */
export class ConfigReader implements ConfigSource {
  /** What errors call it when it is the source of another configuration. */
  readonly name: string;
  readonly #store: Store;
  readonly #path: Path;
  readonly #cache = new Cache();
  #secrets: { stack: Stack; keys: number; texts: Set<string> } | undefined = undefined;

  /** @internal */
  constructor(store: unknown, path: readonly (string | number)[]) {
    this.#store = store as Store;
    this.#path = path;
    this.name = path.length === 0 ? "configuration" : `view of ${formatPath(path)}`;
  }

  /** The value as text. */
  get(key: string): string;
  /** The value converted to `type`. It throws if there is none, or if it does not convert. */
  get<S extends Schema>(key: string, type: S): Infer<S>;
  get(key: string, type: Schema = t.string): unknown {
    const value = this.#lookUp(key, type);
    return value === ABSENT ? this.#required([key], type) : value;
  }

  /** The value as text, or `undefined` if there is none. */
  getOptional(key: string): string | undefined;
  /** The value, or `undefined` if there is none. A bad value is still an error. */
  getOptional<S extends Schema>(key: string, type: S): Infer<S> | undefined;
  getOptional(key: string, type: Schema = t.string): unknown {
    return this.getOr(key, type, undefined as never);
  }

  /** The value, or `fallback` if there is none. A bad value is still an error. */
  getOr<S extends Schema>(key: string, type: S, fallback: NoInfer<Infer<S>>): Infer<S> {
    const value = this.#lookUp(key, type);
    return (value === ABSENT || value === undefined ? fallback : value) as Infer<S>;
  }

  /** The text of the first of `keys` that has a value. */
  getAny(keys: readonly string[]): string;
  /** The first of `keys` that has a value. A later key never hides a bad value. */
  getAny<S extends Schema>(keys: readonly string[], type: S): Infer<S>;
  getAny(keys: readonly string[], type: Schema = t.string): unknown {
    const value = this.#first(keys, descriptorOf(type));
    return value === ABSENT ? this.#required(keys, type) : value;
  }

  /** The text of the first of `keys` that has a value, or `undefined`. */
  getOptionalAny(keys: readonly string[]): string | undefined;
  /** The first of `keys` that has a value, or `undefined`. */
  getOptionalAny<S extends Schema>(keys: readonly string[], type: S): Infer<S> | undefined;
  getOptionalAny(keys: readonly string[], type: Schema = t.string): unknown {
    return this.getAnyOr(keys, type, undefined as never);
  }

  /** The first of `keys` that has a value, or `fallback`. */
  getAnyOr<S extends Schema>(
    keys: readonly string[],
    type: S,
    fallback: NoInfer<Infer<S>>,
  ): Infer<S> {
    const value = this.#first(keys, descriptorOf(type));
    return (value === ABSENT || value === undefined ? fallback : value) as Infer<S>;
  }

  /** The value, if `type` is the type that it is stored as. Nothing is converted or expanded. */
  getStrict<T>(key: string, type: Type<T>): T {
    const reading = Reading.verbatim(this.#store);
    const descriptor = descriptorOf(type);
    return checked(
      reading,
      readStrict(this.#setting(reading, key, descriptor), descriptor),
    ) as T;
  }

  /** The value of `field`, from its name, else an alias, else its default. */
  read<T>(field: ConfigField<T>): T {
    checkNames("read", field, ["name", "type", "aliases", "default", "options"]);
    const keys = [field.name, ...field.aliases ?? []];
    const value = this.#first(keys, descriptorOf(field.type), field.options);
    if (value !== ABSENT && value !== undefined) return value as T;
    return ("default" in field
      ? field.default
      : this.#required(keys, field.type, field.options)) as T;
  }

  /** A read-only view of the keys below `key`. It follows later changes, and views nest. */
  view(key: string): ConfigReader {
    return new ConfigReader(this.#store, key === "" ? this.#path : this.#pathOf(key));
  }

  /**
   * Every setting of `schema`, typed and frozen. If any is bad, one `ValidationError` lists them all.
   * A field also finds a key that differs from it only in case, `_` and `-`.
   */
  bind<S extends Schema>(schema: S, options?: BindOptions): Infer<S> {
    return bind(this.#store, this.#path, descriptorOf(schema), options) as Infer<S>;
  }

  /** Whether the key exists, with a value or without, or has keys below it. */
  has(key: string): boolean {
    return this.#setting(new Reading(this.#store), key).cursor.exists;
  }

  /** Every key, in the order of first appearance. A list of plain values is one key. */
  keys(): string[] {
    const keys: string[] = [];
    forEachKey(this.#store.stack.root().at(this.#path), [], (path) => {
      if (path.length > 0) keys.push(formatPath(path));
    });
    return keys;
  }

  /** The key as it is stored, or `undefined` if it does not exist. */
  property(key: string): ConfigProperty | undefined {
    const setting = this.#setting(Reading.verbatim(this.#store), key);
    return setting.cursor.exists
      ? propertyOf(setting.showing(setting.cursor.hits), this.#store)
      : undefined;
  }

  /** The key's masked value, its origin and what it overrides. It throws only for a missing key. */
  explain(key: string): Explanation {
    const setting = this.#setting(new Reading(this.#store), key);
    if (!setting.cursor.exists) this.#required([key], t.string);
    return explain(setting);
  }

  /** `explain` for every key. A `schema` adds its defaults, its secrets and its names for variables. */
  explainAll(options: { readonly schema?: Schema | undefined } = {}): Explanation[] {
    checkNames("explainAll", options, ["schema"]);
    return explainAll(this.#store, this.#path, options.schema && descriptorOf(options.schema));
  }

  /** Plain data with real values, secrets included, each of its format's own type and expanded. */
  toObject(): Record<string, unknown> {
    const reading = new Reading(this.#store);
    const data = plainOf<Setting>(this.#top(reading), (setting) => setting.native());
    return checked(reading, reading.problems.length > 0 ? FAILED : data) as Record<string, unknown>;
  }

  /** Plain data with every secret masked, which is also what `console.log` shows. */
  toJSON(): unknown {
    return maskedData(this.#top(new Reading(this.#store)));
  }

  /**
   * `text` with every secret of the whole configuration masked, for a log of your own. A secret is
   * also found where it is JSON-escaped or percent-encoded.
   *
   * @example Keep a password out of a driver's message
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("db.password", "p@ss word");
   * assertEquals(config.redact("refused app:p%40ss%20word"), "refused app:<redacted>");
   * ```
   *
   * @throws {TypeError} If `text` is no string.
   */
  redact(text: string): string {
    if (typeof text !== "string") {
      throw new TypeError(`Cannot redact ${sortOf(text)}: give a string`);
    }
    const { stack, secretKeys: { ids: { size: keys } } } = this.#store;
    let known = this.#secrets;
    if (known?.stack !== stack || known.keys !== keys) {
      const reading = new Reading(this.#store);
      known = { stack, keys, texts: everySecret(reading) };
      this.#secrets = reading.isVolatile ? undefined : known;
    }
    return redactKnown(text, known.texts);
  }

  /** Plain data as any source gives it, which makes this a source with its secrets, digits and origins. */
  load(): unknown {
    return plainDataOf(({ limits }) => exportLayers(this.#store, this.#path, limits));
  }

  #pathOf(key: string): Path {
    return this.#path.length === 0 ? parseKey(key) : [...this.#path, ...parseKey(key)];
  }

  #top(reading: Reading): Setting {
    const top = Setting.of(reading, this.#path);
    const { value } = top.cursor;
    if (value instanceof Leaf) top.cursor = new Cursor(top.cursor.sections);
    return top;
  }

  #setting(reading: Reading, key: string, type?: Descriptor): Setting {
    return Setting.of(reading, this.#pathOf(key), type);
  }

  #lookUp(key: string, type: Schema): unknown {
    const { stack } = this.#store;
    const known = this.#cache.get(stack, key, type);
    if (known !== MISS) return known;
    const reading = new Reading(this.#store);
    const value = this.#first([key], descriptorOf(type), undefined, reading);
    if (!reading.isVolatile) this.#cache.set(key, type, value);
    return value;
  }

  /** Reads the first key that has a value. If none has, the type's own default, or `ABSENT`. */
  #first(
    keys: readonly string[],
    type: Descriptor,
    options?: ReadOptions,
    reading: Reading = new Reading(this.#store, withReadOptions(this.#store.optionSets, options)),
  ): unknown {
    if (!Array.isArray(keys) || keys.length === 0) {
      throw new TypeError("Cannot read: the keys must be an array of at least one");
    }
    let setting!: Setting;
    for (const key of keys) {
      setting = this.#setting(reading, key, type);
      if (!setting.isAbsent(type.shape)) return checked(reading, type.read(setting));
    }
    return type.parts.fallback ? checked(reading, type.read(setting)) : ABSENT;
  }

  /** Reads keys that have no value: a section may still get by on its defaults. */
  #required(keys: readonly string[], schema: Schema, options?: ReadOptions): unknown {
    const type = descriptorOf(schema);
    const reading = new Reading(this.#store, withReadOptions(this.#store.optionSets, options));
    const value = type.read(this.#setting(reading, keys[0]!, type));
    if (value !== FAILED || keys.length === 1) return checked(reading, value);
    const { kind, key, origin, issues } = readError(reading);
    const names = keys.map((name) => `"${printable(showPath(this.#pathOf(name)))}"`).join(", ");
    throw new ConfigError(kind, `Cannot read any of ${names}: none has a value`, {
      key,
      origin,
      issues,
    });
  }

  static {
    showAs(this, (self) => self.toJSON());
  }
}

function checked(reading: Reading, value: unknown): unknown {
  if (value === FAILED) throw readError(reading);
  return value;
}
