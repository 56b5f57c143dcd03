// The built-in sources.
import { checkNames } from "../../internal/options.ts";
import type { SourceOptions, TextOptions } from "../formats/options.ts";
import { pathOf } from "../runtime/_access.ts";
import { readArgs } from "../sources/_args.ts";
import { openLayers } from "../sources/_decrypt.ts";
import { readDirectory } from "../sources/_directory.ts";
import { DOTENV_OPTIONS, dotenvLoad } from "../sources/_dotenv.ts";
import { ENV_SOURCE_OPTIONS, environmentLoad } from "../sources/_env.ts";
import { andThen } from "../sources/_load.ts";
import {
  checkTextOptions,
  fileLoad,
  readText,
  SOURCE_OPTIONS,
  TEXT_OPTIONS,
} from "../sources/_text.ts";
import { type EncryptionKey, keysOf } from "../sources/encryption.ts";
import type {
  DirectorySourceOptions,
  DotenvSourceOptions,
  EnvSourceOptions,
  FileSourceOptions,
} from "../sources/options.ts";
import { readData } from "../tree/_data.ts";
import { Layer } from "../tree/_layer.ts";
import { defineSource, layersOf, loadAll } from "./_load.ts";
import type { ConfigSource, SourceLike } from "./source.ts";

/**
 * A TOML, YAML, JSON, `.properties` or `.env` file, or any other with `parse`. It is read when the
 * source is loaded. On Deno it needs `--allow-read` for the file.
 *
 * A load throws a {@linkcode ConfigError}: `IoError` if the file cannot be read, `ParseError` if it
 * is malformed or its format is not known, and `LimitExceeded` if it is too large.
 *
 * @example A file, its profile, and a local one that may be missing
 * ```ts
 * import { Config, fileSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const folder = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${folder}/app.toml`, 'host = "localhost"\nport = 8080');
 * await Deno.writeTextFile(`${folder}/app.prod.toml`, "port = 80");
 *
 * const config = Config.from([
 *   fileSource(`${folder}/app.toml`, { profile: "prod" }),
 *   fileSource(`${folder}/app.local.toml`, { optional: true }),
 * ]);
 * assertEquals(config.toObject(), { host: "localhost", port: 80 });
 * await Deno.remove(folder, { recursive: true });
 * ```
 *
 * @throws {TypeError} If `path` is no path or file URL, or an option cannot be used.
 */
export function fileSource(path: string | URL, options: FileSourceOptions = {}): ConfigSource {
  const name = pathOf(path);
  return defineSource(name, fileLoad(name, options));
}

/**
 * The files `.env`, `.env.PROFILE`, `.env.local` and `.env.PROFILE.local`. A later one wins, and each
 * may be missing or be a folder. Under the profile `test`, `.env.local` is left out. On Deno it needs
 * `--allow-read` for these files, and `--allow-env=NODE_ENV` unless `profile` is given.
 *
 * A load throws a {@linkcode ConfigError} as one of {@linkcode fileSource} does.
 *
 * @example The `.env` files between a document and the environment
 * ```ts
 * import { Config, dotenvSource, envSource, fileSource } from "@keelson/kit/config";
 *
 * const file = fileSource("app.toml", { optional: true });
 * const config = Config.from([file, dotenvSource(), envSource({ prefix: "APP_" })]);
 * ```
 *
 * @throws {TypeError} If an option cannot be used.
 */
export function dotenvSource(options: DotenvSourceOptions = {}): ConfigSource {
  checkNames("dotenvSource", options, DOTENV_OPTIONS);
  return defineSource(".env", dotenvLoad(options));
}

/**
 * Text in memory, read as a file of that format would be. `name` is what origins call it.
 *
 * A load throws a {@linkcode ConfigError}: `ParseError` if the text is malformed, and
 * `LimitExceeded` if it is too large.
 *
 * @example A version keeps its digits
 * ```ts
 * import { Config, t, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from(textSource("version: 1.10", { format: "yaml" }));
 * assertEquals(config.get("version"), "1.10");
 * assertEquals(config.get("version", t.float64), 1.1);
 * ```
 *
 * @throws {TypeError} If `text` is no string, there is neither `format` nor `parse`, or an option
 * cannot be used.
 */
