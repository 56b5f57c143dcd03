import type { TextOptions } from "../formats/options.ts";

/** Options for `fileSource`. */
export interface FileSourceOptions extends TextOptions {
  /**
   * Whether a file that does not exist counts as empty.
   * @default {false}
   */
  readonly optional?: boolean;
  /** The code page of a file that is neither UTF-8 nor UTF-16, such as `"windows-1252"`. */
  readonly encoding?: string;
  /** `"prod"` lays `app.prod.toml` over `app.toml`, and `.env.prod` over `.env`, if it exists. */
  readonly profile?: string | undefined;
}

/** Options for `envSource`. */
export interface EnvSourceOptions {
  /** Takes only the variables with this prefix, and matches them to keys. */
  readonly prefix?: string;
  /** The variables to read, in place of the process's own. */
  readonly env?: Readonly<Record<string, string | undefined>>;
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
