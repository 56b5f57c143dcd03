/**
 * Layered, typed settings from `.env`, TOML, YAML, JSON and `.properties` files, the environment,
 * flags and mounted folders. You get frozen settings, or one error that lists every problem with its
 * origin and shows no secret.
 *
 * For variables and `.env` files, {@linkcode loadEnv} is enough:
 *
 * ```ts
 * import { loadEnv, t } from "@keelson/kit/config";
 *
 * const env = loadEnv({ PORT: t.port.default(8080), API_KEY: t.secret(t.string).optional() });
 * console.log(env.PORT); // a number
 * ```
 *
 * A {@linkcode Config} takes any list of sources, and a later one wins:
 *
 * ```ts
 * import { Config, dotenvSource, envSource, fileSource, t } from "@keelson/kit/config";
 *
 * const settings = Config.from([
 *   fileSource("app.toml", { optional: true }),
 *   dotenvSource(),
 *   envSource({ prefix: "APP_" }), // APP_DB_POOL_SIZE overrides the file
 * ]).bindOrExit({
 *   port: t.port.default(8080),
 *   db: {
 *     poolSize: t.uint8.default(10),
 *     password: t.secret(t.string).optional(),
 *   },
 * });
 * console.log(settings.db.poolSize); // a number
 * ```
 *
 * 1. List the sources, such as {@linkcode fileSource}, {@linkcode envSource},
 *    {@linkcode argsSource} and {@linkcode directorySource}.
 * 2. Load them into a {@linkcode Config}, or follow their changes with {@linkcode watchConfig}.
 * 3. Read them with `bindOrExit`, `bind` or `get`, which are methods of {@linkcode ConfigReader}.
 *    The schema is made of the types in {@linkcode t}, or is one of Zod, Valibot or ArkType.
 *
 * On Deno, files need `--allow-read` and variables need `--allow-env`. This module also exports all
 * of `@keelson/kit/value`. Its page of the manual is `docs/config.md`.
 *
 * @module
 */

export * from "../value/mod.ts";
export { Config, type SetOptions } from "./config.ts";
export { type Configurable, Configured } from "./configured.ts";
export { loadEnv } from "./env/load_env.ts";
export type { LoadEnvOptions } from "./env/options.ts";
export { type EncryptionKey, encryptValue, generateKey } from "./sources/encryption.ts";
export { ConfigError, type ConfigErrorKind, type ConfigIssue, type Origin } from "./error.ts";
export type { ConfigLimits, ConfigOptions } from "./options.ts";
export type { ConfigField, ConfigReader } from "./reader.ts";
export type { BindOptions } from "./reading/bind.ts";
export type { Explanation } from "./reading/explain.ts";
export type { ConfigProperty } from "./reading/property.ts";
export { type DocumentOptions, toEnvExample, toHelp, toMarkdown } from "./schema/documents.ts";
export { toJsonSchema } from "./schema/json_schema.ts";
export type {
  DirectorySourceOptions,
  DotenvSourceOptions,
  EnvSourceOptions,
  FileSourceOptions,
} from "./sources/options.ts";
export type { Format, SourceOptions, TextOptions } from "./formats/options.ts";
export type { ConfigSource, SourceLike } from "./loading/source.ts";
export {
  argsSource,
  compositeSource,
  decryptSource,
  directorySource,
  dotenvSource,
  envSource,
  fileSource,
  objectSource,
  textSource,
} from "./loading/sources.ts";
export * from "./watch/watch.ts";
