// The configuration that a command is about: named files, or what a program's module declares.
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isPlainObject } from "../../internal/objects.ts";
import { checkNames } from "../../internal/options.ts";
import { maskText } from "../../internal/secrecy/mod.ts";
import type { Schema } from "../../value/mod.ts";
import { AS_WRITTEN, findPlaces, topOf, toType } from "../../value/siblings.ts";
import { Config } from "../config.ts";
import { ConfigError } from "../error.ts";
import { formatOf, FORMATS } from "../formats/_formats.ts";
import type { Format } from "../formats/options.ts";
import { Store } from "../layers/_store.ts";
import { loadAll } from "../loading/_load.ts";
import type { ConfigSource, SourceLike } from "../loading/source.ts";
import {
  decryptSource,
  directorySource,
  envSource,
  fileSource,
  sourcesOf,
} from "../loading/sources.ts";
import { CONFIG_OPTIONS, type ConfigOptions } from "../options.ts";
import { ConfigReader } from "../reader.ts";
import { openSchema } from "../reading/_query.ts";
import { Setting } from "../reading/_setting.ts";
import { BIND_OPTIONS, type BindOptions, printWarning } from "../reading/bind.ts";
import { everySecret, type OnSecret } from "../reading/explain.ts";
import { clearArguments, runtime } from "../runtime/_current.ts";
import { KEY_FILE } from "../sources/_keys.ts";
import { type Invocation, UsageError } from "./_usage.ts";

/** The exports of a `--schema` module. */
interface Declaration {
  readonly default: Schema;
  readonly sources?: SourceLike | readonly SourceLike[];
  readonly options?: unknown;
}

function firstLineOf(error: unknown): string {
  return error instanceof Error ? maskText(error.message.split("\n")[0]!) : "it threw";
}

export async function importDeclaration(path: string): Promise<Declaration> {
  // A module with `argsSource(process.argv.slice(2))` would take `--schema` for a setting.
  clearArguments();
  let declaration: Declaration;
  try {
    declaration = await import(pathToFileURL(resolve(path)).href);
    if (declaration.default !== undefined) toType(declaration.default);
  } catch (error) {
    throw new UsageError(`cannot use the schema in ${path}: ${firstLineOf(error)}`);
  }
  if (declaration.default === undefined) {
    throw new UsageError(`${path} has no default export; export the schema as one`);
  }
  return declaration;
}

/** `files` without the key's, which a shell's `.env*` takes in too. */
export function withoutKeyFile(files: readonly string[]): string[] {
  const others = files.filter((path) => basename(path).toLowerCase() !== KEY_FILE);
  if (others.length > 0 || files.length === 0) return others;
  throw new UsageError(`${KEY_FILE} holds the encryption key, and no settings`);
}

function sourceOf(
  path: string,
  { env: prefix, format: given, document }: Invocation,
): ConfigSource {
  try {
    if (runtime.stat(path).isDirectory) return directorySource(path);
  } catch {
    // The file source says what is wrong with the path.
  }
  const format = given as Format | undefined ?? formatOf(path);
  return fileSource(path, {
    ...format && { format },
    ...format === "env" && prefix !== undefined && { prefix },
    ...format === "yaml" && document !== undefined && { document: document.split(",").map(Number) },
  });
}

/** The files and the variables that the command line names, to go above a module's `declared` sources. */
function namedSources(
  files: readonly string[],
  call: Invocation,
  declared?: unknown,
): ConfigSource[] {
  const sources = withoutKeyFile(files).map((path) => sourceOf(path, call));
  const isBare = call.command === "scan" && declared === undefined;
  if (isBare) sources.push(fileSource(".env", { optional: true }));
  if (call.env !== undefined) sources.push(envSource({ prefix: call.env }));
  // The program inherits the real variables, so the check must see them too.
  else if (isBare || (call.command === "run" && declared === undefined)) sources.push(envSource());
  return sources.map((source) => decryptSource(source));
}

/** A `t` type from a second installed Keelson is read as a foreign validator, named "keelson". */
function isFromOtherCopy(schema: Schema): boolean {
  return findPlaces(topOf(toType(schema)), ({ type }) => type.name === "keelson").length > 0;
}