export function textSource(
  text: string,
  options: TextOptions & { readonly name?: string },
): ConfigSource {
  if (typeof text !== "string" || !(options?.format ?? options?.parse)) {
    throw new TypeError(
      "Cannot use textSource: it takes a string, and a format or a parse function",
    );
  }
  checkNames("textSource", options, [...TEXT_OPTIONS, "name"]);
  checkTextOptions(options);
  const { name = `${options.format ?? "parsed"} text`, ...rest } = options;
  return defineSource(name, (loading) => readText(text, name, rest, loading));
}

/**
 * An object of plain data, copied when the source is loaded. `name` is what origins call it.
 *
 * A load throws a {@linkcode ConfigError}: `TypeMismatch` for a value of no data type, such as a
 * function, `ParseError` if the object is a list, and `LimitExceeded` if it is too large or deep.
 *
 * @example Defaults in code
 * ```ts
 * import { Config, objectSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from(objectSource({ log: { level: "info" } }, { name: "defaults" }));
 * assertEquals(config.get("log.level"), "info");
 * assertEquals(config.explain("log.level").origin, { source: "defaults" });
 * ```
 *
 * @throws {TypeError} If an option cannot be used.
 */
export function objectSource(
  object: object,
  options: SourceOptions & { readonly name?: string } = {},
): ConfigSource {
  checkNames("objectSource", options, [...SOURCE_OPTIONS, "name"]);
  checkTextOptions(options);
  const { name = "object", lists, substitute } = options;
  return defineSource(name, ({ limits }) => {
    const layer = new Layer(name, "document", limits, { lists, substitute });
    readData(object, layer);
    return [layer];
  });
}

/**
 * Long flags: `--db.port=1`, `--db-port 1`, `--debug` and `--no-debug`. Names match keys as those
 * of variables do. A repeated flag is a list, or its last value to a read of one. Short flags,
 * other arguments and all after `--` are left alone.
 *
 * @example Bind flags to nested settings
 * ```ts
 * import { argsSource, Config, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const settings = Config.from(argsSource(["--db-pool-size", "8", "--no-debug"]))
 *   .bind({ db: { poolSize: t.uint8 }, debug: t.bool });
 * assertEquals(settings, { db: { poolSize: 8 }, debug: false });
 * ```
 *
 * @throws {TypeError} If `args` is no array of strings.
 */
export function argsSource(args: readonly string[]): ConfigSource {
  if (!Array.isArray(args) || !args.every((arg) => typeof arg === "string")) {
    throw new TypeError("Cannot use argsSource: it takes an array of strings");
  }
  return defineSource("arguments", ({ limits }) => [readArgs(args, limits)]);
}

/**
 * One file per key, as Docker and Kubernetes mount them. A file's text, less one final newline, is
 * the value. Its name is the key, or matches one as a variable's does: `db_password` reaches
 * `db.password`. On Deno it needs `--allow-read` for the folder.
 *
 * A load throws a {@linkcode ConfigError} of kind `IoError` if the folder cannot be read. A file
 * that cannot be read, or is too large, fails only the read of its key.
 *
 * @example Read a mounted secret
 * ```ts
 * import { Config, directorySource, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const folder = await Deno.makeTempDir(); // in a container, "/run/secrets"
 * await Deno.writeTextFile(`${folder}/db_password`, "hunter2\n");
 *
 * const { db } = Config.from(directorySource(folder))
 *   .bind({ db: { password: t.secret(t.string) } });
 * assertEquals(db.password.reveal(), "hunter2");
 * await Deno.remove(folder, { recursive: true });
 * ```
 *
 * @throws {TypeError} If `path` is no path or file URL, or an option is unknown.
 */
export function directorySource(
  path: string | URL,
  options: DirectorySourceOptions = {},
): ConfigSource {
  checkNames("directorySource", options, ["secret", "optional"]);
  const name = pathOf(path);
  return defineSource(name, (loading) => [readDirectory(name, options, loading)]);
}

