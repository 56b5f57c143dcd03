// Reading files and variables, with errors that say what to do.
import { builtin } from "../../internal/builtins.ts";
import { printable } from "../../internal/text.ts";
import { ConfigError, loadError } from "../error.ts";
import { runtime } from "./_current.ts";

export function pathOf(path: string | URL): string {
  if (path instanceof URL || (typeof path === "string" && path.startsWith("file://"))) {
    if (new URL(path).protocol === "file:") return builtin("url").fileURLToPath(path);
  } else if (typeof path === "string" && path !== "") return path;
  throw new TypeError("Cannot use the path: it must be a file's path or a file URL");
}

export function isNotFound(error: unknown): boolean {
  const { code } = error as { code?: string };
  return code === "ENOENT" || code === "ENOTDIR";
}

function whyUnreadable(path: string, error: unknown): string {
  const { code, name } = error as { code?: string; name?: string };
  if (name === "NotCapable") {
    return `Deno has no permission to read it; run with --allow-read=${printable(path)}`;
  }
  if (isNotFound(error)) {
    return "it does not exist; check the path and the working directory, or pass { optional: true }";
  }
  if (code === "EACCES" || code === "EPERM") {
    return "permission is denied; let this process's user read it";
  }
  if (code === "NO_NODE_API") {
    return "a browser or an edge function has no files; give the content to textSource or objectSource";
  }
  return `it cannot be read (${code ?? name})`;
}

export function ioError(path: string, error: unknown): ConfigError {
  if (error instanceof ConfigError) return error;
  return loadError("IoError", { source: path }, whyUnreadable(path, error));
}

export function tooLarge(source: string, limit: number): ConfigError {
  const cause = `it is larger than ${limit} bytes; raise limits.sourceBytes to allow that`;
  return loadError("LimitExceeded", { source }, cause);
}

/** Reads in steps, since a pipe or a device tells no size beforehand. */
export function readBytes(path: string, limit: number): Uint8Array {
  const { isDirectory, size } = runtime.stat(path);
  if (isDirectory) {
    const cause = "it is a folder; name a file in it, or use directorySource for one file per key";
    throw loadError("IoError", { source: path }, cause);
  }
  if (size > limit) throw tooLarge(path, limit);
  const file = runtime.open(path);
  try {
    let bytes = new Uint8Array(size + 1);
    let length = 0;
    for (let count; (count = file.read(bytes.subarray(length))) > 0;) {
      length += count;
      if (length > limit) throw tooLarge(path, limit);
      if (length < bytes.length) continue;
      const larger = new Uint8Array(2 * length + 4096);
      larger.set(bytes);
      bytes = larger;
    }
    return bytes.subarray(0, length);
  } finally {
    file.close();
  }
}

/** The variables that this process has been let read, as far as one flag could list them. */
const granted = new Set<string>();

/** A variable's value, `undefined` if it is not set or is withheld, or `null` if Deno hides it. */
export function readVariable(name: string): string | undefined | null {
  if (!/^[^=\0*]+$/.test(name)) return undefined;
  if (!runtime.mayRead(name)) return runtime.isWithheld(name) ? undefined : null;
  if (granted.size < 1000) granted.add(name);
  return runtime.variable(name);
}

/** The whole flag that lets Deno read `names` too. The names under one of `prefixes` are joined. */
export function flagToGrant(names: readonly string[], prefixes: readonly string[] = []): string {
  const grantOf = (name: string): string => {
    const prefix = prefixes.find((one) => name.startsWith(one));
    return prefix ? `${prefix}*` : name;
  };
  const list = printable([...new Set([...granted, ...names].map(grantOf))].join(","));
  return /^[\w,.-]+$/.test(list) ? `--allow-env=${list}` : `--allow-env='${list}'`;
}
