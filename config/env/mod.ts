/**
 * Typed variables from the environment and the `.env` files, in one call. A bad one ends the program
 * with a table of every problem, which shows no secret.
 *
 * ```ts
 * import { loadEnv, t } from "@keelson/kit/env";
 *
 * export const env = loadEnv({ PORT: t.port.default(3000), API_KEY: t.secret(t.string).optional() });
 * console.log(env.PORT); // a number
 * ```
 *
 * This module loads less than `@keelson/kit/config`, which has all of it, and other formats too.
 *
 * @module
 */

export { Secret } from "../../internal/secrecy/mod.ts";
export type { Infer } from "../../value/mod.ts";
export { t } from "../../value/siblings.ts";
export { ConfigError } from "../error.ts";
export { loadEnv } from "./load_env.ts";
export type { LoadEnvOptions } from "./options.ts";
