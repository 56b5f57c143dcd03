import { builtin } from "../../internal/builtins.ts";
import { ConfigError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { ioError, isNotFound, readBytes } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { matchByName, textLeaf } from "../tree/_building.ts";
import { Layer } from "../tree/_layer.ts";
import type { Loading } from "./_load.ts";
import type { DirectorySourceOptions } from "./options.ts";

/** The names in a folder, less the hidden ones, among which Kubernetes keeps its `..data`. */
export function visibleNames(folder: string): string[] {
  return runtime.list(folder).filter((name) => !name.startsWith(".")).sort();
}

function readFolder(folder: string, above: string, layer: Layer, isSecret: boolean): void {
  for (const name of visibleNames(folder)) {
    const path = builtin("path").join(folder, name);
    let bytes: Uint8Array;
    try {
      if (runtime.stat(path).isDirectory) {
        readFolder(path, `${above}${name}/`, layer, isSecret);
        continue;
      }
      bytes = readBytes(path, layer.limits.sourceBytes);
    } catch (error) {
      if (isNotFound(error)) continue; // Kubernetes drops a key's data before its link
      throw ioError(path, error);
    }
    const leaf = textLeaf(layer, "?", 0, path);
    if (isSecret) leaf.isSecret = true;
    try {
      leaf.text = decodeFile(bytes, path).replace(/\r?\n$/, "");
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      // A keystore among the secrets matters only to a read that asks for it.
      leaf.fault = { kind: "ParseError", reason: "its file is not UTF-8 or UTF-16 text" };
    }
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
