/**
 * Where settings come from: a built-in source, a `Config`, a view, or your own.
 *
 * @example A source of your own
 * ```ts
 * import { Config, type ConfigSource, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = [["db.host", "localhost"], ["db.port", "5432"]];
 * const table: ConfigSource = { name: "settings table", load: () => Object.fromEntries(rows) };
 * assertEquals(Config.from(table).get("db.port", t.uint16), 5432);
 * ```
 */
export interface ConfigSource {
  /** What errors and origins call it. */
  readonly name: string;
  /**
   * Gives an object of plain data or, for `Config.fromAsync` and `watchConfigAsync`, a promise of
   * one. Data that comes from another source's `load` keeps its secrets, digits and origins, as far
   * as it is unchanged, and its references. In any other text, `${…}` stays as it is.
   */
  load(): unknown;
  /**
   * Calls `changed` whenever `load` might give something new, until the function that it gives is
   * called. A watcher calls this once, before its first `load`.
   */
  watch?(changed: () => void): () => void;
}

/** A source, or the path or file URL of a file to read with the default options. */
export type SourceLike = ConfigSource | string | URL;
