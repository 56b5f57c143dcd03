import { showAs } from "../internal/inspect.ts";
import { sortOf } from "../internal/objects.ts";
import { checkNames } from "../internal/options.ts";
import { formatPath, parseKey, type Path } from "../internal/paths.ts";
import { Redactor, showPath } from "../internal/secrecy/mod.ts";
import { printable } from "../internal/text.ts";
import type { StandardSchema } from "../json/mod.ts";
import { type Infer, type ReadOptions, type Schema, t, type Type } from "../value/mod.ts";
import { type Blueprint, FAILED, toType } from "../value/siblings.ts";
import { ConfigError } from "./error.ts";
import { forEachKey } from "./tree/_cursor.ts";
import type { Stack } from "./layers/_stack.ts";
import { type Store, withReadOptions } from "./layers/_store.ts";
import { exportLayers } from "./loading/_export.ts";
import { plainDataOf } from "./loading/_load.ts";
import type { ConfigSource } from "./loading/source.ts";
import { Cache, MISS } from "./reading/_cache.ts";
import { openSchema } from "./reading/_query.ts";
import { type Manner, VERBATIM } from "./reading/_reading.ts";
import { readError } from "./reading/diagnostics/_report.ts";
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
import { orExit } from "./terminal/_exit.ts";
import { Leaf } from "./tree/_layer.ts";
import type { Purpose } from "./variables/_arranging.ts";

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
 *
 * A key that is no string, or a type that is no schema, is a `TypeError`. On Deno, a read fails
 * with the kind `IoError` if no variable that could set its key may be read.
 */
export class ConfigReader implements ConfigSource {
  /** What errors call it when it is the source of another configuration. */
  readonly name: string;
  readonly #store: Store;
  readonly #path: Path;
  readonly #cache = new Cache();
  #secrets: { stack: Stack; learnt: number; redactor: Redactor } | undefined = undefined;

  /** @internal */
  constructor(store: unknown, path: readonly (string | number)[]) {
    this.#store = store as Store;
    this.#path = path;
    this.name = path.length === 0 ? "configuration" : `view of ${formatPath(path)}`;
  }

  /**
   * The value as text.
   *
   * @throws {ConfigError} `PropertyNotFound` or `PropertyHasNoValue` if the key is missing or
   * `null`, and otherwise as with a type.
   */
  get(key: string): string;
  /**
   * The value converted to `type`.
   *
   * @example The type decides how a value is read
   * ```ts
   * import { Config, t, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from(textSource("zip: 0042\ntimeout: 1.5s", { format: "yaml" }));
   * assertEquals(config.get("zip"), "0042");
   * assertEquals(config.get("zip", t.int), 42);
   * assertEquals(config.get("timeout", t.milliseconds), 1500);
   * ```
   *
   * @throws {ConfigError} `PropertyNotFound` or `PropertyHasNoValue` if the key is missing or
   * `null`, and `IndexOutOfBounds` if an index is past the end of its list. For a bad value:
   * `TypeMismatch` if it has the wrong shape, `ConversionError` if it does not convert or fails a
   * check, and `SubstitutionError`, `SubstitutionDepthExceeded` or `LimitExceeded` if a `${…}`
   * cannot be expanded. `MergeError` if a variable fits two keys, and `IoError` or `ParseError` if
   * the value's own file cannot be read. `ValidationError` for several problems, or another
   * library's verdict.
   */
  get<S extends Schema>(key: string, type: S): Infer<S>;
  get(key: string, type: Schema = t.string): unknown {
    const value = this.#lookUp(key, type);
    return value === ABSENT ? this.#required([key], type) : value;
  }

  /**
   * The value as text, or `undefined` if there is none.
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   */
  getOptional(key: string): string | undefined;
  /**
   * The value, or `undefined` if there is none.
   *
   * @example A setting that may be left out
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("port", "8080");
   * assertEquals(config.getOptional("port", t.uint16), 8080);
   * assertEquals(config.getOptional("proxy", t.url), undefined);
   * ```
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   */
  getOptional<S extends Schema>(key: string, type: S): Infer<S> | undefined;
  getOptional(key: string, type: Schema = t.string): unknown {
    return this.getOr(key, type, undefined as never);
  }

