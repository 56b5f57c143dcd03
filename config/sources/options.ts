import type { TextOptions } from "../formats/options.ts";

/** Options for `fileSource`. */
export interface FileSourceOptions extends TextOptions {
  /**
   * Whether a file that does not exist counts as empty.
   * @default {false}
   */
  readonly optional?: boolean;
  /**
   * Whether to take the nearest file of this name, in the working directory or above it.
   * @default {false}
   */
  readonly searchUp?: boolean;
  /** The code page of a file that is neither UTF-8 nor UTF-16, such as `"windows-1252"`. */
  readonly encoding?: string;
  /** `"prod"` lays `app.prod.toml` over `app.toml`, and `.env.prod` over `.env`, if it exists. */
  readonly profile?: string | undefined;
}

/** Options for `envSource`. */
export interface EnvSourceOptions {
  /** Takes only the variables with this prefix, and matches them to keys. */
  readonly prefix?: string;
  /** Variables with names of their own, and their keys: `{ PORT: "server.port" }`. The prefixed form wins. */
  readonly names?: Readonly<Record<string, string>>;
  /**
   * Whether `APP_DB_PASSWORD_FILE` gives `db.password` from that file, as a secret.
   * @default {false}
   */
  readonly files?: boolean;
  /** The variables to read, in place of the process's own. A plain object or an array is data. */
  readonly env?: object;
}

/** Options for `directorySource`. */
export interface DirectorySourceOptions {
  /**
   * Whether diagnostics hide every value.
   * @default {true}
   */
  readonly secret?: boolean;
  /**
   * Whether a folder that does not exist counts as empty.
   * @default {false}
   */
  readonly optional?: boolean;
}
