import { checkNames } from "../../internal/options.ts";
import type { Infer, Schema } from "../../value/mod.ts";
import { descriptorOf, isSame } from "../../value/siblings.ts";
import { ConfigError } from "../error.ts";
import { Store } from "../layers/_store.ts";
import { loadSync } from "../loading/_load.ts";
import type { SourceLike } from "../loading/source.ts";
import { sourcesOf } from "../loading/sources.ts";
import { CONFIG_OPTIONS, type ConfigOptions } from "../options.ts";
import { plainOf } from "../reading/_plain.ts";
import { Reading } from "../reading/_reading.ts";
import { Setting } from "../reading/_setting.ts";
import { bind, BIND_OPTIONS, type BindOptions } from "../reading/bind.ts";
import { FileWatch } from "./_files.ts";

/** Options for {@linkcode watchConfig}: its own, and those of a `Config` and of `bind`. */
export interface WatchOptions<S extends Schema> extends ConfigOptions, BindOptions {
  /** The sources, bottom layer first. A change to a file or a folder loads all of them again. */
  readonly sources: SourceLike | readonly SourceLike[];
  /** What every load is bound to. */
  readonly schema: S;
  /** Runs after `current` has been replaced by different settings. */
  readonly onChange?: (next: Infer<S>, previous: Infer<S>) => unknown;
  /** Gets the error of a bad reload, and what `onChange` throws. Without it, `console.error` does. */
  readonly onError?: (error: Error) => unknown;
}

const OWN_OPTIONS = ["sources", "schema", "onChange", "onError"];

/** Settings that follow their files. */
export interface LiveConfig<T> extends Disposable {
  /** The last good settings. They are frozen, and a reload replaces them whole. */
  readonly current: T;
  /** Stops watching, and lets the process exit. */
  close(): void;
}

/**
 * Binds the sources now, and again whenever their files change. Bad settings throw here; after
 * that they go to `onError`, and the last good ones stay. On Deno it needs `--allow-read` for the
 * folders of the files.
 *
 * @example
 * ```ts
 * import { fileSource, t, watchConfig } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * using live = watchConfig({
 *   sources: fileSource("app.toml", { optional: true }),
 *   schema: { port: t.uint16.default(8080) },
 *   onChange: (next) => console.log("the port is now", next.port),
 * });
 * assertEquals(live.current.port, 8080);
 * ```
 */
export function watchConfig<S extends Schema>(options: WatchOptions<S>): LiveConfig<Infer<S>> {
  checkNames("watchConfig", options, [...OWN_OPTIONS, ...BIND_OPTIONS, ...CONFIG_OPTIONS]);
  const {
    sources,
    schema,
    onChange,
    onError,
    unknownKeys,
    onWarning,
    ...configOptions
  } = options;

  const all = sourcesOf(sources);
  const load = (): { settings: Infer<S>; texts: unknown } => {
    const store = new Store(configOptions);
    store.merge(loadSync(all, { limits: store.limits, follow: (path) => files.add(path) }));
    const settings = bind(
      store,
      [],
      descriptorOf(schema),
      { unknownKeys, onWarning } as BindOptions,
    );
    const top = Setting.of(new Reading(store), []);
    return { settings: settings as Infer<S>, texts: plainOf<Setting>(top, (one) => one.text()) };
  };

  const print = (error: unknown): void =>
    console.error(error instanceof ConfigError ? `Kept the last good settings. ${error}` : error);
  const call = async (
    callback: () => unknown,
    onFailure: (error: unknown) => void,
  ): Promise<void> => {
    try {
      await callback();
    } catch (error) {
      onFailure(error);
    }
  };
  const report = (error: unknown): void =>
    void call(
      () => (onError ?? print)(error instanceof Error ? error : new Error(String(error))),
      print,
    );

  const reload = (): void => {
    let next;
    try {
      next = load();
    } catch (error) {
      if (!files.check()) report(error);
      return;
    }
    if (files.check()) return; // written to while it was read; another reload is on its way
    const previous = state;
    // What a transform made is taken to be the same if all the text behind it is.
    if (isSame(next.settings, previous.settings, isSame(next.texts, previous.texts, false))) return;
    state = next;
    call(() => onChange?.(next.settings, previous.settings), report);
  };

  const files = new FileWatch(reload);
  let state: ReturnType<typeof load>;
  try {
    state = load();
  } catch (error) {
    files.close();
    throw error;
  }
  const close = (): void => files.close();
  return {
    get current() {
      return state.settings;
    },
    close,
    [Symbol.dispose]: close,
  };
}
