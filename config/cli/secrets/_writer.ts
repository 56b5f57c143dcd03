// The one writer of the command line. It replaces all the files of a command, or none.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { printable } from "../../../internal/text.ts";
import { Config } from "../../config.ts";
import { ConfigError } from "../../error.ts";
import { decodeFile } from "../../formats/_decode.ts";
import type { Format } from "../../formats/options.ts";
import { decryptSource, textSource } from "../../loading/sources.ts";
import { DEFAULT_LIMITS } from "../../options.ts";
import { ioError, readBytes } from "../../runtime/_access.ts";
import { textOf } from "../_values.ts";

export interface Original {
  /** As the user wrote it. */
  readonly name: string;
  /** With links followed, so that a link stays a link. */
  readonly path: string;
  /** Empty for a file that does not exist yet. */
  readonly bytes: Buffer;
}

export interface Rewrite extends Original {
  readonly changed: Buffer;
  /** In place of the mode that the file has. */
  readonly mode?: number;
}

export function changeError(name: string, cause: string): ConfigError {
  const message = `Cannot change ${printable(name)}: ${cause}`;
  return new ConfigError("IoError", message, { origin: { source: name } });
}

export function readOriginal(name: string, { mayBeNew = false } = {}): Original {
  try {
    const isNew = mayBeNew && !fs.lstatSync(name, { throwIfNoEntry: false });
    if (isNew) return { name, path: name, bytes: Buffer.alloc(0) };
    const info = fs.statSync(name, { throwIfNoEntry: false });
    if (!info) throw changeError(name, "it does not exist");
    // A password manager may serve `.env` as a pipe, which a rename would destroy.
    if (!info.isFile()) throw changeError(name, "it is no regular file");
    const bytes = Buffer.from(readBytes(name, DEFAULT_LIMITS.sourceBytes));
    return { name, path: fs.realpathSync(name), bytes };
  } catch (error) {
    throw ioError(name, error);
  }
}

/** Each key of a file, with `=` and its value, or else the kind of error that its read gives. */
export function valuesIn(
  name: string,
  bytes: Buffer,
  format: Format,
  keys: readonly Uint8Array[],
): Map<string, string> {
  const source = textSource(decodeFile(bytes, name), { format, name });
  const config = Config.from(decryptSource(source, { key: keys }));
  const outcomeOf = (read: () => string): string => {
    try {
      return `=${read()}`;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      return error.kind;
    }
  };
  return new Map(
    config.keys().map((key) => {
      // `textOf` reads a list too, but takes three reads.
      const single = outcomeOf(() => config.get(key));
      return [key, single.startsWith("=") ? single : outcomeOf(() => textOf(config, key))];
    }),
  );
}

/** Throws unless the changed file gives the `expected` values under `keys`. */
export function prove(
  { name, changed }: Rewrite,
  format: Format,
  keys: readonly Uint8Array[],
  expected: ReadonlyMap<string, string>,
): void {
  const values = valuesIn(name, changed, format, keys);
  for (const key of [...expected.keys(), ...values.keys()]) {
    if (values.get(key) === expected.get(key)) continue;
    throw changeError(name, `"${printable(key)}" would get another value; no file was changed`);
  }
}

/** Fills the open `draft`, and gives it the file's mode and, where that is allowed, its owner. */
function writeDraft(draft: string, handle: number, rewrite: Rewrite): void {
  const info = fs.statSync(rewrite.path, { throwIfNoEntry: false });
  fs.writeFileSync(handle, rewrite.changed);
  fs.fsyncSync(handle);
  if (!info) return;
  try {
    fs.chownSync(draft, info.uid, info.gid);
  } catch {
    // Only root may give a file away.
  }
  fs.chmodSync(draft, rewrite.mode ?? info.mode);
}

const draftOf = (path: string): string => `${path}.keelson-draft`;

/** Replaces the files in their order, each by a rename, once every one is ready. */
export function replaceFiles(rewrites: readonly Rewrite[]): void {
  const needed = rewrites.filter(({ bytes, changed }) => !changed.equals(bytes));
  const byPath = new Map(needed.map((rewrite) => [rewrite.path, rewrite]));
  const drafts = new Set<string>();
  let path = "";
  try {
    for (const rewrite of byPath.values()) {
      path = rewrite.path;
      // The draft is a lock too: of two commands at once, one would undo the other's change.
      const mode = rewrite.mode ?? (fs.existsSync(path) ? 0o600 : 0o666);
      const handle = fs.openSync(draftOf(path), "wx", mode);
      drafts.add(draftOf(path));
      try {
        writeDraft(draftOf(path), handle, rewrite);
      } finally {
        fs.closeSync(handle);
      }
      if (!readOriginal(path, { mayBeNew: true }).bytes.equals(rewrite.bytes)) {
        throw changeError(rewrite.name, "another program has just changed it; try again");
      }
    }
    for (path of byPath.keys()) {
      fs.renameSync(draftOf(path), path);
      drafts.delete(draftOf(path));
    }
  } catch (error) {
    for (const draft of drafts) fs.rmSync(draft, { force: true });
    throw error instanceof ConfigError ? error : changeError(path, whyUnwritable(path, error));
  }
}

function whyUnwritable(path: string, error: unknown): string {
  const { code, name } = Object(error);
  if (name === "NotCapable") return "run with --allow-write";
  if (code !== "EEXIST") return `its folder takes no new file (${code ?? name})`;
  return `another keelson is writing it; try again, or delete ${printable(draftOf(path))}`;
}