/**
 * The process's environment, or the record given. Without a prefix, a variable sets every key that
 * it spells, so `DB_HOST` sets `db.host`. With a prefix, `APP_DB_POOL_SIZE` reaches `db.poolSize`,
 * `db.pool_size` or `db.pool-size`, whichever another layer, the schema or the read names. On Deno,
 * `--allow-env=APP_*` is enough.
 *
 * @example A variable reaches a nested key
 * ```ts
 * import { Config, envSource, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from(envSource({ prefix: "APP_", env: { APP_DB_POOL_SIZE: "8" } }));
 * assertEquals(config.get("db.poolSize", t.uint8), 8);
 * ```
 *
 * @throws {TypeError} If an option cannot be used.
 */
export function envSource(options: EnvSourceOptions = {}): ConfigSource {
  checkNames("envSource", options, ENV_SOURCE_OPTIONS);
  return defineSource("environment", environmentLoad(options));
}

/**
 * Several sources as one. Each stays a layer of its own, and a later one wins.
 *
 * @example Share a stack of sources
 * ```ts
 * import { compositeSource, Config, envSource, objectSource, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const standard = compositeSource([
 *   objectSource({ port: 8080 }),
 *   envSource({ prefix: "APP_", env: { APP_PORT: "9000" } }),
 * ]);
 * assertEquals(Config.from(standard).get("port", t.uint16), 9000);
 * ```
 *
 * @throws {TypeError} If an item is neither a path nor a source.
 */
export function compositeSource(sources: readonly SourceLike[]): ConfigSource {
  const all = sourcesOf(sources);
  return defineSource(all.map(({ name }) => name).join(", "), (loading) => loadAll(all, loading));
}

/**
 * `source`, with each `enc:v1:…` value decrypted and marked secret when it is loaded. Several keys,
 * in a list or between commas, are tried in turn.
 *
 * With no `key`, it takes `KEELSON_KEY`, or else the file `.env.key` of the working directory, and
 * only if a value is encrypted. If neither has a key, the read of such a value fails.
 *
 * A load throws a {@linkcode ConfigError} of kind `ConversionError` if no key fits a value, or the
 * value was changed.
 *
 * @example Accept the old key while a new one is rolled out
 * ```ts
 * import { Config, decryptSource, encryptValue, generateKey, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const [oldKey, newKey] = [generateKey(), generateKey()];
 * const file = textSource(`password: ${encryptValue("hunter2", oldKey)}`, { format: "yaml" });
 * const config = Config.from(decryptSource(file, { key: [newKey, oldKey] }));
 * assertEquals(config.get("password"), "hunter2");
 * ```
 *
 * @throws {ConfigError} `ConversionError` if a given key is not 32 bytes.
 * @throws {TypeError} If `source` is neither a path nor a source, or an option is unknown.
 */
export function decryptSource(
  source: SourceLike,
  options: { readonly key?: EncryptionKey | readonly EncryptionKey[] | undefined } = {},
): ConfigSource {
  checkNames("decryptSource", options, ["key"]);
  const keys = keysOf(options.key ?? []);
  const inner = compositeSource([source].flat());
  const openAll = (layers: readonly Layer[]) => openLayers(layers, keys);
  return defineSource(inner.name, (loading) => andThen(layersOf(inner, loading), openAll));
}

function isPath(value: unknown): value is string | URL {
  return typeof value === "string" || value instanceof URL;
}

/** Whether `value` is a path or a source, where options were expected. */
export function isSource(value: unknown): boolean {
  return isPath(value) || typeof (value as ConfigSource | undefined)?.load === "function";
}

/** What a caller gave as sources, checked. */
export function sourcesOf(sources: SourceLike | readonly SourceLike[]): ConfigSource[] {
  return [sources].flat().map((source) => {
    if (isPath(source)) return fileSource(source);
    if (typeof source?.load === "function" && typeof source.name === "string") return source;
    throw new TypeError("Cannot use the source: give a path, a source, or { name, load() }");
  });
}
