// One look at a watched path, and at the folders in which a change to it would show.
import { builtin } from "../../internal/builtins.ts";
import { isNotFound } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { FileInfo } from "../runtime/_interface.ts";
import { visibleNames } from "../sources/_directory.ts";

/** As many as Linux follows. */
const MAX_LINKS = 40;
const MAX_DEPTH = 16;

export const MISSING = "missing";
export const EMPTY = "empty";

/** `path`, if it may be read. A look around must not make Deno prompt for a permission. */
export function visible(path: string): string {
  if (runtime.mayOpen(path)) return path;
  throw Object.assign(new Error(path), { name: "NotCapable" });
}

export function infoOf(path: string): FileInfo | undefined {
  try {
    return runtime.stat(visible(path));
  } catch {
    return undefined;
  }
}

/** Deno ends both watches of a folder when one that reached it by another path is closed. */
export function realPathOf(path: string): string {
  try {
    if (!builtin("path").isAbsolute(path)) visible("."); // the answer would tell the working directory
    return runtime.realPath(visible(path));
  } catch {
    return path;
  }
}

function stampOf(info: FileInfo | undefined): string {
  if (!info) return MISSING;
  return info.isDirectory ? info.id : info.size === 0 ? EMPTY : `${info.id} ${info.stamp}`;
}

/** A file's own watch would be lost at the first rename, so it is the folders that are watched. */
export class Survey {
  /** The state of each file, which differs after any change to it. */
  readonly stamps: Map<string, string> = new Map();
  /** The real path of each folder that the way to a file passes, by its identity. */
  readonly folders: Map<string, string> = new Map();
  /** The folders that hold the files. In the others, only the `names` matter. */
  readonly homes: Set<string> = new Set();
  /** The names on those ways, in lower case, since a file system may ignore case. */
  readonly names: Set<string> = new Set();
  readonly #seen = new Set<string>();

  constructor(path: string) {
    this.#look(path, realPathOf("."), path, 0);
  }

  /** `way` leads from the real folder `start` to `path`. */
  #look(path: string, start: string, way: string, depth: number): void {
    const { dirname, join } = builtin("path");
    const info = infoOf(path);
    this.stamps.set(path, stampOf(info));
    const end = this.#walk(start, way);
    // Where a permission hides a link from the walk, the system may still tell where it leads.
    const real = info ? realPathOf(path) : end;
    this.homes.add(this.#addFolder(info?.isDirectory ? real : dirname(real)));
    if (!info?.isDirectory || depth > MAX_DEPTH) return;
    try {
      for (const name of visibleNames(path)) this.#look(join(path, name), real, name, depth + 1);
    } catch {
      // It went while it was being looked at, and that raises an event of its own.
    }
  }

  /** Goes along `way` as the system does, link by link, and gives the path at which that ends. */
  #walk(start: string, way: string): string {
    const { join, parse, sep } = builtin("path");
    let at = start;
    const ahead: string[] = [];
    const turn = (to: string): void => {
      const { root } = parse(to);
      if (root) at = root;
      ahead.unshift(...to.slice(root.length).split(sep === "/" ? sep : /[/\\]/));
    };
    turn(way);
    for (let links = 0; ahead.length > 0 && links <= MAX_LINKS;) {
      const name = ahead.shift()!;
      const next = join(at, name);
      let target: string | undefined;
      if (!["", ".", ".."].includes(name)) {
        this.#addFolder(at);
        this.names.add(name.toLowerCase());
        try {
          target = runtime.linkAt(visible(next));
        } catch (error) {
          if (isNotFound(error)) return next; // it will appear in the folder that was just added
        }
      }
      if (target === undefined) at = next;
      else {
        links++;
        turn(target);
      }
    }
    return at;
  }

  #addFolder(path: string): string {
    if (this.#seen.has(path)) return path;
    const real = realPathOf(path);
    this.#seen.add(real);
    this.folders.set(`${infoOf(real)?.id} ${real}`, real);
    return real;
  }
}
