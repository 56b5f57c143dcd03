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
import { ANY, type Blueprint, type Fields, type Shape } from "../../value/siblings.ts";
import type { Node, Variable } from "../tree/_layer.ts";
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
  readonly endsInGuess: boolean;
  readonly hasKeysBelow: boolean;
  readonly isSection: boolean;
}

/** The steps that some words can take from a place, and the places that they lead to. */
type Steps<State> = (place: State, folded: string) => readonly (readonly [Segment, State])[];

const indexOf = (folded: string): Segment => folded.length < 16 ? Number(folded) : folded;

const stepsInLayers: Steps<Cursor> = (cursor, folded) => {
  if (isIndex(folded) && cursor.isList) return [[indexOf(folded), cursor.at([folded])]];
  return Array.from(cursor.spellings(folded), (name) => [name, cursor.at([name])]);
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

/** The shapes that a value may have here. */
const shapesIn = (shape: Shape): Shape[] =>
  shape.kind === "any" && shape.branches
    ? shape.branches.flatMap((one) => shapesIn(one.shape))
    : [shape];

/** One query for the shapes that the branches of a union have at one place. */
function queryOf(types: readonly Blueprint[]): Query {
  return {
    path: [],
    shape: types.length === 1 ? types[0]!.shape : { kind: "any", branches: types },
  };
}

const stepsInQuery: Steps<Query> = ({ path, shape }, folded) => {
  if (path.length > 0) {
    return foldName(String(path[0])) === folded ? [[path[0]!, { path: path.slice(1), shape }]] : [];
  }
  if (shape.kind === "object") {
    return fieldsNamed(shape.fields, folded).map((
      name,
    ) => [name, { path, shape: shape.fields.get(name)!.shape }]);
  }
  const steps = new Map<Segment, Blueprint[]>();
  const add = (step: Segment, type: Blueprint) => steps.set(step, [...steps.get(step) ?? [], type]);
  for (const one of shapesIn(shape)) {
    if (one.kind === "list" && isIndex(folded)) add(indexOf(folded), one.item);
    if (one.kind !== "object") continue;
    for (const name of fieldsNamed(one.fields, folded)) add(name, one.fields.get(name)!);
  }
  return Array.from(steps, ([step, types]) => [step, queryOf(types)]);
};

/** Where any name leads, if the place takes any name. */
function entryOf({ path, shape }: Query): Query | undefined {
  if (path.length > 0 || (shape.kind === "object" && !shape.rest)) return undefined;
  const shapes = shapesIn(shape);
  const types = shapes.flatMap((one) => {
    const isTyped = one.kind === "object" && one.rest && one.rest.shape !== ANY;
    return one.kind === "record" ? one.item : isTyped ? one.rest! : [];
  });
  const isMap = shapes.some((one) => one.kind === "scalar" && one.codec.name === "stringMap");
  return types.length > 0 ? queryOf(types) : isMap ? { path, shape: ANY } : undefined;
}

/** Every way through the words, whole or in part, shorter names first. */
function matches<State>(
  { words, levels }: Variable,
  start: State,
  steps: Steps<State>,
  notesOn: (place: State) => Pick<Match, "hasKeysBelow" | "isSection">,
  anyName?: (place: State) => State | undefined,
): Match[] {
  const found: Match[] = [];
  const foldedWords = words.map(foldName);
  const walk = (
    place: State,
    path: Path,
    ends: number[],
    isGuess: boolean,
    endsInGuess = false,
  ): void => {
    const { hasKeysBelow, isSection } = notesOn(place);
    found.push({ path, ends, isGuess, endsInGuess, hasKeysBelow, isSection });
    const from = ends.at(-1) ?? 0;
    const entry = anyName?.(place);
    for (let end = from + 1, folded = ""; end <= words.length; end++) {
      folded += foldedWords[end - 1];
      for (const [step, next] of steps(place, folded)) {
        if (typeof step === "number" && end > from + 1) continue; // `1_0` is no 10
        walk(next, [...path, step], [...ends, end], isGuess);
      }
      if (entry) {
        walk(
          entry,
          [...path, words.slice(from, end).join("_").toLowerCase()],
          [...ends, end],
          true,
          true,
        );
      }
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

/** Where a variable goes. */
export interface Fit {
  /** More than one is a fault. */
  readonly paths: readonly Path[];
  /** No layer names it. */
  readonly isLoose: boolean;
  /** A layer, the schema or the read names its key. */
  readonly isKnown?: boolean;
  /** That key is known to have fields below it. */
  readonly isSection?: boolean;
}

export function keysFor(
  variable: Variable,
  variables: Variables<Node>,
  layers: Cursor,
  query: Query | undefined,
): Fit {
  if (variable.key) {
    return { paths: [asLayersSpell(variable.key, layers)], isLoose: false, isKnown: true };
  }
  const { words, levels } = variable;
  const isWhole = (match: Match): boolean => match.ends.at(-1) === words.length;
  const inLayers = matches(
    variable,
    layers,
    stepsInLayers,
    (at) => ({
      hasKeysBelow: at.isList || at.hasSections,
      isSection: at.hasSections,
    }),
  );
  const inQuery = !query ? [] : matches(
    variable,
    { ...query, path: query.path.flatMap<Segment>((step) => partsOf(String(step)) ?? step) },
    stepsInQuery,
    ({ path, shape }) => ({
      hasKeysBelow: path.length === 0 && (shape.kind !== "scalar" || shape.codec.name === "json"),
      isSection: path.length > 0 || shape.kind === "object",
    }),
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
  if (fits.length > 0) {
    const isSection = fits.some((match) => match.isSection);
    return { paths: fits.map((match) => match.path), isLoose, isKnown: true, isSection };
  }

  // Of the ways through a record, the one that ends in a key which the schema names.
  const guesses = inQuery.filter(isWhole);
  const guess = guesses.find((match) => !match.endsInGuess) ??
    guesses.find((match) => !match.hasKeysBelow) ?? guesses[0];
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
