// The configuration that a command is about: what `loadEnv` loads, a module's sources, or named files.
import { checkNames } from "../../internal/options.ts";
import type { Schema } from "../../value/mod.ts";
import { toType } from "../../value/siblings.ts";
import { envLoad, LOAD_ENV_OPTIONS } from "../env/_load.ts";
import { ConfigError } from "../error.ts";
import { Store } from "../layers/_store.ts";
import { CONFIG_OPTIONS, type ConfigOptions } from "../options.ts";
import { openSchema } from "../reading/_query.ts";
import { Setting } from "../reading/_setting.ts";
import { bind, BIND_OPTIONS, type BindOptions } from "../reading/bind.ts";
import { runtime } from "../runtime/_current.ts";
import type { Load } from "../sources/_load.ts";
import { type Declaration, exists, findDeclaration, withExports } from "./_declaration.ts";
import { type Invocation, refuseFlags, UsageError, WITH_FILE } from "./_usage.ts";

export interface Loaded {
  readonly store: Store;
  readonly schema: Schema | undefined;
  /** What the program gives to `bind`, except that warnings are for the command to print. */
  readonly options: BindOptions;
  /** The program starts with bad fields, and fails only if it reads one. */
  readonly deferErrors: boolean;
}

function only(options: object, names: readonly string[]): object {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

export async function storeOf(load: Load, options?: ConfigOptions): Promise<Store> {
  const store = new Store(options);
  store.merge(await load({ limits: store.limits, follow() {} }));
  return store;
}

/** Only `bind` can tell whether `renamed` fits the schema. It throws a `TypeError` if not. */
function checkBindOptions(schema: Schema, options: BindOptions): void {
  if (Object.keys(options).length === 0) return;
  try {
    bind(new Store(), [], toType(schema), { ...options, onWarning() {} });
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
}

/** What `loadEnv` would load, or else the sources of `declaration`, with `files` on top. */
async function declaredLoad(
  declaration: Declaration | undefined,
  files: readonly string[],
  call: Invocation,
): Promise<Load> {
  const { env: prefix, profile, directory, override = false } = call;
  const options = declaration?.options ?? {};
  if (declaration?.sources !== undefined) {
    const cause = `the sources of ${declaration.path}, which choose the files and their order`;
    refuseFlags(call, ["profile", "directory", "override"], cause);
    checkNames("options beside sources", options, [...CONFIG_OPTIONS, ...BIND_OPTIONS]);
    const { declaredSources, namedSources } = await import("./_sources.ts");
    return namedSources(files, call, declaredSources(declaration));
  }
  checkNames("options", options, [...CONFIG_OPTIONS, ...LOAD_ENV_OPTIONS]);
  // Each file may be missing, so a mistyped folder would pass for an empty one.
  if (directory && runtime.mayOpen(directory) && !exists(directory)) {
    throw new UsageError(`--directory ${directory} does not exist`);
  }
  const flags = Object.entries({ prefix, profile, directory }).filter(([, on]) => on !== undefined);
  const base = envLoad({ ...only(options, LOAD_ENV_OPTIONS), ...Object.fromEntries(flags) }, {
    override,
  });
  return files.length > 0 ? (await import("./_sources.ts")).namedSources(files, call, base) : base;
}

export function loadDeclared(
  declaration: Declaration | undefined,
  files: readonly string[],
  call: Invocation,
): Promise<Loaded> {
  return withExports(declaration, async () => {
    const { schema, options: all = {} } = declaration ?? {};
    const store = await storeOf(
      await declaredLoad(declaration, files, call),
      only(all, CONFIG_OPTIONS),
    );
    const options = only(all, BIND_OPTIONS.filter((name) => name !== "onWarning"));
    if (schema) checkBindOptions(schema, options);
    return { store, schema, options, deferErrors: declaration?.options.deferErrors === true };
  });
}

/** `files` take the place of all that a module declares, but for the schema of `--schema`. */
export async function load(files: readonly string[], call: Invocation): Promise<Loaded> {
  if (files.length === 0) return loadDeclared(await findDeclaration(call.schema), [], call);
  refuseFlags(call, ["profile", "directory"], WITH_FILE);
  const declaration = call.schema === undefined ? undefined : await findDeclaration(call.schema);
  const store = await storeOf((await import("./_sources.ts")).namedSources(files, call));
  return { store, schema: declaration?.schema, options: {}, deferErrors: false };
}

/** Reads all the settings, whatever their problems. With no schema, no other program's are read. */
export function readAll({ store, schema, options }: Loaded): Setting {
  const type = schema && toType(schema);
  const top = type
    ? openSchema(store, [], type, options.renamed)
    : Setting.of(store, { path: [], shown: store.asked, needsGrants: true });
  if (type) type.read(top);
  else top.data({ parses: true });
  return top;
}
