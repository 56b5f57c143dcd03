import type { Limits } from "../options.ts";
import type { Layer } from "../tree/_layer.ts";

/** Something that tells of its own changes, until the function that `watch` gave is called. */
export interface Watchable {
  readonly name: string;
  watch(changed: () => void): () => void;
}

/** What a source is given while it loads. Most of the optional members are a watcher's. */
export interface Loading {
  readonly limits: Limits;
  /** To be called with each file or folder before it is read, so that a watch misses no change. */
  follow(path: string): void;
  /** The same for a source that has a `watch`. */
  readonly listen?: (source: Watchable) => void;
  /** Gets each load that has to wait. It may outlast the whole, if another source fails first. */
  readonly track?: ((load: Promise<unknown>) => void) | undefined;
  /** Aborted once nobody wants the result. */
  readonly signal?: AbortSignal | undefined;
  /** A source may give what its `watch` has been told so far, and need not ask its store again. */
  readonly trustsWatch?: boolean | undefined;
  /** The variables that earlier loads found to be copies of `.env` lines, with their texts. */
  readonly copies?: Map<string, string>;
  /** For `merge`: the layers that are there already. */
  readonly below?: readonly Layer[];
}

/** Makes new layers, bottom first. */
export type Load = (loading: Loading) => readonly Layer[] | Promise<readonly Layer[]>;

/** Calls `next` with `value`, at once unless that is a promise. */
export function andThen<T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}
