// With no prefix, a variable sets every key that it spells: `DB_HOST` and `db__host` set `db.host`.
// Most variables are other programs', so each key that something names looks for its variable.
import { foldName, type Path, type Segment, splitPath } from "../../internal/paths.ts";
import { ANY, type Shape } from "../../value/siblings.ts";
import { insert } from "../tree/_building.ts";
import { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf, Section } from "../tree/_layer.ts";
import {
  faultyLeaf,
  isAtOwnName,
  isListed,
  isObjectText,
  mayRefer,
  variableName,
} from "../tree/_nodes.ts";
import { fieldsOf, shapesIn } from "../tree/_shapes.ts";
import { keyAt, namesIn } from "../tree/_spelling.ts";
import { builtFrom } from "./_built.ts";
import { listedFor, variablesFor } from "./_naming.ts";
import type { Surroundings } from "./_placing.ts";

/** The variables of a layer, by their names, and the starts of those names. All are folded. */
interface Index {
  readonly byName: ReadonlyMap<string, Leaf[]>;
  readonly starts: ReadonlySet<string>;
}

const indexes = new WeakMap<object, Index>();

function indexOf(variables: ReadonlyMap<string, unknown>): Index {
  const known = indexes.get(variables);
  if (known) return known;
  const index = { byName: new Map<string, Leaf[]>(), starts: new Set<string>() };
  for (const [name, node] of variables) {
    const leaf = node instanceof Section ? node.own : node;
    if (!(leaf instanceof Leaf) || variableName(leaf) !== name || isListed(leaf)) continue;
    const words = name.toLowerCase().split(/[-_. ]/);
    let folded = "";
    for (const word of words) {
      index.starts.add(folded);
      folded += word;
    }
    const same = index.byName.get(folded);
    if (same) same.push(leaf);
    else index.byName.set(folded, [leaf]);
  }
  indexes.set(variables, index);
  return index;
}

/** Each level of a key starts with a word of the name, and `__` in the name starts a level. */
function spells(name: string, path: Path): boolean {
  const levels = splitPath(path);
  if (levels.length === 1) return true;
  const startsOf = (parts: readonly string[]): string[] =>
    parts.map((_, count) => foldName(parts.slice(0, count).join("")));
  const [ofWords, ofLevels] = [startsOf(name.split(/[-_]/)), startsOf(levels)];
  return ofLevels.every((start) => ofWords.includes(start)) &&
    startsOf(name.split("__")).every((start) => ofLevels.includes(start));
}

/** The keys one step below `cursor`, each with what the read expects there. No entry or item is new. */
function stepsFrom(
  cursor: Cursor,
  shapes: readonly Shape[],
  leadsOn: (step: Segment) => boolean,
): Map<Segment, Shape[]> {
  const all = shapes.flatMap(shapesIn);
  const ofAny = all.flatMap((shape) => {
    const type = "item" in shape ? shape.item : shape.kind === "object" ? shape.rest : undefined;
    return type ? [type.shape] : shape.kind === "object" ? [] : [ANY];
  });
  if (cursor.isList()) return new Map(cursor.items().items.map((_, index) => [index, ofAny]));
  const steps = new Map<Segment, Shape[]>();
  const { sections } = cursor;
  for (const { children, layer } of sections) {
    // The real `PATH` is no key for other variables to spell.
    const isReal = layer.kind === "environment";
    for (const [name, node] of children) {
      if (leadsOn(name) && !(isReal && isAtOwnName(node, name))) steps.set(name, ofAny);
    }
  }
  for (const shape of all) {
    if (shape.kind !== "object") continue;
    for (const [field, type] of fieldsOf(shape)) {
      if (!leadsOn(field)) continue;
      const names = sections.flatMap((section) => namesIn(section, field, shape.fields));
      for (const name of names.length > 0 ? new Set(names) : [field]) {
        steps.set(name, [...steps.get(name) ?? [], type.shape]);
      }
    }
  }
  return steps;
}

/** A key, and the variables that spell it. */
type Spelled = readonly [Path, Leaf[]];

