import type { BindOptions } from "../reading/bind.ts";
import type { DotenvSourceOptions, EnvSourceOptions } from "../sources/options.ts";

/** Options for `loadEnv`: those of `dotenvSource`, `envSource` and `bind`, and three more. */
export interface LoadEnvOptions extends DotenvSourceOptions, EnvSourceOptions, BindOptions {
  /** Whether the `.env` files are read. By default they are, unless `env` is given. */
  readonly dotenv?: boolean;
  /**
   * Whether the process's environment gets what `keelson run` would add to it.
   * @default {false}
   */
  readonly populate?: boolean;
  /**
   * Whether a bad top-level field throws its error when it is read, and the program goes on until
   * then. It is for a build that lacks its secrets.
   * @default {false}
   */
  readonly deferErrors?: boolean;
}
