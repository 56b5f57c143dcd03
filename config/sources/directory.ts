import { ConfigError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import type { Layer } from "../layers/_layer.ts";
import { Variables } from "../layers/_variables.ts";
import { checkNames } from "../options.ts";
import { ioError, isNotFound, pathOf, readBytes } from "../runtime/_access.ts";
import { builtin } from "../runtime/_builtins.ts";
import { runtime } from "../runtime/_runtime.ts";
import { layerSource } from "./_steps.ts";
import type { DirectorySourceOptions } from "./options.ts";
import type { ConfigSource } from "./source.ts";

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
    const leaf = layer.text("?", 0, path);
    leaf.isSecret = isSecret;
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

/**
 * One file per key, as Docker and Kubernetes mount them. A file's text, less one final newline, is
 * the value. Its name is the key, or matches one as a variable's does: `db_password` reaches
 * `db.password`. On Deno it needs `--allow-read` for the folder.
 */
export function directorySource(
  path: string | URL,
  options: DirectorySourceOptions = {},
): ConfigSource {
  checkNames("directorySource", options, ["secret", "optional"]);
  const name = pathOf(path);
  return layerSource(name, { isText: true, substitutes: false }, (layer) => {
    layer.variables = new Variables("", "file");
    try {
      if (!runtime.stat(name).isDirectory) {
        throw layer.error(
          "it is a file; read it with fileSource, or name its folder",
          0,
          "IoError",
        );
      }
      readFolder(name, "", layer, options.secret ?? true);
    } catch (error) {
      if (!options.optional || !isNotFound(error)) throw ioError(name, error);
    }
  }, [name]);
}
