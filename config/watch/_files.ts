// Noticing that files have changed, and waiting until they are at rest.
import { builtin } from "../../internal/builtins.ts";
import { ioError, isNotFound } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { EMPTY, infoOf, MISSING, realPathOf, survey, visible } from "./_survey.ts";

/** Longer than the gap between the steps of one save, and too short to feel slow. */
const QUIET_MS = 100;
/** An empty or missing file is most likely in the middle of a slow save. */
const QUIET_WHEN_EMPTY_MS = 1000;

export class FileWatch {
  readonly #paths: string[] = [];
  readonly #onRest: () => void;
  readonly #stops = new Map<string, () => void>();
  #stamps = new Map<string, string>();
  /** The files that have changed since the last rest. */
  readonly #touched = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  #isClosed = false;

  constructor(onRest: () => void) {
    this.#onRest = onRest;
  }

  /** Watches `path` from now on. It throws if that cannot be done. */
  add(path: string): void {
    const { dirname, normalize } = builtin("path");
    path = normalize(path);
    if (this.#isClosed || this.#paths.includes(path)) return;
    const { stamps, folders } = survey([path]);
    // The path needs its own folder. The others are a bonus that a narrow permission may forbid.
    const needed = realPathOf(infoOf(path)?.isDirectory ? path : dirname(path));
    const failures = this.#start(folders);
    if (failures.has(needed)) throw ioError(needed, failures.get(needed));
    this.#paths.push(path);
    this.#stamps = new Map([...stamps, ...this.#stamps]);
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

  /** Watches exactly `folders`. */
  #follow(folders: ReadonlyMap<string, string>): void {
    for (const [id, stop] of this.#stops) {
      if (folders.has(id)) continue;
      stop();
      this.#stops.delete(id);
    }
    this.#start(folders);
  }

  /** Gives the errors of the folders that cannot be watched. */
  #start(folders: ReadonlyMap<string, string>): Map<string, unknown> {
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
