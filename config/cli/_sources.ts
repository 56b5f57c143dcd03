// The sources that a command line or a module lists. A command with neither does not load this.
import { basename } from "node:path";
import type { Schema } from "../../value/mod.ts";
import { findPlaces, topOf, toType } from "../../value/siblings.ts";
import { loadError } from "../error.ts";
import { formatOf, FORMATS } from "../formats/_formats.ts";
import type { Format } from "../formats/options.ts";
import { defineSource, loadAll } from "../loading/_load.ts";
import type { ConfigSource } from "../loading/source.ts";
import {
  decryptSource,
  directorySource,
  envSource,
  fileSource,
  sourcesOf,
} from "../loading/sources.ts";
import { isNotFound } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { KEY_FILE } from "../sources/_keys.ts";
import type { Load } from "../sources/_load.ts";
import type { Declaration } from "./_declaration.ts";
import { type Invocation, UsageError } from "./_usage.ts";

const NO_SUCH_FILE = "it does not exist; check the path and the working directory, " +
  "or name no FILE, to read those of the usual .env files that exist";

/** `files` without the key's, which a shell's `.env*` takes in too. */
export function withoutKeyFile(files: readonly string[]): string[] {
  const others = files.filter((path) => basename(path).toLowerCase() !== KEY_FILE);
  if (others.length > 0 || files.length === 0) return others;
  throw new UsageError(`${KEY_FILE} holds the encryption key, and no settings`);
}

function isFolder(path: string): boolean {
  try {
    return runtime.stat(path).isDirectory;
  } catch (error) {
    if (isNotFound(error)) throw loadError("IoError", { source: path }, NO_SUCH_FILE);
    return false; // The file source says what is wrong with the path.
  }
}

function fileOf(path: string, call: Invocation): { source: ConfigSource; format?: Format } {
  const { env: prefix, document } = call;
  if (path === "") throw new UsageError("a FILE must not be empty");
  if (isFolder(path)) return { source: directorySource(path) };
  const format = call.format as Format | undefined ?? formatOf(path);
  if (!format) {
    const cause = `its name shows no format; give --format, with one of ${FORMATS.join(", ")}`;
    throw loadError("ParseError", { source: path }, cause);
  }
  const source = fileSource(path, {
    format,
    ...format === "env" && prefix !== undefined && { prefix },
    ...format === "yaml" && document !== undefined && { document: document.split(",").map(Number) },
  });
  return { source, format };
}

/** A `t` type from a second installed Keelson is read as a foreign validator, named "keelson". */
function isFromOtherCopy(schema: Schema): boolean {
  return findPlaces(topOf(toType(schema)), ({ type }) => type.name === "keelson").length > 0;
}

export function declaredSources({ path, schema, sources }: Declaration): Load {
  // A second Keelson's `envSource` gives this one plain data, so `APP_DB_HOST` would miss `db.host`.
  if (isFromOtherCopy(schema)) {
    throw new UsageError(
      `${path} uses another copy of Keelson; run the keelson of that copy, or name the files`,
    );
  }
  return (loading) => loadAll(sourcesOf(sources!), loading);
}

/** `files` and the variables of `--env`, above the layers of `base`. */
export function namedSources(files: readonly string[], call: Invocation, base?: Load): Load {
  const { command, env: prefix, format, document, override } = call;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new UsageError(`--format takes ${FORMATS.join(", ")}`);
  }
  if (document !== undefined && !/^\d+(?:,\d+)*$/.test(document)) {
    throw new UsageError("--document takes an index from 0, or several, as in 0,2");
  }
  const named = withoutKeyFile(files).map((path) => fileOf(path, call));
  const sources = named.map(({ source }) => source);
  // A program inherits the real variables, and a `.env` file is a part of them.
  const isAboutVariables = command === "run" || command === "export" ||
    named.some((file) => file.format === "env");
  if (prefix !== undefined || (isAboutVariables && !base)) {
    sources.splice(
      override ? 0 : sources.length,
      0,
      envSource(prefix === undefined ? {} : { prefix }),
    );
  }
  const below = base ? [defineSource("the module's sources", base)] : [];
  return (loading) => loadAll([...below, ...sources.map((one) => decryptSource(one))], loading);
}
