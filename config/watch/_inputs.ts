// What the loads of one watcher depend on: files, and sources that have a `watch`. A load names them
// as it goes, and the next one may name others.
import { sourceError } from "../loading/_load.ts";
import type { Watchable } from "../sources/_load.ts";
import type { FileWatch } from "./_files.ts";

export class Inputs {
  readonly #files: FileWatch;
  readonly #onChange: () => void;
  readonly #onError: (error: unknown) => void;
  readonly #stops = new Map<Watchable, () => void>();
  #paths = new Set<string>();
  #sources = new Set<Watchable>();
  #isClosed = false;

  constructor(files: FileWatch, onChange: () => void, onError: (error: unknown) => void) {
    this.#files = files;
    this.#onChange = onChange;
    this.#onError = onError;
  }

  readonly follow = (path: string): void => {
    if (this.#isClosed) return;
    this.#paths.add(path);
    this.#files.add(path);
  };

  readonly listen = (source: Watchable): void => {
    if (this.#isClosed) return;
    this.#sources.add(source);
    if (this.#stops.has(source)) return;
    try {
      // A call from within `watch` tells nothing, since the source is about to be loaded.
      const stop = source.watch(() => void (this.#stops.has(source) && this.#onChange()));
      if (typeof stop !== "function") throw new TypeError("it must give a function that stops it");
      this.#stops.set(source, stop);
    } catch (error) {
      throw sourceError(source, "watch", error);
    }
  };

  /** Starts the lists of a new load. */
  begin(): void {
    this.#paths = new Set();
    this.#sources = new Set();
  }

  /** Stops watching what this load did not name. Not for a failed load, whose list is cut short. */
  dropUnused(): void {
    this.#files.keep(this.#paths);
    for (const [source, stop] of this.#stops) {
      if (this.#sources.has(source)) continue;
      this.#stops.delete(source);
      const fail = (error: unknown): void => this.#onError(sourceError(source, "watch", error));
      new Promise((resolve) => resolve(stop())).catch(fail);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.begin();
    this.dropUnused();
    this.#files.close();
  }
}
