// Noticing that files have changed, and waiting until they are at rest.
import { basename, dirname, join, normalize } from "node:path";
import { ioError, isNotFound } from "../runtime/_access.ts";
import { type FileInfo, runtime } from "../runtime/_runtime.ts";
import { visibleNames } from "../sources/directory.ts";

/** Longer than the gap between the steps of one save, and too short to feel slow. */
const QUIET_MS = 100;
/** An empty or missing file is most likely in the middle of a slow save. */
const QUIET_WHEN_EMPTY_MS = 1000;

function infoOf(path: string): FileInfo | undefined {
  try {
    return runtime.stat(path);
  } catch {
    return undefined;
  }
}

/** Deno ends both watches of a folder when one that reached it by another path is closed. */
function realPathOf(path: string): string {
  try {
    return runtime.realPath(path);
  } catch {
    return path;
  }
}

interface Survey {
  /** The state of each file, which differs after any change to it. */
  readonly stamps: Map<string, string>;
  /** The folders in which a change would show, by path and identity. */
  readonly folders: Map<string, string>;
}

const MISSING = "missing";
const EMPTY = "empty";

/** A file's own watch would be lost at the first rename, so it is the folders that are watched. */
function survey(paths: readonly string[]): Survey {
  const stamps = new Map<string, string>();
  const folders = new Map<string, string>();
  const addFolder = (path: string): void => {
    try {
      const real = realPathOf(path);
      folders.set(`${runtime.stat(path).id} ${real}`, real);
    } catch (error) {
      // A folder that does not exist yet will appear in the one above it.
      if (isNotFound(error) && dirname(path) !== path) addFolder(dirname(path));
      else folders.set(path, path);
    }
  };
  const add = (path: string, depth: number): void => {
    const info = infoOf(path);
    stamps.set(
      path,
      !info
        ? MISSING
        : info.isDirectory
        ? info.id
        : info.size === 0
        ? EMPTY
        : `${info.id} ${info.stamp}`,
    );
    addFolder(dirname(path));
    // Any folder on the way may be a link that gets swapped, as a `current` release is.
    for (let at = dirname(path); depth === 0 && dirname(at) !== at; at = dirname(at)) {
      const isLink = realPathOf(at) !== join(realPathOf(dirname(at)), basename(at));
      if (isLink && infoOf(dirname(at))) addFolder(dirname(at));
    }
    try {
      if (info) addFolder(dirname(realPathOf(path)));
      if (!info?.isDirectory || depth > 16) return;
      addFolder(path);
      for (const name of visibleNames(path)) add(join(path, name), depth + 1);
    } catch {
      // It went while it was being looked at, and that raises an event of its own.
    }
  };
  for (const path of paths) add(path, 0);
  return { stamps, folders };
}

export class FileWatch {
  readonly #paths: readonly string[];
  readonly #onRest: () => void;
  readonly #stops = new Map<string, () => void>();
  #stamps = new Map<string, string>();
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  #isClosed = false;

  constructor(paths: readonly string[], onRest: () => void) {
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
    const isHollow = changed.some(([, stamp]) => stamp === MISSING || stamp === EMPTY);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (!this.check()) this.#onRest();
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
    const failures = new Map<string, unknown>();
    for (const [id, folder] of folders) {
      if (this.#stops.has(id)) continue;
      try {
        // A coarse clock can hide a write from the stamps, so an event that names a file counts.
        const onEvent = (name: string | undefined): void =>
          void this.check(
            name === undefined || this.#paths.some((path) => basename(path) === name),
          );
        this.#stops.set(id, runtime.watch(folder, onEvent));
      } catch (error) {
        if (!isNotFound(error)) failures.set(folder, error);
      }
    }
    return failures;
  }
}
