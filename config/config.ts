import { checkNames } from "../internal/options.ts";
import { parseKey, type Path } from "../internal/paths.ts";
import { Secret, showPath } from "../internal/secrecy/mod.ts";
import { type Type, ValueError } from "../value/mod.ts";
import { type Codec, codecOf, toType, TypeImpl } from "../value/siblings.ts";
import { keyError } from "./error.ts";
import { deserialize, serialize } from "./layers/_serialize.ts";
import { keyId, Store } from "./layers/_store.ts";
import { loadAll, loadSync } from "./loading/_load.ts";
import type { SourceLike } from "./loading/source.ts";
import { isSource, sourcesOf } from "./loading/sources.ts";
import type { ConfigOptions } from "./options.ts";
import { ConfigReader } from "./reader.ts";

/** Options for {@linkcode Config.set}. */
export interface SetOptions {
  /** The data type of the value, or of each item of an array. It is inferred if left out. */
  readonly type?: Type;
  /** A note that `property` gives back. */
  readonly description?: string;
  /**
   * Makes the key refuse every later write.
   * @default {false}
   */
  readonly final?: boolean;
}

/** The data type in `type`, and `value` made secret if `type` says so. */
function typed(path: Path, value: unknown, type: Type | undefined): [unknown, Codec | undefined] {
  if (type === undefined) return [value, undefined];
  const whole = toType(type);
  const item = whole.shape.kind === "list" ? whole.shape.item : whole;
  const isSecret = whole.parts.isSecret || item.parts.isSecret;
  try {
    const codec = codecOf(
      item.shape.kind === "scalar"
        ? new TypeImpl({ ...item.parts, name: item.shape.codec.name })
        : item,
    );
    return [isSecret ? new Secret(value) : value, codec];
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    const cause = `${type.name} is not one of the 27 data types; leave the type out`;
    throw keyError("TypeMismatch", "set", showPath(path), cause);
  }
}

/**
 * Layers of settings. A later layer wins, sections merge by key, a list replaces a list, and `null`
 * clears.
 *
 * Load one with {@linkcode Config.from}. Then read it with the methods that it inherits from
 * {@linkcode ConfigReader}:
 *
 * - {@linkcode ConfigReader.prototype.bind | bind} gives every setting of a schema, typed and
 *   frozen, or throws one error that lists every problem.
 * - {@linkcode ConfigReader.prototype.bindOrExit | bindOrExit} prints those problems and exits.
 * - {@linkcode ConfigReader.prototype.get | get} gives one value.
 * - {@linkcode ConfigReader.prototype.explain | explain} says where a value came from.
 *
 * @example A variable overrides a file
 * ```ts
 * import { Config, envSource, t, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from([
 *   textSource("port = 8080", { format: "toml" }),
 *   envSource({ prefix: "APP_", env: { APP_PORT: "9000" } }),
 * ]);
 * assertEquals(config.bind({ port: t.uint16 }), { port: 9000 });
 * assertEquals(config.get("port", t.uint16), 9000);
 * assertEquals(config.explain("port").origin.source, "APP_PORT");
 * ```
 */
export class Config extends ConfigReader {
  readonly #store: Store;

  /**
   * An empty configuration.
   *
   * @throws {TypeError} If an option cannot be used.
   */
  constructor(options?: ConfigOptions) {
    if (isSource(options)) {
      throw new TypeError(
        "Cannot use a source as the options: list the sources in one array, " +
          'as in Config.from(["app.toml", envSource()])',
      );
    }
    const store = new Store(options);
    super(store, []);
    this.#store = store;
  }

