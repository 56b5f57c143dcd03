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
  /** For `.env`: whether only the variables in `names` are read, as for `envSource`. */
  readonly namesOnly?: boolean;
  /** For `.env`: what marks the levels in a name, as for `envSource`. */
  readonly separator?: string;
  /** For `.env`: what a blank variable means where that is in doubt, as for `envSource`. */
  readonly skipBlank?: boolean;
  /**
   * Whether a value with an unset `${name}` counts as not written, and is no error.
   * @default {false}
   */
  readonly skipUnset?: boolean;
  /** For `.env`: whether `NAME_FILE` names a file that has the value, as for `envSource`. */
  readonly files?: boolean;
  /** For `.env`: whether text that is JSON is that value where no type says, as for `envSource`. */
  readonly parseValues?: boolean;
  /** For YAML: which of several documents to read, from 0. Several are laid over each other. */
  readonly document?: number | readonly number[];
  /** Any other parser, in place of `format`. It gives an object of plain data. */
  readonly parse?: (text: string) => unknown;
}
