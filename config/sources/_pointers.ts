// The files that `_FILE` variables name. `APP_LOG_FILE` may be a setting of its own, and only a read
// can tell, so none is opened before that.
import { ConfigError, type ConfigErrorKind } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { isNotFound, readBytes } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { Fault, Layer } from "../tree/_layer.ts";
import type { Loading } from "./_load.ts";

// No reason quotes the path: the variable may hold the secret itself, by mistake.
const fault = (kind: ConfigErrorKind, state: string): Fault => ({
  kind,
  reason: `is in a file that ${state}`,
});

/** The text of a file that holds one value, or `undefined` if there is no such file. */
export function readValueFile(path: string, limit: number): string | Fault | undefined {
  try {
    if (!runtime.mayOpen(path)) {
      return fault("IoError", "Deno may not read; add it to --allow-read");
    }
    // A device or a pipe would block the read.
    if (!runtime.stat(path).isFile) return fault("IoError", "is no regular file");
    return decodeFile(readBytes(path, limit), path).replace(/\r?\n$/, "");
  } catch (error) {
    if (isNotFound(error)) return undefined;
    if (!(error instanceof ConfigError)) {
      return fault("IoError", `cannot be read (${Object(error).code})`);
    }
    const isText = error.kind !== "ParseError";
    return fault(error.kind, isText ? "is past limits.sourceBytes" : "is not UTF-8 text");
  }
}

/** Lets a read open the files that the variables of `layer` name, if its options say so. */
export function withPointers(layer: Layer, follow: Loading["follow"]): Layer {
  if (!layer.options.files) return layer;
  const known = new Map<string, string | Fault>();
  layer.hooks.readFile = (path) => {
    if (!known.has(path)) {
      if (runtime.mayOpen(path)) follow(path);
      const content = readValueFile(path, layer.limits.sourceBytes);
      known.set(path, content ?? fault("IoError", "does not exist"));
    }
    return known.get(path)!;
  };
  return layer;
}