export interface Loaded {
  readonly config: ConfigReader;
  /** What `config` reads from. */
  readonly store: Store;
  readonly schema: Schema | undefined;
  /** What the program gives to `bind`, except that warnings are for the command to print. */
  readonly options: BindOptions;
  /** The sources are a program's own, which may hold the whole environment. */
  readonly isDeclared: boolean;
}

export async function open(
  sources: readonly SourceLike[],
  options?: ConfigOptions,
): Promise<Pick<Loaded, "config" | "store">> {
  const store = new Store(options);
  store.merge(await loadAll(sourcesOf(sources), { limits: store.limits, follow() {} }));
  return { config: new ConfigReader(store, []), store };
}

/** Only `bind` can tell whether `renamed` fits the schema. It throws a `TypeError` if not. */
function checkBindOptions(schema: Schema, options: BindOptions): void {
  try {
    new Config().bind(schema, { ...options, onWarning() {} });
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
}

async function loadDeclared(
  declaration: Declaration,
  files: readonly string[],
  call: Invocation,
): Promise<Loaded> {
  const { default: schema, sources, options = {} } = declaration;
  const isEmpty = sources === undefined && files.length === 0 && call.env === undefined;
  if (isEmpty && call.command !== "run" && call.command !== "scan") {
    throw new UsageError(`name a FILE, or export the program's sources from ${call.schema}`);
  }
  // A second Keelson's `envSource` gives this one plain data, so `APP_DB_HOST` would miss `db.host`.
  if (sources !== undefined && isFromOtherCopy(schema)) {
    throw new UsageError(
      `${call.schema} uses another copy of Keelson; run the keelson of that copy, or name the files`,
    );
  }
  try {
    if (!isPlainObject(options)) throw new TypeError('"options" must be an object');
    checkNames("options", options, [...CONFIG_OPTIONS, ...BIND_OPTIONS]);
    const only = (names: readonly string[]): object =>
      Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
    const all = [sources ?? [], namedSources(files, call, sources)].flat();
    const opened = await open(all, only(CONFIG_OPTIONS));
    const bindOptions = only(BIND_OPTIONS.filter((name) => name !== "onWarning"));
    checkBindOptions(schema, bindOptions);
    return { ...opened, schema, options: bindOptions, isDeclared: sources !== undefined };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new UsageError(`cannot use the exports of ${call.schema}: ${firstLineOf(error)}`);
  }
}

/** `files` replace a module's sources and options, unless `withDeclared` lays them on top. */
export async function load(
  files: readonly string[],
  call: Invocation,
  { withDeclared = false } = {},
): Promise<Loaded> {
  const { schema: path, format, document } = call;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new UsageError(`--format takes ${FORMATS.join(", ")}`);
  }
  if (document !== undefined && !/^\d+(?:,\d+)*$/.test(document)) {
    throw new UsageError("--document takes an index from 0, or several, as in 0,2");
  }
  if (files.includes("")) throw new UsageError("a FILE must not be empty");
  const declaration = path === undefined ? undefined : await importDeclaration(path);
  if (declaration && (withDeclared || files.length === 0)) {
    return loadDeclared(declaration, files, call);
  }
  const opened = await open(namedSources(files, call));
  return { ...opened, schema: declaration?.default, options: {}, isDeclared: false };
}

/** Tells each secret of the settings, also if they have problems. */
export function forEachSecretOf({ store, schema, options }: Loaded, onSecret: OnSecret): void {
  if (schema) {
    // The read declares the schema's secrets, and opens the files that `_FILE` variables name.
    const type = toType(schema);
    type.read(openSchema(store, [], type, options.renamed));
  }
  everySecret(Setting.of(store, { path: [] }), onSecret);
}

/** Throws if the settings have a problem, as `check` and `run` both must. */
export function check(
  { config, schema, options }: Loaded,
  { strict }: Invocation,
  onWarning = printWarning,
): void {
  if (!schema) config.toObject();
  config.bind(schema ?? AS_WRITTEN, { ...options, ...strict && { strict }, onWarning });
}