  /**
   * Loads one source or several, bottom layer first. A string is the path of a file.
   *
   * @example Defaults, an optional file, and variables on top
   * ```ts
   * import { Config, envSource, fileSource, objectSource, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from([
   *   objectSource({ host: "localhost", port: 8080 }),
   *   fileSource("app.toml", { optional: true }),
   *   envSource({ prefix: "APP_", env: { APP_PORT: "9000" } }),
   * ]);
   * const settings = config.bind({ host: t.string, port: t.uint16 });
   * assertEquals(settings, { host: "localhost", port: 9000 });
   * ```
   *
   * @throws {ConfigError} `IoError` if a source cannot be read or is asynchronous, `ParseError` if
   * it is malformed, and `LimitExceeded` if it is too large. `TypeMismatch` or `ConversionError` if
   * it holds a value that cannot be stored or decrypted. `MergeError` if a variable fits two keys
   * or two spellings set one, and `IndexOutOfBounds` if an index leaves a gap in a list.
   * @throws {TypeError} If a source or an option cannot be used.
   */
  static from(sources: SourceLike | readonly SourceLike[], options?: ConfigOptions): Config {
    return new Config(options).merge(sources);
  }

  /**
   * As {@linkcode Config.from}, where a source's `load` may give a promise.
   *
   * @example Load from a store of your own
   * ```ts
   * import { Config, Secret, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const vault = { name: "vault", load: () => Promise.resolve({ pin: new Secret("4821") }) };
   * const config = await Config.fromAsync(vault);
   * assertEquals(config.get("pin", t.uint16), 4821);
   * ```
   *
   * @throws {ConfigError} As a rejection, of the kinds that {@linkcode Config.from} throws.
   * @throws {TypeError} As a rejection, if a source or an option cannot be used.
   */
  static async fromAsync(
    sources: SourceLike | readonly SourceLike[],
    options?: ConfigOptions,
  ): Promise<Config> {
    const config = new Config(options);
    const store = config.#store;
    const loading = new AbortController();
    const { signal } = loading;
    try {
      store.merge(await loadAll(sourcesOf(sources), { limits: store.limits, follow() {}, signal }));
      return config;
    } catch (error) {
      // If one source fails, another that is still waiting must not keep the process alive.
      loading.abort(error);
      throw error;
    }
  }

