import { checkNames } from "../internal/options.ts";
import { parseKey, type Path } from "../internal/paths.ts";
import { Secret, showPath } from "../internal/secrecy/mod.ts";
import { type Type, ValueError } from "../value/mod.ts";
import { type Codec, codecOf, Descriptor, descriptorOf } from "../value/siblings.ts";
import { keyError } from "./error.ts";
import { deserialize, serialize } from "./layers/_serialize.ts";
import { idOf, Store } from "./layers/_store.ts";
import { loadAll, loadSync } from "./loading/_load.ts";
import type { SourceLike } from "./loading/source.ts";
import { sourcesOf } from "./loading/sources.ts";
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
  const whole = descriptorOf(type);
  const item = whole.shape.kind === "list" ? whole.shape.item : whole;
  const isSecret = whole.parts.isSecret || item.parts.isSecret;
  try {
    const codec = codecOf(
      item.shape.kind === "scalar"
        ? new Descriptor({ ...item.parts, name: item.shape.codec.name })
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
 * @example
 * ```ts
 * import { Config, envSource, t, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from([
 *   textSource("[server]\nport = 8080", { format: "toml", name: "app.toml" }),
 *   envSource({ prefix: "APP_", env: { APP_SERVER_PORT: "9000" } }),
 * ]);
 * assertEquals(config.get("server.port", t.uint16), 9000);
 * assertEquals(config.explain("server.port").overrides[0]?.origin, { source: "app.toml", line: 2 });
 * ```
 */
export class Config extends ConfigReader {
  readonly #store: Store;

  /** An empty configuration. */
  constructor(options?: ConfigOptions) {
    const store = new Store(options);
    super(store, []);
    this.#store = store;
  }

  /** Loads one source or several, bottom layer first. A string is the path of a file. */
  static from(sources: SourceLike | readonly SourceLike[], options?: ConfigOptions): Config {
    return new Config(options).merge(sources);
  }

  /** As {@linkcode Config.from}, where a source's `load` may give a promise. */
  static async fromAsync(
    sources: SourceLike | readonly SourceLike[],
    options?: ConfigOptions,
  ): Promise<Config> {
    const config = new Config(options);
    const store = config.#store;
    store.merge(await loadAll(sourcesOf(sources), { limits: store.limits, follow() {} }));
    return config;
  }

  /** Opens what {@linkcode Config.serialize} gave, in this release or an earlier one. */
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

  /** Lays sources on top. If one fails, or would change a final key, nothing changes. */
  merge(sources: SourceLike | readonly SourceLike[]): this {
    this.#store.merge(loadSync(sourcesOf(sources), { limits: this.#store.limits, follow() {} }));
    return this;
  }

  /** Sets a key above every layer. An array makes a list, an object a section, and `null` clears. */
  set(key: string, value: unknown, options: SetOptions = {}): this {
    checkNames("set", options, ["type", "description", "final"]);
    const path = parseKey(key);
    this.#store.set(path, ...typed(path, value, options.type));
    if (options.description !== undefined) {
      this.#store.descriptions.set(idOf(path), options.description);
    }
    return options.final ? this.setFinal(key) : this;
  }

  /** Adds a value, or an array of them, to the end of a key's list. */
  add(key: string, value: unknown): this {
    this.#store.add(parseKey(key), value);
    return this;
  }

  /** Removes a key and the keys below it, from all layers. Tells whether there was one. */
  remove(key: string): boolean {
    return this.#store.remove(parseKey(key));
  }

  /** Removes every key. It is refused if one is final. */
  clear(): void {
    this.#store.clear();
  }

  /** Makes an existing key, and the keys below it, refuse every later write and merge. */
  setFinal(key: string): this {
    const path = parseKey(key);
    if (!this.has(key)) {
      throw keyError("PropertyNotFound", "make final", showPath(path), "it is missing");
    }
    this.#store.finals.set(idOf(path), path);
    return this;
  }

  /** An independent copy, with the same layers, options, secrets and final keys. */
  clone(): Config {
    const copy = new Config(this.#store.options);
    copy.#store.copy(this.#store);
    return copy;
  }

  /** Versioned JSON that loses nothing, for a worker or a cache. It holds secrets in the clear. */
  serialize(): string {
    return serialize(this.#store);
  }
}
