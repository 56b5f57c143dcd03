// A `.env` file is a part of the environment, so the two are fitted together once a list has loaded.
import { builtin } from "../../internal/builtins.ts";
import { ConfigError } from "../error.ts";
import { decodeFile, normalize } from "../formats/_decode.ts";
import { readEnv } from "../formats/_env.ts";
import { isNotFound, readBytes } from "../runtime/_access.ts";
import { loadsEnvFiles } from "../runtime/_current.ts";
import { takeLines } from "../tree/_building.ts";
import { Layer } from "../tree/_layer.ts";
import { copiesIn, dropCopies, refuseLosingLines, winningLines } from "../variables/_copies.ts";
import { withBorrowed } from "../variables/_options.ts";
import type { Loading } from "./_load.ts";
import { withPointers } from "./_pointers.ts";

const BY_FLAG = "--env-file loads it, so leave that flag out";
const BY_BUN = "Bun loads it by itself, so run Bun with --no-env-file";

/** The files that Bun loads for its mode, and that are not among `listed`. */
function unlistedFilesOfBun({ hooks, limits }: Layer, listed: readonly Layer[]): Layer[] {
  const { resolve } = builtin("path");
  // To Bun, any other NODE_ENV is development.
  const mode = /^(?:production|test)$/.exec(hooks.readVariable!("NODE_ENV") ?? "") ?? "development";
  return [`.env.${mode}`, `.env.${mode}.local`].flatMap((name) => {
    if (listed.some(({ options }) => resolve(options.file ?? "") === resolve(name))) return [];
    const layer = new Layer(name, "dotenv", limits);
    try {
      readEnv(normalize(decodeFile(readBytes(name, limits.sourceBytes), name)), layer);
    } catch (error) {
      // The program did not ask for this file, so its faults stop nothing.
      if (!(error instanceof ConfigError) && !isNotFound(error)) throw error;
    }
    return layer.scope ? [layer] : [];
  });
}

/** Lets the variables of `environment` that are copies give way to the lines of `files`. */
function dropCopiesOf(
  files: readonly Layer[],
  environment: Layer,
  { copies: known }: Loading,
): void {
  const { options, hooks } = environment;
  const lines = winningLines(files);
  const way = options.isProcess && loadsEnvFiles();
  if (way === "by a flag") refuseLosingLines(environment, lines, files, BY_FLAG);
  else if (way) {
    refuseLosingLines(environment, lines, files, BY_BUN);
    const unlisted = unlistedFilesOfBun(environment, files);
    refuseLosingLines(environment, lines, unlisted, `${BY_BUN}, or list the file, as by NODE_ENV`);
  }
  const copies = copiesIn(environment, lines);
  // `--env-file` does not run again after an edit, so its copy of the old line must still give way.
  for (const [name, text] of known ?? []) {
    if (hooks.readVariable!(name) === text) copies.set(name, text);
  }
  copies.forEach((text, name) => known?.set(name, text));
  environment.options = { ...options, copies: [...options.copies ?? [], ...copies.keys()] };
  dropCopies(environment);
}

const isFile = ({ kind, isEnvironment }: Layer): boolean => kind === "dotenv" && isEnvironment;

/** `layers` are those of one list of sources, bottom first. None is in a stack yet. */
export function joinEnvironment(layers: Layer[], loading: Loading): Layer[] {
  const environments = layers.filter(({ kind }) => kind === "environment");
  const environment = environments.findLast(({ options }) => options.isProcess) ??
    environments.at(-1);
  if (!environment?.isEnvironment) return layers;
  for (const file of layers.filter((layer) => isFile(layer) && !layer.options.borrowed)) {
    file.options = withBorrowed(file.options, environment.options);
    if (file.options.borrowed!.length === 0) continue;
    takeLines(file);
    withPointers(file, loading.follow);
  }
  const files = [...loading.below ?? [], ...layers].filter(isFile);
  if (files.length > 0 && environment.hooks.readVariable) dropCopiesOf(files, environment, loading);
  return layers;
}
