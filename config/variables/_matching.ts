// Which key a variable's words stand for. The words are walked through the keys of the layers, and
// through those that the read asks for.
import {
  foldName,
  formatPath,
  isIndex,
  partsOf,
  type Path,
  type Segment,
  splitPath,
} from "../../internal/paths.ts";
import { ANY, type Blueprint, type Shape } from "../../value/siblings.ts";
import type { Layer, Variable } from "../tree/_layer.ts";
import { isAtOwnName } from "../tree/_nodes.ts";
import { ownName } from "../tree/_variables.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { fieldsNamed, shapesIn } from "../tree/_shapes.ts";
import { asLayersSpell } from "../tree/_spelling.ts";

/** What a read or a schema names: a key, and the shape of what it expects there. */
export interface Wanted {
  readonly path: Path;
  readonly shape: Shape;
  /** A schema has as much say as a layer. A single read gets only what no layer claims. */
  readonly isSchema?: boolean | undefined;
}

/** Known keys, as a walk through them sees them. */
interface Keys<Place> {
  /** The steps from `place` whose names fold to `folded`, and where each leads. */
  stepsFrom(place: Place, folded: string): (readonly [Segment, Place])[];
  /** Where any name at all leads, as in a record. */
  anyNameFrom(place: Place): Place | undefined;
  hasKeysBelow(place: Place): boolean;
  isSection(place: Place): boolean;
}

const indexOf = (folded: string): Segment => folded.length < 16 ? Number(folded) : folded;

const IN_LAYERS: Keys<Cursor> = {
  stepsFrom(cursor, folded) {
    if (isIndex(folded) && cursor.isList()) return [[indexOf(folded), cursor.at([folded])]];
    return Array.from(cursor.spellings(folded), (name) => [name, cursor.at([name])]);
  },
  anyNameFrom: () => undefined,
  hasKeysBelow: (cursor) => cursor.hasSections || cursor.isList(),
  isSection: (cursor) => cursor.hasSections,
};

/** One place for the types that the branches of a union have there. */
function placeFor(types: readonly Blueprint[]): Wanted {
  const shape: Shape = types.length === 1 ? types[0]!.shape : { kind: "any", branches: types };
  return { path: [], shape };
}

/** `path` is what is left of the way to `shape`. */
const IN_READ: Keys<Wanted> = {
  stepsFrom({ path, shape }, folded) {
    if (path.length > 0) {
      const fits = foldName(String(path[0])) === folded;
      return fits ? [[path[0]!, { path: path.slice(1), shape }]] : [];
    }
    const steps = new Map<Segment, Blueprint[]>();
    const add = (step: Segment, type: Blueprint) =>
      steps.set(step, [...steps.get(step) ?? [], type]);
    for (const one of shapesIn(shape)) {
      if (one.kind === "list" && isIndex(folded)) add(indexOf(folded), one.item);
      if (one.kind !== "object") continue;
      for (const name of fieldsNamed(one.fields, folded)) add(name, one.fields.get(name)!);
    }
    return Array.from(steps, ([step, types]) => [step, placeFor(types)]);
  },
  anyNameFrom({ path, shape }) {
    if (path.length > 0) return undefined;
    const types: Blueprint[] = [];
    let isMap = false;
    for (const one of shapesIn(shape)) {
      if (one.kind === "record") types.push(one.item);
      if (one.kind === "object" && one.rest && one.rest.shape !== ANY) types.push(one.rest);
      if (one.kind === "scalar" && one.codec.name === "stringMap") isMap = true;
    }
    if (types.length > 0) return placeFor(types);
    return isMap ? { path, shape: ANY } : undefined;
  },
  hasKeysBelow: ({ path, shape }) =>
    path.length === 0 && (shape.kind !== "scalar" || shape.codec.name === "json"),
  isSection: ({ path, shape }) => path.length > 0 || shape.kind === "object",
};

/** A way through the first words of a variable. */
interface Match {
  readonly path: Path;
  /** How many words it takes. */
  readonly end: number;
  /** How many of its steps a record took, for names that nothing spells out. */
  readonly guesses: number;
  readonly endsInGuess: boolean;
  readonly hasKeysBelow: boolean;
  readonly isSection: boolean;
}

/** Every way through the words, whole or in part, shorter names first. */
function matches<Place>({ words, levels }: Variable, keys: Keys<Place>, top: Place): Match[] {
  const found: Match[] = [];
  const foldedWords = words.map(foldName);
  const walk = (place: Place, path: Path, start: number, guesses: number, endsInGuess: boolean) => {
    const [hasKeysBelow, isSection] = [keys.hasKeysBelow(place), keys.isSection(place)];
    found.push({ path, end: start, guesses, endsInGuess, hasKeysBelow, isSection });
    const entry = keys.anyNameFrom(place);
    let folded = "";
    for (let end = start + 1; end <= words.length; end++) {
      folded += foldedWords[end - 1];
      for (const [step, next] of keys.stepsFrom(place, folded)) {
        if (typeof step === "number" && end > start + 1) continue; // `1_0` is no 10
        walk(next, [...path, step], end, guesses, false);
      }
      if (entry) {
        walk(entry, [...path, ownName(words.slice(start, end).join("_"))], end, guesses + 1, true);
      }
      if (levels.includes(end)) break;
    }
  };
  walk(top, [], 0, 0, false);
  return found;
}

