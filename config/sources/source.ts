/** Where settings come from. Write your own as `{ name, load() }`. */
export interface ConfigSource {
  /** What errors and origins call it. */
  readonly name: string;
  /** Gives an object of plain data or, for `Config.fromAsync`, a promise of one. */
  load(): unknown;
}

/** A source, or the path or file URL of a file to read with the default options. */
export type SourceLike = ConfigSource | string | URL;
