/**
 * Keelson handles the text that enters a script or a server. A value arrives typed and exact, or an
 * error says what is wrong and where it came from, and no diagnostic shows a secret.
 *
 * ```ts
 * import { Config, envSource, t } from "@keelson/kit";
 * import { assertEquals } from "@std/assert";
 *
 * const settings = Config.from(envSource({ prefix: "APP_", env: { APP_PORT: "9000" } }))
 *   .bind({ port: t.uint16.default(8080) });
 * assertEquals(settings.port, 9000);
 * ```
 *
 * @module
 */

export * from "./command/mod.ts";
export * from "./config/mod.ts";
export * from "./function/mod.ts";
export * from "./json/mod.ts";
export * from "./value/mod.ts";
