// Noticing that files have changed, and waiting until they are at rest.
import { ioError, isNotFound } from "../runtime/_access.ts";
import { builtin } from "../runtime/_builtins.ts";
import { runtime } from "../runtime/_runtime.ts";
import { EMPTY, infoOf, MISSING, realPathOf, survey, visible } from "./_survey.ts";

/** Longer than the gap between the steps of one save, and too short to feel slow. */
const QUIET_MS = 100;
/** An empty or missing file is most likely in the middle of a slow save. */
const QUIET_WHEN_EMPTY_MS = 1000;

export class FileWatch {
  readonly #paths: readonly string[];
  readonly #onRest: () => void;
  readonly #stops = new Map<string, () => void>();
  #stamps = new Map<string, string>();
  /** The files that have changed since the last rest. */
  readonly #touched = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  #isClosed = false;

  constructor(paths: readonly string[], onRest: () => void) {
    const { dirname, normalize } = builtin("path");
    this.#paths = paths = paths.map((path) => normalize(path));
    this.#onRest = onRest;
    const { stamps, folders } = survey(paths);
    this.#stamps = stamps;
    // Each path needs its own folder. The others are a bonus that a narrow permission may forbid.
    const failures = this.#follow(folders);
    const needed = paths.map((path) => infoOf(path)?.isDirectory ? path : dirname(path));
    const failure = needed.map(realPathOf).find((folder) => failures.has(folder));
    if (failure === undefined) return;
    this.close();
    throw ioError(failure, failures.get(failure));
  }

  /** Whether the files have changed since the last look. If so, the wait starts again. */
  check(isSuspect = false): boolean {
    if (this.#isClosed) return false;
    let { stamps, folders } = survey(this.#paths);
    const isWatched = [...folders.keys()].every((id) => this.#stops.has(id));
    this.#follow(folders);
    // A file may have been written between the look and the start of a new folder's watch.
    if (!isWatched) stamps = survey(this.#paths).stamps;
    const changed = [...stamps].filter(([path, stamp]) => this.#stamps.get(path) !== stamp);
    const isChanged = changed.length > 0 || stamps.size !== this.#stamps.size;
    if (!isChanged && !(isSuspect && this.#timer === undefined)) return false;
    this.#stamps = stamps;
    for (const [path] of changed) this.#touched.add(path);
    const isHollow = [...this.#touched].some((path) =>
      [MISSING, EMPTY].includes(stamps.get(path)!)
    );
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.check()) return;
      this.#touched.clear();
      this.#onRest();
    }, isHollow ? QUIET_WHEN_EMPTY_MS : QUIET_MS);
    return true;
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#follow(new Map());
  }

  /** Watches exactly `folders`, and gives the errors of those that cannot be watched. */
  #follow(folders: ReadonlyMap<string, string>): Map<string, unknown> {
    for (const [id, stop] of this.#stops) {
      if (folders.has(id)) continue;
      stop();
      this.#stops.delete(id);
    }
    const { basename } = builtin("path");
    const failures = new Map<string, unknown>();
    for (const [id, folder] of folders) {
      if (this.#stops.has(id)) continue;
      try {
        // A coarse clock can hide a write from the stamps, so an event that names a file counts.
        const onEvent = (name: string | undefined): void =>
          void this.check(
            name === undefined || this.#paths.some((path) => basename(path) === name),
          );
        this.#stops.set(id, runtime.watch(visible(folder), onEvent));
      } catch (error) {
        if (!isNotFound(error)) failures.set(folder, error);
      }
    }
    return failures;
  }
}
