import { builtin } from "../../internal/builtins.ts";
import { ioError, isNotFound } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { matchByName, textLeaf } from "../tree/_building.ts";
import { Layer } from "../tree/_layer.ts";
import type { Loading } from "./_load.ts";
import { readValueFile } from "./_pointers.ts";
import type { DirectorySourceOptions } from "./options.ts";

/** The names in a folder, less the hidden ones, among which Kubernetes keeps its `..data`. */
export function visibleNames(folder: string): string[] {
  return runtime.list(folder).filter((name) => !name.startsWith(".")).sort();
}

function isFolder(path: string): boolean {
  try {
    return runtime.mayOpen(path) && runtime.stat(path).isDirectory;
  } catch {
    return false; // reading it as a file tells what is wrong
  }
}

function readFolder(folder: string, above: string, layer: Layer, isSecret: boolean): void {
  for (const name of visibleNames(folder)) {
    const path = builtin("path").join(folder, name);
    if (isFolder(path)) {
      try {
        readFolder(path, `${above}${name}/`, layer, isSecret);
      } catch (error) {
        // A folder that cannot be listed may hold any key, so no read could be trusted.
        if (!isNotFound(error)) throw ioError(path, error);
      }
      continue;
    }
    const content = readValueFile(path, layer.limits.sourceBytes);
    if (content === undefined) continue; // Kubernetes drops a key's data before its link
    const leaf = textLeaf(layer, typeof content === "string" ? content : "?", 0, path);
    leaf.isSecret = isSecret;
    // A keystore, or another user's secret, matters only to a read that asks for it.
    if (typeof content !== "string") leaf.fault = content;
    layer.variables!.add(above + name, leaf);
  }
}

export function readDirectory(
  path: string,
  options: DirectorySourceOptions,
  loading: Loading,
): Layer {
  const layer = new Layer(path, "folder", loading.limits);
  matchByName(layer, "", "file");
  loading.follow(path);
  try {
    if (!runtime.stat(path).isDirectory) {
      throw layer.error("it is a file; read it with fileSource, or name its folder", 0, "IoError");
    }
    readFolder(path, "", layer, options.secret ?? true);
  } catch (error) {
    if (!options.optional || !isNotFound(error)) throw ioError(path, error);
  }
  return layer;
}
