// From a source to its layers, and back. Every source is a `load` that gives plain data, which has
// no place for digits, origins or secrecy. So the data of a built-in one is remembered together with
// its layers, and those are taken up again when the data comes back from a user's own source.
import { maskError, maskText } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { ConfigError, loadError } from "../error.ts";
import { Store } from "../layers/_store.ts";
import { readError } from "../reading/diagnostics/_report.ts";
import { Setting } from "../reading/_setting.ts";
import { joinEnvironment } from "../sources/_joining.ts";
import { andThen, type Load, type Loading, type Watchable } from "../sources/_load.ts";
import type { Layer } from "../tree/_layer.ts";
import { type Capture, dataOf, layersBehind, noteReferences, remember } from "./_changes.ts";
import type { ConfigSource } from "./source.ts";

/** The users' loads that are on the call stack, outermost first. */
const running: Capture[] = [];
/** The users' loads that have not ended: those in `running`, and those that await something. */
const unsettled = new Set<Capture>();

/** For the `load` of a built-in source: the same layers, without the trip through plain data. */
const shortCuts = new WeakMap<ConfigSource["load"], Load>();

/** A user's `load` may wrap a file's. Pass the path up, or the watcher misses it. */
function tellIfWaiting(caller: Capture, tell: (loading: Loading) => void): void {
  try {
    if (unsettled.has(caller)) tell(caller.loading);
  } catch {
    // `caller` may be another load. The real one follows the path again when it returns the data.
  }
}

/** The layers of `load` as plain data, which remembers them. */
export function plainDataOf(load: Load): unknown {
  const capture = running.at(-1);
  // After an `await` the call stack is gone, so tell every unsettled load. At worst one reloads.
  const callers = capture ? [...running] : [...unsettled];
  const tell = (what: (loading: Loading) => void): void => {
    if (capture) what(capture.loading);
    else callers.forEach((caller) => tellIfWaiting(caller, what));
  };
  const store = new Store({ substitute: false, limits: capture?.loading.limits ?? {} });
  const [paths, watched] = [new Set<string>(), new Set<Watchable>()];
  const loading: Loading = {
    ...capture?.loading,
    limits: store.limits,
    follow(path) {
      if (paths.has(path)) return;
      paths.add(path);
      tell((outer) => outer.follow(path));
    },
    listen(source) {
      if (watched.has(source)) return;
      watched.add(source);
      tell((outer) => outer.listen?.(source));
    },
  };
  return andThen(load(loading), (layers) => {
    store.merge(layers);
    const top = Setting.of(store, { path: [] });
    const data = dataOf(top);
    // Inside a user's `load`, the layers keep a value that has no plain form. Elsewhere it is lost.
    if (top.problems.length > 0 && !capture) throw readError(top.reading);
    const loaded = { layers, paths, watched, data };
    remember(data, top, loaded);
    capture?.loads.push(loaded);
    for (const { references } of callers) noteReferences(loaded, references);
    for (const secret of callers.length > 0 ? top.secrets() : []) {
      for (const { secrets } of callers) secrets.add(secret);
    }
    return data;
  });
}

export function defineSource(name: string, load: Load): ConfigSource {
  const source = Object.freeze({ name, load: () => plainDataOf(load) });
  shortCuts.set(source.load, load);
  return source;
}

export function layersOf(source: ConfigSource, loading: Loading): ReturnType<Load> {
  if (typeof source.watch === "function") loading.listen?.(source as Watchable);
  const shortCut = shortCuts.get(source.load);
  const layers = shortCut ? shortCut(loading) : layersOfOwn(source, loading);
  if (layers instanceof Promise) loading.track?.(layers);
  return layers;
}

/** The error for what a user's source threw in `method`. It shows none of `secrets`. */
export function sourceError(
  source: { readonly name: string },
  method: string,
  error: unknown,
  secrets: readonly string[] = [],
): ConfigError {
  if (error instanceof ConfigError) return error;
  const cause = maskError(error, secrets);
  const words = error instanceof Error ? ` ${printable(String(cause).split("\n")[0]!)}` : "";
  const origin = { source: maskText(source.name) };
  return loadError("IoError", origin, `its ${method}() threw${words}`, cause);
}

function layersOfOwn(source: ConfigSource, loading: Loading): ReturnType<Load> {
  const name = maskText(source.name);
  const capture: Capture = { loading, loads: [], secrets: new Set(), references: new Map() };
  const succeed = (data: unknown): Layer[] => {
    unsettled.delete(capture);
    return layersBehind(data, name, capture);
  };
  const fail = (error: unknown): never => {
    unsettled.delete(capture);
    throw sourceError(source, "load", error, [...capture.secrets]);
  };
  running.push(capture);
  unsettled.add(capture);
  try {
    const data = source.load();
    const isPromise = typeof (data as PromiseLike<unknown>)?.then === "function";
    return isPromise ? Promise.resolve(data).then(succeed).catch(fail) : succeed(data);
  } catch (error) {
    return fail(error);
  } finally {
    running.pop();
  }
}

/** The layers of all `sources`, in order. Asynchronous ones load side by side. */
export function loadAll(sources: readonly ConfigSource[], loading: Loading): ReturnType<Load> {
  const results = sources.map((source) => {
    const layers = layersOf(source, loading);
    // If a later source throws, a rejection of this one would be unhandled.
    if (layers instanceof Promise) layers.catch(() => {});
    return layers;
  });
  const isAsync = results.some((layers) => layers instanceof Promise);
  return andThen(
    isAsync ? Promise.all(results) : results as Layer[][],
    (all) => joinEnvironment(all.flat(), loading),
  );
}

export function loadSync(sources: readonly ConfigSource[], loading: Loading): Layer[] {
  const all = sources.flatMap((source) => {
    const layers = layersOf(source, loading);
    if (!(layers instanceof Promise)) return layers;
    layers.catch(() => {}); // or its rejection would be unhandled
    const cause = "it is asynchronous; load it with await Config.fromAsync() or watchConfigAsync()";
    throw loadError("IoError", { source: maskText(source.name) }, cause);
  });
  return joinEnvironment(all, loading);
}
