// Putting the variables of one layer at their keys.
import { formatPath, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { isBlank } from "../../value/siblings.ts";
import { type ConfigError, keyError } from "../error.ts";
import { insert } from "../tree/_building.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf, List, type Node, Section, type Variable } from "../tree/_layer.ts";
import { faultyLeaf, originOf, shellOf } from "../tree/_nodes.ts";
import { asLayersSpell, spell } from "../tree/_spelling.ts";
import { withoutFile } from "../tree/_variables.ts";
import { isSkippedBlank } from "./_blanks.ts";
import { builtFrom } from "./_built.ts";
import { ambiguity, type Fit, fitOf, type Wanted } from "./_matching.ts";
import { listedFor } from "./_naming.ts";

/** What the variables of a layer are matched against. */
export interface Surroundings {
  /** The keys of the documents, and of the variables of lower layers. */
  readonly known: Cursor;
  readonly wanted: Wanted | undefined;
  readonly hasDottedNames: boolean;
  readonly layers: readonly Layer[];
}

/** What placing one layer's variables gave. */
export interface Placed {
  readonly root: Section;
  /** The key of each one, by name. A `NAME_FILE` that gives the value is listed as `NAME`. */
  readonly byName: ReadonlyMap<string, { readonly node: Node; readonly path: Path | undefined }>;
  /** The variables that no layer names, which a read or a schema may yet claim. */
  readonly loose: ReadonlySet<Variable>;
  /** The variables whose key nothing names. */
  readonly unknown: ReadonlySet<Node>;
  /** A fault that no schema can clear up. */
  readonly error: ConfigError | undefined;
}

/** A variable under the meaning that it has here. */
type Meaning = Fit & { readonly variable: Variable };

/** The text of a variable, or the last one of a repeated flag. */
function leafOf({ node }: Variable): Leaf | undefined {
  const last = node instanceof List && node.isRepeat ? node.items.at(-1) : node;
  return last instanceof Leaf ? last : undefined;
}

const nameOf = (variable: Variable): string => leafOf(variable)?.name ?? variable.name;
const isPointer = (variable: Variable): boolean => leafOf(variable)?.isPointer === true;
const isUnset = (variable: Variable): boolean => isBlank(leafOf(variable)?.text ?? "?");

/** Whether `--no-cache` was written for `variable`, which stands for `cache` all the same. */
function isNegated(variable: Variable): boolean {
  const leaf = leafOf(variable);
  return leaf?.isBare === true && leaf.text === "false";
}

/** With no prefix a variable is its own key. `_spelled.ts` gives it the others that it spells. */
function isItsOwnKey({ name, key, node }: Variable): boolean {
  const variables = node.layer.variables!;
  return variables.style === "key" && !key && !variables.levelsIn(name);
}

function meaningsOf(variable: Variable, around: Surroundings): Meaning[] {
  const { options, variables } = variable.node.layer;
  const leaf = leafOf(variable);
  const stem = leaf && options.files ? withoutFile(variable.name) : undefined;
  if (leaf?.isSystem && !variable.key) {
    // Under a prefix, it is of a Service that has the program's name.
    return options.prefix ? [] : [{ variable, paths: [[variable.name]], isLoose: false }];
  }
  if (stem) return meaningsOfPointer(variable, stem, around);
  if (isNegated(variable)) return meaningsOfNegation(variable, around);
  if (isItsOwnKey(variable)) {
    return [{ variable, paths: [variables!.ownPath(variable)], isLoose: false }];
  }
  return [matched(variable, around)];
}

function matched(variable: Variable, { known, wanted }: Surroundings): Meaning {
  const variables = variable.node.layer.variables!;
  const fit = fitOf(variable, known, wanted);
  if (variables.style !== "key" || variable.key) return { ...fit, variable };
  // Without a prefix a name is its key, but the levels that `separator` makes match in any case.
  let paths: readonly Path[] = [variables.ownPath(variable)];
  if (variables.levelsIn(variable.name)) {
    paths = fit.isKnown && !fit.isAmbiguous ? fit.paths : [asLayersSpell(paths[0]!, known)];
  }
  return { ...fit, variable, paths, isAmbiguous: false };
}

/** `--no-cache` turns `cache` off, and turns `noCache` on if there is such a key. */
function meaningsOfNegation(variable: Variable, around: Surroundings): Meaning[] {
  const leaf = leafOf(variable)!;
  const off = matched(variable, around);
  const on = matched(leaf.layer.variables!.parse(leaf.name!, leaf.with({ text: "true" }))!, around);
  const known = [off, on].filter(({ isKnown }) => isKnown);
  return (known.length > 0 ? known : [off]).map((one) => ({ ...one, isLoose: true }));
}

/** `APP_PIN_FILE` gives `pin` the text of a file, unless there is a key `pinFile`. */
function meaningsOfPointer(variable: Variable, stem: string, around: Surroundings): Meaning[] {
  const leaf = leafOf(variable)!;
  const { options, variables } = leaf.layer;
  const plain = matched(variable, around);
  const pointer = variables!.parse(stem, leaf.with({ isPointer: true, isSecret: true }));
  const isOwnSetting = variable.key ? Object.hasOwn(options.names!, variable.name) : plain.isKnown;
  if (!pointer || isOwnSetting) return [plain];
  if (isUnset(variable)) return [{ variable, paths: [], isLoose: true }];
  const pointed = matched(pointer, around);
  // Among the system's variables, and for a key that is a section, it is no more than a name.
  const isMeant = !pointed.isSection && (pointed.isKnown || variables!.style !== "key");
  return [{ ...isMeant ? pointed : plain, isLoose: true }];
}

/** Where `names` has a variable, or the one whose file it names. */
function placeInNames(variable: Variable, names: readonly string[]): number {
  const at = names.indexOf(variable.name);
  return at >= 0 ? at : names.indexOf(withoutFile(variable.name)!);
}

/**
 * Of the variables of one layer that set a key, the first that is set wins, in this order: those with
 * the prefix, those in `names` as listed, and any other.
 */
function winnersOf(rivals: readonly Meaning[], layer: Layer): readonly Meaning[] {
  if (rivals.length === 1) return rivals;
  const names = Object.keys(layer.options.names ?? {});
  const rankOf = ({ variable }: Meaning): number =>
    variable.key ? placeInNames(variable, names) : layer.isUnprefixed ? names.length : -1;
  const set = rivals.filter(({ variable }) => !isUnset(variable));
  const best = (set.length > 0 ? set : rivals).map(rankOf).reduce((a, b) => Math.min(a, b));
  // A blank `PIN=` beside `PIN_FILE` is an example that was not filled in.
  const hasTwin = set.some(({ variable }) => isPointer(variable));
  return (hasTwin ? set : rivals).filter((one) => rankOf(one) === best);
}

/** Why two variables of one rank cannot both set a key. In a file, the later line may win. */
function clashOf(earlier: Variable, later: Variable): string | undefined {
  const both = `${nameOf(earlier)} and ${nameOf(later)} both set it`;
  if (isPointer(earlier) !== isPointer(later)) return `${both}; remove one`;
  const isSame = leafOf(earlier)?.text === leafOf(later)?.text;
  return isSame || later.node.layer.rules.hasOrder ? undefined : `${both}, and differ; remove one`;
}

/** With no prefix, a key in `names` takes no variable that only happens to spell it. */
function isUnlisted(variable: Variable, path: Path, layer: Layer): boolean {
  if (variable.key || !layer.isUnprefixed || !layer.isEnvironment) return false;
  const { variables, options } = layer;
  if (variables!.levelsIn(variable.name) || listedFor(options, path).length === 0) return false;
  // `get("ENV")` still works beside the listed key `env`.
  return variables!.style !== "key" || Object.values(options.names!).includes(variable.name);
}

export function place(all: readonly Variable[], layer: Layer, around: Surroundings): Placed {
  const loose = new Set<Variable>();
  const unknown = new Set<Node>();
  /** The variables for each key, under any spelling. */
  const rivals = new Map<string, Meaning[]>();
  for (const given of all) {
    if (given.node instanceof Leaf && isSkippedBlank(given.node)) continue;
    for (const meaning of meaningsOf(given, around)) {
      if (meaning.isLoose) loose.add(given);
      if (!meaning.isKnown) unknown.add(meaning.variable.node);
      const { variable } = meaning;
      const paths = meaning.paths.filter((path) => !isUnlisted(variable, path, layer));
      if (paths.length === 0) continue;
      const isOwnKey = layer.isEnvironment && isItsOwnKey(variable);
      const id = isOwnKey ? `=${variable.name}` : variable.folded;
      rivals.set(id, [...rivals.get(id) ?? [], { ...meaning, paths }]);
    }
  }

  const root = new Section(layer);
  const byName = new Map<string, { node: Node; path: Path | undefined }>();
  const byKey = new Map<string, Variable>();
  let error: ConfigError | undefined;
  const winners = [...rivals.values()].flatMap((meanings) => winnersOf(meanings, layer));
  for (const { variable, paths, isAmbiguous } of winners) {
    const { name, node } = variable;
    for (const found of paths) {
      const path = around.hasDottedNames ? spell(found, around.known) : found;
      const built = layer.isEnvironment ? builtFrom(name, path, around) : undefined;
      if (!isAmbiguous && found === paths[0]) {
        byName.set(name, { node, path: built instanceof List ? undefined : path });
      }
      if (built) continue;
      const earlier = byKey.get(formatPath(path));
      byKey.set(formatPath(path), variable);
      const reason = isAmbiguous
        ? ambiguity(variable, paths)
        : earlier && clashOf(earlier, variable);
      const fault = reason && faultyLeaf(leafOf(variable) ?? node, { kind: "MergeError", reason });
      insert(root, path, fault || shellOf(node));
      // A schema may yet show that a `_FILE` name is a setting of its own.
      if (!reason || isPointer(variable) || (earlier && isPointer(earlier))) continue;
      error ??= keyError("MergeError", "merge", showPath(path), reason, originOf(node));
    }
  }
  return { root, byName, loose, unknown, error };
}