function keysSpelledIn({ byName, starts }: Index, { known, wanted }: Surroundings): Spelled[] {
  const found: Spelled[] = [];
  const way = wanted?.path ?? [];
  const walk = (path: Path, folded: string, cursor: Cursor, shapes: readonly Shape[]): void => {
    const isSection = cursor.hasSections && !cursor.isList();
    const takesValue = !isSection || shapes.some((shape) => shape !== ANY);
    const leaves = byName.get(folded)?.filter((leaf) => {
      const name = variableName(leaf)!;
      if (leaf.isSystem) return path.length === 1 && path[0] === name;
      // The shell's `DB=postgres` is no value for a file's section `db`.
      return spells(name, path) && (takesValue || isObjectText(leaf.text!) || mayRefer(leaf));
    });
    if (leaves?.length && path.length > 0) found.push([path, leaves]);
    if (!starts.has(folded)) return;
    const next = way[path.length];
    if (typeof next === "number" && cursor.at([next]).isEmpty) return;
    const leadsOn = (step: Segment): boolean => {
      const longer = folded + foldName(String(step));
      // A recursive schema with a field named `_` would otherwise never end.
      return longer !== folded && (byName.has(longer) || starts.has(longer));
    };
    const steps = next === undefined
      ? stepsFrom(cursor, shapes, leadsOn)
      : [[next, [path.length + 1 === way.length ? wanted!.shape : ANY]] as const];
    for (const [step, below] of steps) {
      walk([...path, step], folded + foldName(String(step)), cursor.at([step]), below);
    }
  };
  walk([], "", known, [way.length === 0 && wanted ? wanted.shape : ANY]);
  return found;
}

/** The one value that `leaves` give a key. `ENV` and `env` are two variables, and may differ. */
function valueOf(leaves: readonly Leaf[]): Leaf {
  const set = leaves.filter(({ text }) => text !== "");
  const [first = leaves[0]!] = set;
  if (set.every(({ text }) => text === first.text)) return first;
  const reason = `is set as both "${set.map(({ name }) => name).join('" and "')}"; remove one`;
  return faultyLeaf(first, { kind: "MergeError", reason });
}

/**
 * Refuses the `lines` that spell `path`, which an option that their file has only from an `envSource`
 * keeps from that key. It is `undefined` if the file sets the key in the right way too.
 */
function unreadLine(lines: readonly Leaf[], path: Path, own: Section): Leaf | undefined {
  const { layer } = own;
  const line = lines.find(({ text }) => text !== "");
  const names = variablesFor(layer, path);
  const isSet = names.some((name) => layer.scope!.get(name)?.text) ||
    !keyAt(new Cursor([own]), path).isEmpty;
  if (!line || isSet) return undefined;
  const [option, none] = layer.options.prefix ? ["prefix", '""'] : ["names", "{}"];
  const reason = `has a line ${line.name}, which the option "${option}" leaves out; ` +
    `name it ${names[0]}, or list the file in Config.from with ${option}: ${none}`;
  return faultyLeaf(line, { kind: "MergeError", reason });
}

/** What the variables of one layer set besides their own keys. */
export interface Spellings {
  readonly root: Section;
  /** The variables that spell a key, with whether one of those keys is their own name. */
  readonly claimed: ReadonlyMap<Leaf, boolean>;
  /** Those that must not stand at their own names, where a value is built from them. */
  readonly yielding: ReadonlySet<Leaf>;
}

/** `own` has the variables of `layer` at their own keys, or where a prefix or `names` puts them. */
export function spellKeys(layer: Layer, own: Section, around: Surroundings): Spellings | undefined {
  const { options, scope, variables } = layer;
  const { prefix, borrowed = [] } = options;
  const hasPlainLines = Boolean(prefix) && borrowed.includes("prefix");
  if (!layer.isEnvironment || (prefix !== undefined && !hasPlainLines)) return undefined;
  const root = new Section(layer);
  const claimed = new Map<Leaf, boolean>();
  const yielding = new Set<Leaf>();

  for (const [path, all] of keysSpelledIn(indexOf(hasPlainLines ? scope! : own.children), around)) {
    const exact = all.find((leaf) => path.length === 1 && variableName(leaf) === path[0]);
    const leaves = (exact ? [exact] : all).filter((leaf) => {
      if (hasPlainLines && variables!.takes(leaf.name!)) return false;
      claimed.set(leaf, claimed.get(leaf) || leaf === exact);
      if (!builtFrom(variableName(leaf)!, path, around)) return true;
      if (leaf === exact) yielding.add(leaf);
      return false;
    });
    if (leaves.length === 0) continue;
    const isInNames = listedFor(options, path).length > 0;
    const isLeftOut = hasPlainLines || (isInNames && borrowed.includes("names"));
    const value = isLeftOut
      ? unreadLine(leaves, path, own)
      : !exact && !isInNames && valueOf(leaves);
    if (value) insert(root, path, value);
  }
  return { root, claimed, yielding };
}
