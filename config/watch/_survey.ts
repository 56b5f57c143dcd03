// One look at the watched files, and at the folders in which a change to them would show.
import { builtin } from "../../internal/builtins.ts";
import { isNotFound } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { FileInfo } from "../runtime/_interface.ts";
import { visibleNames } from "../sources/_directory.ts";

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

export interface Survey {
  /** The state of each file, which differs after any change to it. */
  readonly stamps: Map<string, string>;
  /** The folders in which a change would show, by path and identity. */
  readonly folders: Map<string, string>;
}

export const MISSING = "missing";
export const EMPTY = "empty";

/** A file's own watch would be lost at the first rename, so it is the folders that are watched. */
export function survey(paths: readonly string[]): Survey {
  const { basename, dirname, join } = builtin("path");
  const stamps = new Map<string, string>();
  const folders = new Map<string, string>();
  const addFolder = (path: string): void => {
    try {
      const real = realPathOf(path);
      folders.set(`${runtime.stat(visible(path)).id} ${real}`, real);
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