  /**
   * The value, or `fallback` if there is none.
   *
   * @example A fallback never hides a bad value
   * ```ts
   * import { Config, ConfigError, t } from "@keelson/kit/config";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const config = new Config().set("port", "http");
   * assertEquals(config.getOr("workers", t.uint8, 4), 4);
   * assertThrows(() => config.getOr("port", t.uint16, 8080), ConfigError);
   * ```
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   */
  getOr<S extends Schema>(key: string, type: S, fallback: NoInfer<Infer<S>>): Infer<S> {
    const value = this.#lookUp(key, type);
    return (value === ABSENT || value === undefined ? fallback : value) as Infer<S>;
  }

  /**
   * The text of the first of `keys` that has a value.
   *
   * @throws {ConfigError} If none has a value, or it is bad, as {@linkcode ConfigReader.get} does.
   * @throws {TypeError} If `keys` is empty.
   */
  getAny(keys: readonly string[]): string;
  /**
   * The first of `keys` that has a value. A later key never hides a bad value.
   *
   * @example Fall back to a general setting
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("timeout", "5s");
   * assertEquals(config.getAny(["db.timeout", "timeout"], t.milliseconds), 5000);
   * ```
   *
   * @throws {ConfigError} If none has a value, or it is bad, as {@linkcode ConfigReader.get} does.
   * @throws {TypeError} If `keys` is empty.
   */
  getAny<S extends Schema>(keys: readonly string[], type: S): Infer<S>;
  getAny(keys: readonly string[], type: Schema = t.string): unknown {
    const value = this.#first(keys, toType(type));
    return value === ABSENT ? this.#required(keys, type) : value;
  }

  /**
   * The text of the first of `keys` that has a value, or `undefined`.
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   * @throws {TypeError} If `keys` is empty.
   */
  getOptionalAny(keys: readonly string[]): string | undefined;
  /**
   * The first of `keys` that has a value, or `undefined`.
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   * @throws {TypeError} If `keys` is empty.
   */
  getOptionalAny<S extends Schema>(keys: readonly string[], type: S): Infer<S> | undefined;
  getOptionalAny(keys: readonly string[], type: Schema = t.string): unknown {
    return this.getAnyOr(keys, type, undefined as never);
  }

  /**
   * The first of `keys` that has a value, or `fallback`.
   *
   * @throws {ConfigError} For a bad value, as {@linkcode ConfigReader.get} does.
   * @throws {TypeError} If `keys` is empty.
   */
  getAnyOr<S extends Schema>(
    keys: readonly string[],
    type: S,
    fallback: NoInfer<Infer<S>>,
  ): Infer<S> {
    const value = this.#first(keys, toType(type));
    return (value === ABSENT || value === undefined ? fallback : value) as Infer<S>;
  }

  /**
   * The value, if `type` is the type that it is stored as. Nothing is converted or expanded.
   *
   * @example Refuse a number in quotes
   * ```ts
   * import { Config, ConfigError, t, textSource } from "@keelson/kit/config";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const config = Config.from(textSource('port = 80\nworkers = "4"', { format: "toml" }));
   * assertEquals(config.getStrict("port", t.int), 80);
   * assertThrows(() => config.getStrict("workers", t.int), ConfigError, "is stored as string");
   * ```
   *
   * @throws {ConfigError} `TypeMismatch` if it is stored as another type, `PropertyNotFound` or
   * `PropertyHasNoValue` if the key is missing or `null`, and `ConversionError` if it fails a
   * check. `ValidationError` for several problems.
   */
  getStrict<T>(key: string, type: Type<T>): T {
    const wanted = toType(type);
    const setting = this.#setting(key, wanted, VERBATIM);
    return checked(setting, readStrict(setting, wanted)) as T;
  }

