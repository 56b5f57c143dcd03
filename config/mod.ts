/**
 * Layered, typed settings from TOML, YAML, JSON, `.properties` and `.env` files, the environment,
 * flags and mounted folders. You get frozen settings, or one error that lists every problem with its
 * origin and shows no secret.
 *
 * ```ts
 * import { Config, envSource, t, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const settings = Config.from([
 *   textSource("server:\n  port: 8080", { format: "yaml" }),
 *   envSource({ prefix: "APP_", env: { APP_SERVER_MAX_BODY: "1 MiB" } }),
 * ]).bind({ server: { port: t.uint16, maxBody: t.byteSize } });
 * assertEquals(settings, { server: { port: 8080, maxBody: 1048576 } });
 * ```
 *
 * @module
 */

export * from "../value/mod.ts";
export { Config, type SetOptions } from "./config.ts";
export { type Configurable, Configured } from "./configured.ts";
export { decryptSource } from "./loading/sources.ts";
export { type EncryptionKey, encryptValue, generateKey } from "./sources/encryption.ts";
export { ConfigError, type ConfigErrorKind, type ConfigIssue, type Origin } from "./error.ts";
export type { ConfigLimits, ConfigOptions } from "./options.ts";
export type { ConfigField, ConfigReader } from "./reader.ts";
export type { BindOptions } from "./reading/bind.ts";
export type { Explanation } from "./reading/explain.ts";
export type { ConfigProperty } from "./reading/property.ts";
export { type DocumentOptions, toEnvExample, toHelp, toMarkdown } from "./schema/documents.ts";
export { toJsonSchema } from "./schema/json_schema.ts";
export { argsSource } from "./loading/sources.ts";
export { compositeSource } from "./loading/sources.ts";
export { directorySource } from "./loading/sources.ts";
export { envSource } from "./loading/sources.ts";
export type {
  DirectorySourceOptions,
  EnvSourceOptions,
  FileSourceOptions,
} from "./sources/options.ts";
export type { Format, SourceOptions, TextOptions } from "./formats/options.ts";
export type { ConfigSource, SourceLike } from "./loading/source.ts";
export { fileSource, objectSource, textSource } from "./loading/sources.ts";
export * from "./watch/watch.ts";
