/** Where settings come from: a built-in source, a `Config`, a view, or your own. */
export interface ConfigSource {
  /** What errors and origins call it. */
  readonly name: string;
  /**
   * Gives an object of plain data or, for `Config.fromAsync`, a promise of one. Data that comes
   * from another source's `load` keeps its secrets, digits and origins, as far as it is unchanged.
   */
  load(): unknown;
}

/** A source, or the path or file URL of a file to read with the default options. */
export type SourceLike = ConfigSource | string | URL;
