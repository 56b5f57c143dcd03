import type { Limits } from "../options.ts";
import type { Layer } from "../tree/_layer.ts";

/** What a source is given while it loads. */
export interface Loading {
  readonly limits: Limits;
  /** To be called with each file or folder before it is read, so that a watch misses no change. */
  follow(path: string): void;
}

/** Makes new layers, bottom first. */
export type Load = (loading: Loading) => readonly Layer[] | Promise<readonly Layer[]>;

/** Calls `next` with `value`, at once unless that is a promise. */
export function andThen<T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}
