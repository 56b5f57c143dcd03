import { Config } from "./config.ts";

/** An object that has a configuration. */
export interface Configurable {
  /** Its configuration. */
  config: Config;
}

/**
 * A base class for an object that has a configuration.
 *
 * @example A server that reads its own port
 * ```ts
 * import { Config, Configured, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * class Server extends Configured {
 *   get port(): number {
 *     return this.config.getOr("port", t.uint16, 8080);
 *   }
 * }
 * assertEquals(new Server().port, 8080);
 * assertEquals(new Server(new Config().set("port", 80)).port, 80);
 * ```
 */
export class Configured implements Configurable {
  /** Its configuration. */
  config: Config;

  /** Takes `config`, or starts with an empty one. */
  constructor(config: Config = new Config()) {
    this.config = config;
  }
}