  /**
   * The value of `field`, from its name, else an alias, else its default.
   *
   * @example Describe a setting once
   * ```ts
   * import { Config, type ConfigField, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const PORT: ConfigField<number> = {
   *   name: "server.port",
   *   type: t.uint16,
   *   aliases: ["PORT"],
   *   default: 8080,
   * };
   * assertEquals(new Config().read(PORT), 8080);
   * assertEquals(new Config().set("PORT", "3000").read(PORT), 3000);
   * ```
   *
   * @throws {ConfigError} For a bad value, or for none where there is no default, as {@linkcode
   * ConfigReader.get} does.
   * @throws {TypeError} If `field` has an unknown member, or options that cannot be used.
   */
  read<T>(field: ConfigField<T>): T {
    checkNames("read", field, ["name", "type", "aliases", "default", "options"]);
    const keys = [field.name, ...field.aliases ?? []];
    const value = this.#first(keys, toType(field.type), field.options);
    if (value !== ABSENT && value !== undefined) return value as T;
    return ("default" in field
      ? field.default
      : this.#required(keys, field.type, field.options)) as T;
  }

  /**
   * A read-only view of the keys below `key`. It follows later changes, and views nest.
   *
   * @example Give a component only its own section
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("db.host", "localhost");
   * const db = config.view("db");
   * config.set("db.port", 5432);
   * assertEquals(db.toObject(), { host: "localhost", port: 5432 });
   * ```
   */
  view(key: string): ConfigReader {
    return new ConfigReader(this.#store, key === "" ? this.#path : this.#pathOf(key));
  }

  /**
   * Every setting of `schema`, typed and frozen. If any is bad, one `ValidationError` lists them all.
   * A field also finds a key that differs from it only in case, `_` and `-`.
   *
   * @example Typed settings, with defaults
   * ```ts
   * import { Config, t, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from(textSource("db:\n  pool-size: 8", { format: "yaml" }));
   * const schema = { db: { poolSize: t.uint8, timeout: t.milliseconds.default("5s") } };
   * assertEquals(config.bind(schema), { db: { poolSize: 8, timeout: 5000 } });
   * ```
   *
   * @example Every problem at once
   * ```ts
   * import { Config, ConfigError, t } from "@keelson/kit/config";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const config = new Config().set("port", 70000);
   * const error = assertThrows(() => config.bind({ port: t.uint16, host: t.string }), ConfigError);
   * assertEquals(error.issues.map(({ key, kind }) => [key, kind]), [
   *   ["port", "ConversionError"],
   *   ["host", "PropertyNotFound"],
   * ]);
   * ```
   *
   * @throws {ConfigError} `ValidationError`, whose `issues` have the key, the kind and the origin
   * of each problem. With `strict`, a warning is one too.
   * @throws {TypeError} If the schema or an option cannot be used.
   */
  bind<S extends Schema>(schema: S, options?: BindOptions): Infer<S> {
    return bind(this.#store, this.#path, toType(schema), options).value as Infer<S>;
  }

  /**
   * As {@linkcode ConfigReader.bind}, for the start of a program. If the settings are bad, it prints
   * the table of problems to standard error, with no stack, and exits with 1.
   *
   * @example Start, or say why not
   * ```ts
   * import { Config, envSource, t } from "@keelson/kit/config";
   *
   * const config = Config.from(envSource({ prefix: "APP_", env: { APP_PORT: "8080" } }));
   * const { port } = config.bindOrExit({ port: t.uint16 });
   * console.log(`Listening on ${port}`);
   * ```
   *
   * @throws {ConfigError} As `bind` does, where there is no process to exit, as in a browser.
   * @throws {TypeError} If the schema or an option cannot be used.
   */
  bindOrExit<S extends Schema>(schema: S, options?: BindOptions): Infer<S> {
    return orExit(() => this.bind(schema, options));
  }

  /**
   * Whether the key exists, with a value or without, or has keys below it.
   *
   * @example A cleared key still exists
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("db.host", null);
   * assertEquals([config.has("db"), config.has("db.host")], [true, true]);
   * assertEquals(config.has("cache"), false);
   * ```
   */
  has(key: string): boolean {
    return this.#setting(key).untyped().cursor.exists;
  }

  /**
   * Every key, in the order of first appearance. A list of plain values is one key.
   *
   * @example List the keys
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("hosts", ["a", "b"]).set("nodes", [{ port: 80 }]);
   * assertEquals(config.keys(), ["hosts", "nodes[0].port"]);
   * ```
   */
  keys(): string[] {
    const keys: string[] = [];
    const top = Setting.of(this.#store, { path: this.#path });
    forEachKey(top.cursor, [], (path, cursor) => {
      const isSet = path.length > 0 && top.showing(cursor.hits).untyped().cursor.exists;
      if (isSet) keys.push(formatPath(path));
    });
    return keys;
  }

  /**
   * The key as it is stored, or `undefined` if it does not exist.
   *
   * @example Read the stored type and the description
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("port", 80, { type: t.uint16, description: "To listen on" });
   * const port = config.property("port");
   * assertEquals([port?.values.type.name, port?.description], ["uint16", "To listen on"]);
   * ```
   */
  property(key: string): ConfigProperty | undefined {
    const setting = this.#setting(key, undefined, VERBATIM);
    return setting.cursor.exists ? propertyOf(setting, this.#store) : undefined;
  }

  /**
   * The key's masked value, its origin and what it overrides. A bad value is no error here.
   *
   * @example Find out which layer won
   * ```ts
   * import { Config, envSource, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from([
   *   textSource("port = 8080", { format: "toml", name: "app.toml" }),
   *   envSource({ prefix: "APP_", env: { APP_PORT: "9000" } }),
   * ]);
   * assertEquals(config.explain("port"), {
   *   key: "port",
   *   value: "9000",
   *   origin: { source: "APP_PORT" },
   *   overrides: [{ value: "8080", origin: { source: "app.toml", line: 1 } }],
   * });
   * ```
   *
   * @throws {ConfigError} `PropertyNotFound` if the key does not exist, or `IndexOutOfBounds` if an
   * index is past the end of its list.
   */
  explain(key: string): Explanation {
    const setting = Setting.of(this.#store, { path: this.#pathOf(key), needsGrants: true })
      .untyped();
    if (!setting.cursor.exists) this.#required([key], t.string);
    return explain(setting);
  }

  /**
   * `explain` for every key. With a `schema`, and `renamed` if `bind` gets that too, each row has
   * the value that `bind` reads, and the schema's defaults and secrets count.
   *
   * @example Log the settings at the start
   * ```ts
   * import { Config, envSource, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from(envSource({ prefix: "APP_", env: { APP_PIN: "4821" } }));
   * const schema = { pin: t.secret(t.int), port: t.uint16.default(8080) };
   * const lines = config.explainAll({ schema })
   *   .map(({ key, value, origin }) => `${key} = ${value} (${origin.source})`);
   * assertEquals(lines, ["pin = <redacted> (APP_PIN)", "port = 8080 (default)"]);
   * ```
   *
   * @throws {TypeError} If the schema or an option cannot be used.
   */
  explainAll(
    options: { readonly schema?: Schema | undefined; readonly renamed?: BindOptions["renamed"] } =
      {},
  ): Explanation[] {
    checkNames("explainAll", options, ["schema", "renamed"]);
    const { schema, renamed } = options;
    const purpose = { shown: this.#store.asked };
    if (schema) {
      return explainAll(openSchema(this.#store, this.#path, toType(schema), renamed, purpose));
    }
    if (renamed) throw new TypeError('Cannot use the option "renamed": it needs a schema');
    return explainAll(Setting.of(this.#store, { path: this.#path, ...purpose }));
  }

  /**
   * Plain data with real values, secrets included, each of its format's own type and expanded.
   *
   * @example Hand a section to a library
   * ```ts
   * import { Config, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const text = "host: localhost\ndb:\n  url: postgres://${host}/shop\n  max: 10";
   * const config = Config.from(textSource(text, { format: "yaml" }));
   * assertEquals(config.view("db").toObject(), { url: "postgres://localhost/shop", max: 10 });
   * ```
   *
   * @throws {ConfigError} If a value cannot be expanded or read, as {@linkcode ConfigReader.get}
   * does.
   */
  toObject(): Record<string, unknown> {
    const top = this.#top({ needsGrants: true });
    return checked(top, top.data({ parses: true })) as Record<string, unknown>;
  }

  /**
   * Plain data with every secret masked, which is also what `console.log` shows.
   *
   * @example Print the settings safely
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("db", { user: "app", password: "hunter2" });
   * assertEquals(JSON.stringify(config), '{"db":{"user":"app","password":"<redacted>"}}');
   * ```
   */
  toJSON(): unknown {
    return maskedData(this.#top({ shown: this.#store.asked }));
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
    const { stack, secretKeys, fetched } = this.#store;
    const learnt = (): number => secretKeys.ids.size + fetched.size;
    let known = this.#secrets;
    if (known?.stack !== stack || known.learnt !== learnt()) {
      const top = Setting.of(this.#store, { path: [] });
      const redactor = new Redactor(everySecret(top));
      known = { stack, redactor, learnt: learnt() };
      this.#secrets = top.reading.isVolatile ? undefined : known;
    }
    return known.redactor.redact(text);
  }

  /**
   * Plain data as any source gives it, which makes this a source with its secrets, digits and
   * origins.
   *
   * @example Lay a section over the top level
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const file = new Config().set("port", 8080).set("production.port", 80);
   * assertEquals(Config.from([file, file.view("production")]).get("port", t.uint16), 80);
   * ```
   *
   * @throws {ConfigError} `ParseError` if this is a view of a list. If a value cannot be read, as
   * {@linkcode ConfigReader.get} does.
   */
  load(): unknown {
    return plainDataOf(({ limits }) => exportLayers(this.#store, this.#path, limits));
  }

  #pathOf(key: string): Path {
    return this.#path.length === 0 ? parseKey(key) : [...this.#path, ...parseKey(key)];
  }

  /** The keys of this reader. A value of its own, as a view may have, is none of them. */
  #top(purpose: Purpose): Setting {
    const top = Setting.of(this.#store, { path: this.#path, ...purpose });
    return top.cursor.value instanceof Leaf ? top.showing(top.cursor.sections) : top;
  }

  #setting(key: string, type?: Blueprint, manner?: Manner): Setting {
    return Setting.of(this.#store, { path: this.#pathOf(key), type }, manner);
  }

  #manner(options: ReadOptions | undefined): Manner {
    return { options: withReadOptions(this.#store.optionSets, options) };
  }

  #lookUp(key: string, schema: Schema): unknown {
    const known = this.#cache.get(this.#store.stack, key, schema);
    if (known !== MISS) return known;
    const type = toType(schema);
    const setting = this.#setting(key, type);
    const isAbsent = setting.isAbsent(type.shape) && !type.parts.fallback;
    const value = isAbsent ? ABSENT : checked(setting, type.read(setting));
    if (!setting.reading.isVolatile) this.#cache.set(key, schema, value);
    return value;
  }

  /** Reads the first key that has a value. If none has, the type's own default, or `ABSENT`. */
  #first(keys: readonly string[], type: Blueprint, options?: ReadOptions): unknown {
    if (!Array.isArray(keys) || keys.length === 0) {
      throw new TypeError("Cannot read: the keys must be an array of at least one");
    }
    const manner = this.#manner(options);
    let setting!: Setting;
    for (const key of keys) {
      setting = this.#setting(key, type, manner);
      if (!setting.isAbsent(type.shape)) return checked(setting, type.read(setting));
    }
    return type.parts.fallback ? checked(setting, type.read(setting)) : ABSENT;
  }

  /** Reads keys that have no value: a section may still get by on its defaults. */
  #required(keys: readonly string[], schema: Schema, options?: ReadOptions): unknown {
    const type = toType(schema);
    const setting = this.#setting(keys[0]!, type, this.#manner(options));
    const value = type.read(setting);
    if (value !== FAILED || keys.length === 1) return checked(setting, value);
    const { kind, key, origin, issues } = readError(setting.reading);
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

function checked({ reading }: Setting, value: unknown): unknown {
  if (value === FAILED) throw readError(reading);
  return value;
}
