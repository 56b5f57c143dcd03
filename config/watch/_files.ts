// Noticing that files have changed, and waiting until they are at rest.
import { builtin } from "../../internal/builtins.ts";
import { ioError, isNotFound } from "../runtime/_access.ts";
import { SOME_ENTRY, watchFolder } from "../runtime/_watching.ts";
import { EMPTY, infoOf, MISSING, realPathOf, Survey, visible } from "./_survey.ts";

/** Longer than the gap between the steps of one save, and too short to feel slow. */
const QUIET_MS = 100;
/** An empty or missing file is most likely in the middle of a slow save. */
const QUIET_WHEN_EMPTY_MS = 1000;
/** How often to look, while a folder on the way cannot be watched. */
const LOOK_EVERY_MS = 1000;

export class FileWatch {
  readonly #onRest: () => void;
  readonly #needsEvents: boolean;
  /** The last look at each path. */
  readonly #surveys = new Map<string, Survey>();
  readonly #stops = new Map<string, () => void>();
  /** The files that have changed since the last rest, with their stamps. */
  readonly #touched = new Map<string, string | undefined>();
  #restTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  #lookTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  /** With `needsEvents`, a path whose own folder cannot be watched is refused. */
  constructor(onRest: () => void, needsEvents: boolean) {
    this.#onRest = onRest;
    this.#needsEvents = needsEvents;
  }

  /** Watches `path` from now on. It throws if that cannot be done. */
  add(path: string): void {
    if (this.#surveys.has(path)) return;
    this.#surveys.set(path, new Survey(path));
    const failures = this.#watchFolders();
    // The path needs its own folder. The others are a bonus that a narrow permission may forbid.
    const info = infoOf(path);
    const needed = realPathOf(info?.isDirectory ? path : builtin("path").dirname(path));
    const failure = failures.get(needed) as Error | undefined;
    // A search for a file may pass folders of other users, which nobody could grant.
    if (!failure || !this.#needsEvents || (!info && failure.name !== "NotCapable")) return;
    this.#surveys.delete(path);
    throw ioError(needed, failure);
  }

  /** Stops watching all other paths. */
  keep(paths: ReadonlySet<string>): void {
    const dropped = [...this.#surveys.keys()].filter((path) => !paths.has(path));
    for (const path of dropped) this.#surveys.delete(path);
    if (dropped.length > 0) this.#watchFolders();
  }

  /** Whether the files are at rest now. If they are not, `onRest` is called once they are. */
  checkRest(): boolean {
    if (this.#surveys.size > 0) this.#check();
    return this.#restTimer === undefined;
  }

  close(): void {
    clearTimeout(this.#restTimer);
    this.keep(new Set());
    this.#watchFolders();
  }

  /** Starts the wait again if the files have changed since the last look. */
  #check(isSuspect = false): void {
    let isChanged = this.#look();
    const known = new Set(this.#stops.keys());
    this.#watchFolders();
    // A file may have been written between the look and the start of a new folder's watch.
    if ([...this.#stops.keys()].some((id) => !known.has(id)) && this.#look()) isChanged = true;
    if (!isChanged && !(isSuspect && this.#restTimer === undefined)) return;
    const isHollow = [...this.#touched.values()].some((one) => one === MISSING || one === EMPTY);
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.#restTimer = undefined;
      if (!this.checkRest()) return;
      this.#touched.clear();
      this.#onRest();
    }, isHollow ? QUIET_WHEN_EMPTY_MS : QUIET_MS);
  }

  /** Renews the surveys, and tells whether a stamp differs. */
  #look(): boolean {
    let isChanged = false;
    for (const [path, { stamps: before }] of this.#surveys) {
      const survey = new Survey(path);
      this.#surveys.set(path, survey);
      for (const file of new Set([...before.keys(), ...survey.stamps.keys()])) {
        if (before.get(file) === survey.stamps.get(file)) continue;
        this.#touched.set(file, survey.stamps.get(file));
        isChanged = true;
      }
    }
    return isChanged;
  }

  #onEvent(folder: string, name: string | undefined): void {
    if (name === undefined) return this.#check(true);
    if (name === SOME_ENTRY) return this.#check();
    const matters = [...this.#surveys.values()]
      .some(({ homes, names }) => homes.has(folder) || names.has(name.toLowerCase()));
    if (!matters) return;
    // A coarse clock can hide a write from the stamps, so an event that names a file counts.
    this.#check([...this.#surveys.keys()].some((path) => builtin("path").basename(path) === name));
  }

  /** Watches exactly the folders of the surveys, and gives the errors of those that cannot be. */
  #watchFolders(): Map<string, unknown> {
    const folders = new Map([...this.#surveys.values()].flatMap(({ folders }) => [...folders]));
    for (const [id, stop] of this.#stops) {
      if (folders.has(id)) continue;
      stop();
      this.#stops.delete(id);
    }
    const failures = new Map<string, unknown>();
    for (const [id, folder] of folders) {
      if (this.#stops.has(id)) continue;
      try {
        this.#stops.set(id, watchFolder(visible(folder), (name) => this.#onEvent(folder, name)));
      } catch (error) {
        if (!isNotFound(error)) failures.set(folder, error);
      }
    }
    clearTimeout(this.#lookTimer);
    if (this.#stops.size < folders.size) {
      this.#lookTimer = setTimeout(() => this.#check(), LOOK_EVERY_MS);
    }
    return failures;
  }
}
