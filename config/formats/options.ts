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
  /** For `.env`: variables with names of their own, and their keys, as for `envSource`. */
  readonly names?: Readonly<Record<string, string>>;
  /** For `.env`: whether `NAME_FILE` names a file that has the value, as for `envSource`. */
  readonly files?: boolean;
  /** For YAML: which of several documents to read, from 0. Several are laid over each other. */
  readonly document?: number | readonly number[];
  /** Any other parser, in place of `format`. It gives an object of plain data. */
  readonly parse?: (text: string) => unknown;
}
