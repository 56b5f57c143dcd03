// The key that a command encrypts with, and the making of the first one.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { formatOf } from "../../formats/_formats.ts";
import { ioError } from "../../runtime/_access.ts";
import {
  findKeys,
  howToGiveKey,
  KEY_FILE,
  KEY_VARIABLE,
  missingGrants,
} from "../../sources/_keys.ts";
import { generateKey, keysOf } from "../../sources/encryption.ts";
import { UsageError } from "../_usage.ts";
import { changeError, type Original, readOriginal, type Rewrite } from "./_writer.ts";

/** The shortest value has 38 characters, so a sample such as `enc:v1:xxx` is none. */
const SEALED = /enc:v\d+:[\w-]{38}/;

const KEY_MADE = `Made a key in ${KEY_FILE}, which git ignores. ` +
  "Keep a copy: nothing else opens the values.";

/** A key that Deno hides may be the one that is meant, so no other may take its place. */
function visibleKeys(command: string): Uint8Array[] {
  const keys = findKeys();
  const grants = missingGrants();
  const hidesVariable = grants.includes(`--allow-env=${KEY_VARIABLE}`);
  if (hidesVariable || (keys.length === 0 && grants.length > 0)) {
    throw new UsageError(`${command} needs ${grants.join(" and ")}`);
  }
  return keys;
}

export function requiredKeys(command: string): Uint8Array[] {
  const keys = visibleKeys(command);
  if (keys.length > 0) return keys;
  throw new UsageError(`${command} needs a key; ${howToGiveKey()}. keelson keygen makes one`);
}

/** The text of `bytes` with `line` as its last, and the line ends that it had. */
export function withLine(bytes: Buffer, line: string): Buffer {
  const text = bytes.toString();
  const end = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const isOpen = /[^\r\n\ufeff]$/.test(text.slice(-1));
  return Buffer.concat([bytes, Buffer.from(`${isOpen ? end : ""}${line}${end}`)]);
}

function ignoringKeyFile(): Rewrite {
  const file = readOriginal(".gitignore", { mayBeNew: true });
  // The last rule that fits decides, and one with `!` may take the file in again.
  const last = file.bytes.toString().split(/\r?\n/)
    .findLast((rule) => rule.startsWith("!") || rule === KEY_FILE || rule === `/${KEY_FILE}`);
  const isIgnored = last !== undefined && !last.startsWith("!");
  return { ...file, changed: isIgnored ? file.bytes : withLine(file.bytes, KEY_FILE) };
}

function envFilesIn(folder: string): Original[] {
  try {
    return fs.readdirSync(folder).filter((name) => formatOf(name) === "env")
      .map((name) => join(folder, name))
      .filter((path) => fs.statSync(path, { throwIfNoEntry: false })?.isFile())
      .map((path) => readOriginal(path));
  } catch (error) {
    throw ioError(folder, error);
  }
}

/** `files`, and the `.env` files that may be loaded with them. */
export function withNeighbours(files: readonly Original[]): Original[] {
  const folders = new Set([".", ...files.map(({ name }) => dirname(name))]);
  return [...files, ...[...folders].flatMap(envFilesIn)];
}

export interface Keying {
  readonly keys: readonly Uint8Array[];
  /** What stores a new key. It must be written before any value that needs the key. */
  readonly rewrites: readonly Rewrite[];
  readonly notes: readonly string[];
}

/** The keys for a change to `files`, or a new one if there is none. */
export function keysFor(command: string, files: readonly Original[]): Keying {
  const keys = visibleKeys(command);
  if (keys.length > 0) return { keys, rewrites: [], notes: [] };
  // In a fresh clone, a second key would leave files that no one key opens.
  const sealed = withNeighbours(files).find(({ bytes }) => SEALED.test(bytes.toString()));
  if (sealed) {
    const cause = `${sealed.name} holds encrypted values, and there is no key; ${howToGiveKey()}`;
    throw changeError(files[0]!.name, cause);
  }
  const key = generateKey();
  const file = readOriginal(KEY_FILE, { mayBeNew: true });
  if (/\w/.test(file.bytes.toString())) throw changeError(KEY_FILE, "it was just made; try again");
  const keyFile = { ...file, changed: Buffer.from(`${key}\n`), mode: 0o600 };
  return { keys: keysOf(key), rewrites: [ignoringKeyFile(), keyFile], notes: [KEY_MADE] };
}
