// The module in which a program declares its settings: `keelson.config.*`, or that of `--schema`.
import { builtin } from "../../internal/builtins.ts";
import { isPlainObject } from "../../internal/objects.ts";
import { maskText } from "../../internal/secrecy/mod.ts";
import type { Schema } from "../../value/mod.ts";
import { toType } from "../../value/siblings.ts";
import type { LoadEnvOptions } from "../env/options.ts";
import type { SourceLike } from "../loading/source.ts";
import type { ConfigOptions } from "../options.ts";
import { ioError, isNotFound } from "../runtime/_access.ts";
import { clearArguments, runtime } from "../runtime/_current.ts";
import { UsageError } from "./_usage.ts";

export interface Declaration {
  readonly path: string;
  readonly schema: Schema;
  readonly sources: SourceLike | readonly SourceLike[] | undefined;
  readonly options: LoadEnvOptions & ConfigOptions;
}

const NAMES = ["keelson.config.ts", "keelson.config.js", "keelson.config.mjs"];

function firstLineOf(error: unknown): string {
  return error instanceof Error ? maskText(error.message.split("\n")[0]!) : "it threw";
}

export function exists(path: string): boolean {
  try {
    return Boolean(runtime.stat(path));
  } catch (error) {
    if (isNotFound(error)) return false;
    // A module that Deno hides may be there, and its check would be skipped.
    throw ioError(NAMES.includes(path) && !runtime.mayOpen(path) ? NAMES.join() : path, error);
  }
}

async function importDeclaration(path: string): Promise<Declaration> {
  // A module with `argsSource(process.argv.slice(2))` would take `--schema` for a setting.
  clearArguments();
  let exports;
  try {
    exports = await import(builtin("url").pathToFileURL(path).href);
    // `tsc` and Babel put all the exports of a CommonJS module in what is imported as its default.
    if (exports.default?.__esModule === true) exports = exports.default;
    if (exports.default !== undefined) toType(exports.default);
  } catch (error) {
    const needsNewerNode = Object(error).code === "ERR_UNKNOWN_FILE_EXTENSION" &&
      /\.[cm]?ts$/.test(path);
    const cause = needsNewerNode
      ? "this Node runs no TypeScript; use Node 22.18 or later, or write the module as .mjs"
      : firstLineOf(error);
    throw new UsageError(`cannot use the schema in ${path}: ${cause}`);
  }
  const { default: schema, sources, options = {} } = exports;
  if (schema === undefined) {
    throw new UsageError(`${path} has no default export; export the schema as one`);
  }
  if (!isPlainObject(options)) throw new UsageError(`"options" of ${path} must be an object`);
  return { path, schema, sources, options };
}

/** The module at `given`, or else that of the working directory, if there is one. */
export async function findDeclaration(given: string | undefined): Promise<Declaration | undefined> {
  const [path, other] = given === undefined ? NAMES.filter(exists) : [given];
  if (other) throw new UsageError(`both ${path} and ${other} exist; remove one, or give --schema`);
  return path === undefined ? undefined : await importDeclaration(path);
}

/** The same, for a `command` that is about the schema. */
export async function requireDeclaration(
  command: string,
  given: string | undefined,
): Promise<Declaration> {
  const declaration = await findDeclaration(given);
  if (declaration) return declaration;
  throw new UsageError(`${command} needs a schema; name its module, or export it from ${NAMES[0]}`);
}

/** Gives what `use` does. A `TypeError` means that the exports or the flags are of no use. */
export async function withExports<T>(
  declaration: Declaration | undefined,
  use: () => T | Promise<T>,
): Promise<T> {
  try {
    return await use();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const lead = declaration ? `cannot use the exports of ${declaration.path}: ` : "";
    throw new UsageError(lead + firstLineOf(error));
  }
}
