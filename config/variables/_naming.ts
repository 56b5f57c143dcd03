// From a key to the names of the variables that set it.
import {
  foldKey,
  foldName,
  formatPath,
  parseKey,
  type Path,
  splitPath,
  wordsOf,
} from "../../internal/paths.ts";
import type { Layer, Node } from "../tree/_layer.ts";
import type { VariableOptions, Variables } from "../tree/_variables.ts";
import { isSystemName } from "./_system.ts";

/** `APP_DB_POOL_SIZE` for `db.poolSize`. */
export function variableFor(prefix: string, path: Path, separator = "_"): string {
  return prefix + path.map((step) => wordsOf(String(step)).join("_")).join(separator)
    .toUpperCase();
}

/** The variables that `names` gives the key at `path`. */
export function listedFor({ names = {} }: VariableOptions, path: Path): string[] {
  return Object.keys(names).filter((name) => foldKey(parseKey(names[name]!)) === foldKey(path));
}

/** The variable that spells the key at `path`, if that variable would set the key. */
export function spelledVariable(options: VariableOptions, path: Path): string | undefined {
  const { prefix, namesOnly, separator } = options;
  if (namesOnly || path.length === 0) return undefined;
  if (prefix) return variableFor(prefix, path);
  if (listedFor(options, path).length > 0) return undefined;
  const name = variableFor("", path, separator);
  return isSystemName(name) && name !== path[0] ? undefined : name;
}

/** The variables that a message should suggest for the key at `path`. */
export function variablesFor({ options, rules }: Layer, path: Path): string[] {
  if (!rules.isShared) return [];
  return [spelledVariable(options, path) ?? [], listedFor(options, path)].flat();
}

/** Each way to write two words of one step as one, as `OAUTH_CLIENT_ID` does for `oAuthClientId`. */
function withWordsJoined(steps: readonly string[]): string[][] {
  const usual = steps.map((step) => wordsOf(step).join("_"));
  return usual.flatMap((step, depth) =>
    Array.from(
      step.matchAll(/_/g),
      ({ index }) => usual.with(depth, step.slice(0, index) + step.slice(index + 1)),
    )
  );
}

/** `POOL_SIZE` and `POOLSIZE` for each step, with `_` or with `__` between the steps. */
export function namesFor(path: Path, { prefix, style, options }: Variables<Node>): string[] {
  let spellings: string[][] = [[]];
  for (const step of splitPath(path)) {
    const forms = [...new Set([wordsOf(step).join("_"), foldName(step)])];
    spellings = spellings.flatMap((start) => forms.map((form) => [...start, form])).slice(0, 32);
  }
  spellings.push(...withWordsJoined(splitPath(path)));
  const join = (separator: string): string[] =>
    spellings.map((steps) => prefix + steps.join(separator).toUpperCase());
  const usual = [...join("_"), ...join("__")];
  if (style !== "key") return usual;
  const { separator } = options;
  const inLevels = separator ? [splitPath(path).join(separator), ...join(separator)] : [];
  return [formatPath(path), ...usual, ...join("."), ...inLevels];
}