  /**
   * Opens what {@linkcode Config.serialize} gave, in this release or an earlier one.
   *
   * @throws {ConfigError} `ParseError` if the text is damaged, or of a version that is not known.
   */
  static deserialize(text: string): Config {
    return deserialize(text, (options) => {
      const config = new Config(options);
      return [config, config.#store];
    });
  }

  /** The note given when it was made. */
  get description(): string | undefined {
    return this.#store.description;
  }

  /**
   * Lays sources on top. If one fails, or would change a final key, nothing changes.
   *
   * @example Lay flags over the defaults
   * ```ts
   * import { argsSource, Config, objectSource, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from(objectSource({ db: { host: "localhost", port: 5432 } }));
   * config.merge(argsSource(["--db-port", "6432"]));
   * assertEquals([config.get("db.host"), config.get("db.port", t.uint16)], ["localhost", 6432]);
   * ```
   *
   * @throws {ConfigError} `PropertyIsFinal` if a source would change a final key, and the kinds
   * that {@linkcode Config.from} throws.
   * @throws {TypeError} If a source cannot be used.
   */
  merge(sources: SourceLike | readonly SourceLike[]): this {
    const { limits, stack } = this.#store;
    this.#store.merge(loadSync(sourcesOf(sources), { limits, follow() {}, below: stack.layers }));
    return this;
  }

  /**
   * Sets a key above every layer. An array makes a list, an object a section, and `null` clears.
   *
   * @example Write a value, a list and a section
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config()
   *   .set("port", 8080, { type: t.uint16 })
   *   .set("hosts", ["a", "b"])
   *   .set("db", { name: "shop" });
   * assertEquals(config.toObject(), { port: 8080, hosts: ["a", "b"], db: { name: "shop" } });
   * ```
   *
   * @throws {ConfigError} `PropertyIsFinal` if it would change a final key. `TypeMismatch` if the
   * value has no data type or is not of `type`, or `type` is no data type. `ConversionError` if the
   * value is out of range, `IndexOutOfBounds` if an index leaves a gap in a list, and
   * `LimitExceeded` if it nests too deep.
   * @throws {TypeError} If an option cannot be used.
   */
  set(key: string, value: unknown, options: SetOptions = {}): this {
    checkNames("set", options, ["type", "description", "final"]);
    const path = parseKey(key);
    this.#store.set(path, ...typed(path, value, options.type));
    if (options.description !== undefined) {
      this.#store.descriptions.set(keyId(path), options.description);
    }
    return options.final ? this.setFinal(key) : this;
  }

  /**
   * Adds a value, or an array of them, to the end of a key's list.
   *
   * @example Extend a list from a file
   * ```ts
   * import { Config, t, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = Config.from(textSource("ports: [80]", { format: "yaml" }));
   * config.add("ports", [443, 8443]);
   * assertEquals(config.get("ports", t.list(t.uint16)), [80, 443, 8443]);
   * ```
   *
   * @throws {ConfigError} As {@linkcode Config.set} does. `TypeMismatch` also if `set` or `add`
   * wrote the list, and the value does not suit its type.
   */
  add(key: string, value: unknown): this {
    this.#store.add(parseKey(key), value);
    return this;
  }

  /**
   * Removes a key and the keys below it, from all layers. Tells whether there was one.
   *
   * @example Drop a section
   * ```ts
   * import { Config } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const config = new Config().set("debug.sql", true).set("port", 80);
   * assertEquals(config.remove("debug"), true);
   * assertEquals(config.keys(), ["port"]);
   * ```
   *
   * @throws {ConfigError} `PropertyIsFinal` if it would remove a final key, or move one within a
   * list.
   */
  remove(key: string): boolean {
    return this.#store.remove(parseKey(key));
  }

  /**
   * Removes every key.
   *
   * @throws {ConfigError} `PropertyIsFinal` if any key is final.
   */
  clear(): void {
    this.#store.clear();
  }

  /**
   * Makes an existing key, and the keys below it, refuse every later write and merge.
   *
   * @example Keep flags from turning a check off
   * ```ts
   * import { argsSource, Config, ConfigError } from "@keelson/kit/config";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const config = new Config().set("tls.verify", true).setFinal("tls");
   * const flags = argsSource(["--tls-verify=false"]);
   * assertEquals(assertThrows(() => config.merge(flags), ConfigError).kind, "PropertyIsFinal");
   * ```
   *
   * @throws {ConfigError} `PropertyNotFound` if the key does not exist.
   */
  setFinal(key: string): this {
    const path = parseKey(key);
    if (!this.has(key)) {
      throw keyError("PropertyNotFound", "make final", showPath(path), "it is missing");
    }
    this.#store.finals.set(keyId(path), path);
    return this;
  }

  /**
   * An independent copy, with the same layers, options, secrets and final keys.
   *
   * @example Change a setting for one test
   * ```ts
   * import { Config, t } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const shared = new Config().set("port", 8080);
   * const own = shared.clone().set("port", 0);
   * assertEquals([shared.get("port", t.uint16), own.get("port", t.uint16)], [8080, 0]);
   * ```
   */
  clone(): Config {
    const copy = new Config(this.#store.options);
    copy.#store.copy(this.#store);
    return copy;
  }

  /**
   * Versioned JSON that loses nothing, for a worker or a cache. It holds secrets in the clear.
   *
   * @example Hand the settings to a worker
   * ```ts
   * import { Config, textSource } from "@keelson/kit/config";
   * import { assertEquals } from "@std/assert";
   *
   * const text = Config.from(textSource("port = 80", { format: "toml", name: "app.toml" }))
   *   .serialize();
   *
   * const inWorker = Config.deserialize(text);
   * assertEquals(inWorker.explain("port").origin, { source: "app.toml", line: 1 });
   * ```
   */
  serialize(): string {
    return serialize(this.#store);
  }
}