const foldPath = (path: Path): string => splitPath(path).map(foldName).join(".");

/** `db_host` in one file and `db-host` in another are one key. In one file they are two. */
function areOneKey(paths: readonly Path[], { words }: Variable, layers: Cursor): boolean {
  const filesAt = (path: Path): Layer[] =>
    [...new Set(layers.at(path).hits.map(({ layer }) => layer))]
      .filter((one) => !one.variables && !one.isEnvironment);
  // `db.pool.size` is no key of its own if it is just where a lower APP_DB_POOL_SIZE had to go.
  const meant = paths.filter((path) => path.length < words.length || filesAt(path).length > 0);
  const files = meant.flatMap(filesAt);
  return new Set(meant.map(foldPath)).size <= 1 && new Set(files).size === files.length;
}

/** Where a variable goes. */
export interface Fit {
  readonly paths: readonly Path[];
  /** Those are different keys, and not spellings of one. */
  readonly isAmbiguous?: boolean;
  /** No layer names it, so a read may yet put it elsewhere. */
  readonly isLoose: boolean;
  /** A layer, the schema or the read names its key. */
  readonly isKnown?: boolean;
  /** That key is known to have fields below it. */
  readonly isSection?: boolean;
}

export function fitOf(variable: Variable, layers: Cursor, wanted: Wanted | undefined): Fit {
  if (variable.key) {
    return { paths: [asLayersSpell(variable.key, layers)], isLoose: false, isKnown: true };
  }
  const { words, levels } = variable;
  const isWhole = (match: Match): boolean => match.end === words.length;
  const inLayers = matches(variable, IN_LAYERS, layers);
  const way = wanted?.path.flatMap<Segment>((step) => partsOf(String(step)) ?? step) ?? [];
  const inRead = wanted ? matches(variable, IN_READ, { ...wanted, path: way }) : [];

  const named = inRead.filter((match) => isWhole(match) && match.guesses === 0);
  const inBoth = inLayers.filter(isWhole);
  // A lower `DB_HOST` with no prefix is a key too. It counts only where no other key fits.
  const shadowed = inBoth.filter(({ path }) => holdsOnlyItsVariable(path, layers));
  let fits = inBoth.filter((match) => !shadowed.includes(match));
  const isLoose = fits.length === 0;
  if (isLoose || wanted?.isSchema) {
    const taken = new Set(fits.map(({ path }) => foldPath(path)));
    fits.push(...named.filter(({ path }) => !taken.has(foldPath(path))));
  }
  if (fits.length > 1 && levels.length > 0) {
    const asMarked = fits.filter(({ path }) => path.length === levels.length + 1);
    if (asMarked.length > 0) fits = asMarked;
  }
  if (fits.length > 0) {
    const paths = fits.map(({ path }) => path);
    const isAmbiguous = paths.length > 1 &&
      (named.length > 1 || !areOneKey(paths, variable, layers));
    const isSection = fits.some((match) => match.isSection);
    return { paths, isAmbiguous, isLoose, isKnown: true, isSection };
  }

  // Of the ways through a record, the best ends in a key that the schema names, or else in a value.
  const guesses = inRead.filter(isWhole);
  const guess = guesses.find((match) => !match.endsInGuess) ??
    guesses.find((match) => !match.hasKeysBelow) ?? guesses[0];
  if (guess) return { paths: [asLayersSpell(guess.path, layers)], isLoose };
  if (shadowed.length > 0) {
    return { paths: shadowed.map(({ path }) => path), isLoose, isKnown: true };
  }
  return { paths: [newKey(variable, [...inLayers, ...inRead])], isLoose };
}

function holdsOnlyItsVariable(path: Path, layers: Cursor): boolean {
  // Prefixed variables of lower layers may have been put there already.
  const { hits } = layers.at(path);
  return path.length === 1 && hits.some((hit) => isAtOwnName(hit, String(path[0]))) &&
    hits.every(({ layer }) => layer.rules.isShared || layer.variables);
}

/** A key that nothing names goes in the deepest known section that its first words name. */
function newKey(variable: Variable, partial: readonly Match[]): Path {
  const { levels, node } = variable;
  const variables = node.layer.variables!;
  if (variables.style === "file") return variables.ownPath(variable);
  let best = { path: [] as Path, end: 0 };
  for (const match of partial) {
    const endsLevel = levels.length === 0 || levels.includes(match.end);
    const isSection = match.hasKeysBelow && match.guesses === 0;
    if (isSection && endsLevel && match.end > best.end) best = match;
  }
  return [...best.path, ...variables.ownPath(variable, best.end)];
}

export function ambiguity({ name }: Variable, paths: readonly Path[]): string {
  const keys = paths.map((path) => `"${formatPath(path)}"`).join(" and ");
  const mark = name.startsWith("--") ? '"."' : "__";
  return `${name} fits ${keys}; mark each level with ${mark}, or rename a key`;
}
