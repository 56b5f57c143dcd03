// Watching a folder. It is apart from `Runtime`, so that a program with no watcher does not load it.
//
// Deno keeps one watch of the system for each path, however many ask for it. That watch dies when the
// folder is moved, and Deno makes no new one until all who asked have let go. So each path has one
// watch here too, which is closed and opened again whenever it may have died.
import { builtin } from "../../internal/builtins.ts";
import { isDeno } from "./_current.ts";

/** The name in an event that says only that some entry of the folder may have come or gone. */
export const SOME_ENTRY = "/";

type Listener = (name: string | undefined) => void;

const LOOK_EVERY_MS = 1000;
/** The coarsest clock of a file system. A change within the same tick leaves the same time. */
const TICK_MS = 2000;

const watches = new Map<string, SharedWatch>();

class SharedWatch {
  readonly listeners: Set<Listener> = new Set();
  #watcher: Deno.FsWatcher | undefined = undefined;
  /** Settles when Deno has let go of the last watcher. */
  #ended: Promise<void> | undefined = undefined;
  #inode: number | null = null;
  #lookTimer: ReturnType<typeof setInterval> | undefined = undefined;
  /** The folder's time of change, once the listeners have been told of every change up to it. */
  #toldUpTo: number | undefined = undefined;

  constructor(readonly folder: string) {
    this.#open();
  }

  /** Renews the watch if it is closed, or if another folder has taken its path. */
  refresh(): void {
    if (!this.#watcher || Deno.statSync(this.folder).ino !== this.#inode) this.renew();
  }

  /** Closes the watch, and opens it again if there are listeners. */
  async renew(): Promise<void> {
    clearInterval(this.#lookTimer);
    this.#watcher?.close();
    this.#watcher = undefined;
    await this.#ended;
    if (this.#watcher || watches.get(this.folder) !== this) return;
    if (this.listeners.size === 0) return void watches.delete(this.folder);
    try {
      this.#open();
    } catch {
      // The folder is gone, as its listeners will now find.
    }
    this.#tell(builtin("path").basename(this.folder)); // they may have missed an event
  }

  #open(): void {
    this.#inode = Deno.statSync(this.folder).ino;
    const watcher = this.#watcher = Deno.watchFs(this.folder, { recursive: false });
    this.#ended = this.#read(watcher).catch(() => {
      if (this.#watcher === watcher) this.#tell(undefined);
    });
    this.#lookTimer = setInterval(() => this.#lookForLinks(), LOOK_EVERY_MS);
  }

  /**
   * Deno follows a new link before it decides whose event that is. So `ln -s` to a file elsewhere,
   * or `mv` of such a link, raises none here, and shows only in the time of the folder.
   */
  #lookForLinks(): void {
    let changedAt: number | undefined;
    try {
      changedAt = Deno.statSync(this.folder).mtime?.getTime();
    } catch {
      return; // that it is gone is an event
    }
    if (changedAt === undefined || changedAt === this.#toldUpTo) return;
    if (Math.abs(Date.now() - changedAt) > TICK_MS) this.#toldUpTo = changedAt;
    this.#tell(SOME_ENTRY);
  }

  async #read(watcher: Deno.FsWatcher): Promise<void> {
    const { basename, sep } = builtin("path");
    for await (const { kind, paths } of watcher) {
      if (kind === "access") continue;
      for (const [folder, watch] of kind === "rename" || kind === "remove" ? watches : []) {
        if (paths.some((path) => (folder + sep).startsWith(path + sep))) watch.renew();
      }
      this.#tell(paths[0] && basename(paths.at(-1)!));
    }
  }

  #tell(name: string | undefined): void {
    for (const listener of [...this.listeners]) if (this.listeners.has(listener)) listener(name);
  }
}

function watchOnDeno(folder: string, onEvent: Listener): () => void {
  watches.get(folder)?.refresh();
  const watch = watches.get(folder) ?? new SharedWatch(folder);
  watches.set(folder, watch);
  watch.listeners.add(onEvent);
  return () => {
    if (watch.listeners.delete(onEvent) && watch.listeners.size === 0) watch.renew();
  };
}

/** Watches one folder, not those below it. Gives the function that stops it. */
export function watchFolder(folder: string, onEvent: Listener): () => void {
  if (isDeno) return watchOnDeno(folder, onEvent);
  const watcher = builtin("fs").watch(folder, (_, name) => onEvent(name ?? undefined));
  watcher.on("error", () => onEvent(undefined));
  return () => watcher.close();
}
