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
  /** The encoding of a file that is not UTF-8, such as `"utf-16le"` or `"windows-1252"`. */
  readonly encoding?: string;
  /** `"prod"` lays `app.prod.toml` over `app.toml`, and `.env.prod` over `.env`, if it exists. */
  readonly profile?: string | undefined;
}

/** Options for `dotenvSource`. */
export interface DotenvSourceOptions {
  /** `"prod"` adds `.env.prod` and `.env.prod.local`. The default is `NODE_ENV`, and `""` is none. */
  readonly profile?: string | undefined;
  /** The folder of the files. The default is the working directory. */
  readonly directory?: string | URL | undefined;
}

/** Options for `envSource`. */
export interface EnvSourceOptions {
  /** Takes only the variables with this prefix, and matches them to keys. */
  readonly prefix?: string;
  /**
   * Variables with names of their own, and their keys: `{ PORT: "server.port" }`. A prefixed variable
   * wins over these, and then the first that is set. With no prefix, such a key takes no other.
   */
  readonly names?: Readonly<Record<string, string>>;
  /**
   * Whether only the variables in `names` are read.
   * @default {false}
   */
  readonly namesOnly?: boolean;
  /**
   * With `"__"`, `mail__host` makes the key `mail.host`, though nothing names it. Beside a prefix it
   * can only be `"__"`.
   */
  readonly separator?: string;
  /**
   * A blank variable is unset. Where it could also mean "off", a read is refused, unless this says
   * which: with `true` the value below serves, and with `false` the blank is an empty string.
   */
  readonly skipBlank?: boolean;
  /**
   * Whether `APP_DB_PASSWORD_FILE` gives `db.password` from that file, as a secret.
   * @default {false}
   */
  readonly files?: boolean;
  /**
   * Whether `toObject` and `t.json` take text that is JSON as that value, and other text as a string.
   * @default {false}
   */
  readonly parseValues?: boolean;
  /** With `false`, text that looks encrypted, such as `enc:v1:…`, is taken as it is. */
  readonly substitute?: boolean;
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
