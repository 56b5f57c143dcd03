import { checkNames } from "../../internal/options.ts";
import type { Infer, Schema } from "../../value/mod.ts";
import { loadAll, loadSync } from "../loading/_load.ts";
import type { SourceLike } from "../loading/source.ts";
import { sourcesOf } from "../loading/sources.ts";
import { CONFIG_OPTIONS, type ConfigOptions } from "../options.ts";
import { BIND_OPTIONS, type BindOptions } from "../reading/bind.ts";
import { timerOption } from "../runtime/_time.ts";
import { Binder } from "./_binder.ts";
import { Watcher } from "./_watcher.ts";

/**
 * Options for {@linkcode watchConfig} and {@linkcode watchConfigAsync}: their own, and those of a
 * `Config` and of `bind`.
 */
export interface WatchOptions<S extends Schema> extends ConfigOptions, BindOptions {
  /** The sources, bottom layer first. A change to one loads all of them again. */
  readonly sources: SourceLike | readonly SourceLike[];
  /** What every load is bound to. */
  readonly schema: S;
  /**
   * Runs after `current` has been replaced by different settings. A promise that it gives is not
   * waited for, so its calls can overlap.
   */
  readonly onChange?: (next: Infer<S>, previous: Infer<S>) => unknown;
  /** Gets the error of a bad reload, and what `onChange` throws. Without it, `console.error` does. */
  readonly onError?: (error: Error) => unknown;
  /**
   * Also loads whenever this long has passed since the last load, for stores and file systems that
   * send no events: milliseconds, text such as `"30s"`, or a duration.
   */
  readonly pollEvery?: number | string | Temporal.Duration | undefined;
}

const OWN_OPTIONS = ["sources", "schema", "onChange", "onError", "pollEvery"];

/**
 * Settings that follow their sources until `close()`. A `using` at the top of a module would close
 * them as soon as the module has run.
 */
export interface LiveConfig<T> extends Disposable {
  /** The last good settings. They are frozen, and a reload replaces them whole. */
  readonly current: T;
  /**
   * Loads every source again. It resolves once a load that began after this call has been applied.
   * A rejection that nobody waits for does no harm.
   *
   * @throws {ConfigError} As a rejection: the error of that load, which `onError` gets too, or an
   * `IoError` if `close()` comes first.
   */
  reload(): Promise<void>;
  /** Stops watching, and lets the process exit. No load starts after it, and no callback. */
  close(): void;
}

function watcherFor<S extends Schema>(
  owner: string,
  options: WatchOptions<S>,
  load: typeof loadAll,
): Watcher {
  checkNames(owner, options, [...OWN_OPTIONS, ...BIND_OPTIONS, ...CONFIG_OPTIONS]);
  const { schema, onChange, onError, pollEvery } = options;
  const sources = sourcesOf(options.sources);
  return new Watcher({
    load: (loading) => load(sources, loading),
    binder: new Binder(schema, options),
    pollMs: pollEvery === undefined ? undefined : timerOption("pollEvery", pollEvery),
    onChange: (next, previous) => onChange?.(next as Infer<S>, previous as Infer<S>),
    onError,
  });
}

function liveOf<T>(watcher: Watcher): LiveConfig<T> {
  const close = (): void => watcher.close();
  return {
    get current() {
      return watcher.current as T;
    },
    reload: () => watcher.reload(),
    close,
    [Symbol.dispose]: close,
  };
}

/**
 * Binds the sources now, and again whenever a file changes or a source's `watch` says so. After the
 * start, bad settings go to `onError`, and the last good ones stay. On Deno it needs `--allow-read`
 * for the folders of the files.
 *
 * @example Follow a file
 * ```ts
 * import { fileSource, t, watchConfig } from "@keelson/kit/config";
 *
 * const live = watchConfig({
 *   sources: fileSource("app.toml", { optional: true }),
 *   schema: { port: t.uint16.default(8080) },
 *   onChange: (next) => console.log("the port is now", next.port),
 * });
 * console.log(live.current.port); // 8080
 * ```
 *
 * @throws {ConfigError} `ValidationError` if the first settings are bad. If the first load fails or
 * a source is asynchronous, the kinds that {@linkcode Config.from} throws.
 * @throws {TypeError} If an option cannot be used.
 */
export function watchConfig<S extends Schema>(options: WatchOptions<S>): LiveConfig<Infer<S>> {
  const watcher = watcherFor("watchConfig", options, loadSync);
  try {
    watcher.start();
  } catch (error) {
    watcher.close();
    throw error;
  }
  return liveOf(watcher);
}

/**
 * As {@linkcode watchConfig}, where a source's `load` may give a promise.
 *
 * @example Poll a store that sends no events
 * ```ts
 * import { t, watchConfigAsync } from "@keelson/kit/config";
 *
 * const row = { limit: "10" };
 * const live = await watchConfigAsync({
 *   sources: { name: "database", load: () => Promise.resolve(row) },
 *   schema: { limit: t.uint16 },
 *   pollEvery: "30s",
 * });
 * row.limit = "20";
 * await live.reload();
 * console.log(live.current.limit); // 20
 * ```
 *
 * @throws {ConfigError} As a rejection: `ValidationError` if the first settings are bad, and if the
 * first load fails, the kinds that {@linkcode Config.from} throws.
 * @throws {TypeError} As a rejection, if an option cannot be used.
 */
export async function watchConfigAsync<S extends Schema>(
  options: WatchOptions<S>,
): Promise<LiveConfig<Infer<S>>> {
  const watcher = watcherFor("watchConfigAsync", options, loadAll);
  try {
    await watcher.start();
  } catch (error) {
    watcher.close();
    throw error;
  }
  return liveOf(watcher);
}
