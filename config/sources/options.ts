/** A format that needs no `parse` function. JSON may have comments and trailing commas. */
export type Format = "toml" | "yaml" | "json" | "properties" | "env";

/** Options that every source of lists and sections takes. */
export interface SourceOptions {
  /**
   * Whether a list replaces the one below it, or is joined to it.
   * @default {"replace"}
   */
  readonly lists?: "replace" | "append";
  /**
   * Whether reads expand `${name}` in this source's values.
   * @default {true}
   */
  readonly substitute?: boolean;
}

/** How text is read, from a file or from memory. */
export interface TextOptions extends SourceOptions {
  /** The format. A file's name gives it, if it is left out. */
  readonly format?: Format;
  /** For `.env`: takes only the variables with this prefix, and matches them to keys. */
  readonly prefix?: string;
  /** For YAML: which of several documents to read, from 0. */
  readonly document?: number;
  /** Any other parser, in place of `format`. It gives an object of plain data. */
  readonly parse?: (text: string) => unknown;
}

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
