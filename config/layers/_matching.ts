// Which key a variable's words stand for.
import {
  foldName,
  formatPath,
  isIndex,
  partsOf,
  type Path,
  type Segment,
  splitPath,
} from "../../internal/paths.ts";
import { ANY, type Fields, type Shape } from "../../value/siblings.ts";
import type { Leaf, List, Variable } from "../tree/_layer.ts";
import type { Variables } from "../tree/_variables.ts";
import type { Cursor } from "./_cursor.ts";

/** What a read or a schema names: a key, and the shape of what it expects there. */
export interface Query {
  readonly path: Path;
  readonly shape: Shape;
  /** A schema has as much say as a layer. A single read gets only what no layer claims. */
  readonly isSchema?: boolean;
}

/** A way through some words. `ends` has the index of the word after each step. */
interface Match {
  readonly path: Path;
  readonly ends: readonly number[];
  /** A record took words for a name that nothing spells out. */
  readonly isGuess: boolean;
  readonly hasKeysBelow: boolean;
}

/** The steps that some words can take from a place, and the places that they lead to. */
type Steps<State> = (place: State, folded: string) => readonly (readonly [Segment, State])[];

const indexOf = (folded: string): Segment => folded.length < 16 ? Number(folded) : folded;

const stepsInLayers: Steps<Cursor> = (cursor, folded) => {
  if (isIndex(folded) && cursor.isList) return [[indexOf(folded), cursor.at([folded])]];
  const names = new Set(cursor.sections.flatMap((section) => section.spellings(folded)));
  return Array.from(names, (name) => [name, cursor.at([name])]);
};

const foldedFields = new WeakMap<Fields, Map<string, string[]>>();

function fieldsNamed(fields: Fields, folded: string): readonly string[] {
  let index = foldedFields.get(fields);
  if (!index) {
    foldedFields.set(fields, index = new Map());
    for (const name of fields.keys()) {
      index.set(foldName(name), [...index.get(foldName(name)) ?? [], name]);
    }
  }
  return index.get(folded) ?? [];
}

const stepsInQuery: Steps<Query> = ({ path, shape }, folded) => {
  const [next, ...rest] = path;
  if (next !== undefined) {
    return foldName(String(next)) === folded ? [[next, { path: rest, shape }]] : [];
  }
  if (shape.kind === "list" && isIndex(folded)) {
    return [[indexOf(folded), { path, shape: shape.item.shape }]];
  }
  if (shape.kind !== "object") return [];
  return fieldsNamed(shape.fields, folded)
    .map((name) => [name, { path, shape: shape.fields.get(name)!.shape }]);
};

/** Where any name leads, if the place takes any name. */
function entryOf({ path, shape }: Query): Query | undefined {
  if (path.length > 0) return undefined;
  if (shape.kind === "record") return { path, shape: shape.item.shape };
  const isMap = shape.kind === "scalar" && shape.codec.name === "stringMap";
  return isMap ? { path, shape: ANY } : undefined;
}

/** Every way through the words, whole or in part, shorter names first. */
function matches<State>(
  { words, levels }: Variable,
  start: State,
  steps: Steps<State>,
  hasKeysBelow: (place: State) => boolean,
  anyName?: (place: State) => State | undefined,
): Match[] {
  const found: Match[] = [];
  const walk = (place: State, path: Path, ends: number[], isGuess: boolean): void => {
    found.push({ path, ends, isGuess, hasKeysBelow: hasKeysBelow(place) });
    const from = ends.at(-1) ?? 0;
    const entry = anyName?.(place);
    for (let end = from + 1; end <= words.length; end++) {
      const name = words.slice(from, end).join("_").toLowerCase();
      for (const [step, next] of steps(place, foldName(name))) {
        walk(next, [...path, step], [...ends, end], isGuess);
      }
      if (entry) walk(entry, [...path, name], [...ends, end], true);
      if (levels.includes(end)) break;
    }
  };
  walk(start, [], [], false);
  return found;
}

const foldPath = (path: Path): string =>
  splitPath(path).map(foldName)
    .join(".");

/** A guessed name takes the spelling of the entry that the layers have, if they have one. */
function asLayersSpell(path: Path, layers: Cursor): Path {
  return path.map((step) => {
    const [known] = stepsInLayers(layers, foldName(String(step)));
    layers = known?.[1] ?? layers.at([step]);
    return known?.[0] ?? step;
  });
}

/** The keys that a variable fits. More than one is a fault. `isLoose` if no layer names it. */
export function keysFor(
  variable: Variable,
  variables: Variables<Leaf | List>,
  layers: Cursor,
  query: Query | undefined,
): { paths: readonly Path[]; isLoose: boolean } {
  if (variables.style === "key") return { paths: [variables.ownPath(variable)], isLoose: false };
  const { words, levels } = variable;
  const isWhole = (match: Match): boolean => match.ends.at(-1) === words.length;
  const inLayers = matches(
    variable,
    layers,
    stepsInLayers,
    (at) => at.isList || at.sections.length > 0,
  );
  const inQuery = !query ? [] : matches(
    variable,
    { ...query, path: query.path.flatMap<Segment>((step) => partsOf(String(step)) ?? step) },
    stepsInQuery,
    ({ path, shape }) =>
      path.length === 0 && (shape.kind !== "scalar" || shape.codec.name === "json"),
    entryOf,
  );

  let fits = inLayers.filter(isWhole);
  const isLoose = fits.length === 0;
  if (isLoose || query?.isSchema) {
    const taken = new Set(fits.map((match) => foldPath(match.path)));
    fits.push(...inQuery.filter((m) => isWhole(m) && !m.isGuess && !taken.has(foldPath(m.path))));
  }
  if (fits.length > 1 && levels.length > 0) {
    const outright = fits.filter((match) => match.ends.length === levels.length + 1);
    if (outright.length > 0) fits = outright;
  }
  if (fits.length > 0) return { paths: fits.map((match) => match.path), isLoose };

  const guess = inQuery.find(isWhole);
  if (guess) return { paths: [asLayersSpell(guess.path, layers)], isLoose };
  if (variables.style === "file") return { paths: [variables.ownPath(variable)], isLoose };
  // A new key goes in the deepest known section that its first words name.
  let best = { path: [] as Path, end: 0 };
  for (const { path, ends, isGuess, hasKeysBelow } of [...inLayers, ...inQuery]) {
    const end = ends.at(-1) ?? 0;
    const isLevel = levels.length === 0 || levels.includes(end);
    if (hasKeysBelow && !isGuess && isLevel && end > best.end) best = { path, end };
  }
  return { paths: [[...best.path, ...variables.ownPath(variable, best.end)]], isLoose };
}

export function ambiguity({ name }: Variable, paths: readonly Path[]): string {
  const keys = paths.map((path) => `"${formatPath(path)}"`).join(" and ");
  return `${name} fits ${keys}; mark each level with ${
    name.startsWith("--") ? '"."' : "__"
  }, or rename a key`;
}
