// Putting the variables of one layer at their keys.
import { formatPath, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { isBlank, string } from "../../value/siblings.ts";
import { type ConfigError, keyError } from "../error.ts";
import { insert } from "../tree/_building.ts";
import { type Layer, Leaf, List, type Node, Section, type Variable } from "../tree/_layer.ts";
import { isSkippedBlank, originOf, shellOf } from "../tree/_nodes.ts";
import { withoutFile } from "../tree/_variables.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { ambiguity, type Fit, fitOf, type Wanted } from "./_matching.ts";
import { asLayersSpell, spell } from "../tree/_spelling.ts";

/** What the variables of a layer are matched against. */
export interface Surroundings {
  /** The keys of the documents, and of the variables of lower layers. */
  readonly known: Cursor;
  readonly wanted: Wanted | undefined;
  readonly hasDottedNames: boolean;
}

/** What placing one layer's variables gave. */
export interface Placed {
  readonly root: Section;
  /** Where each one went, by name. A `NAME_FILE` that gives the value is listed as `NAME`. */
  readonly byName: ReadonlyMap<string, { readonly node: Node; readonly path: Path }>;
  /** The variables that no layer names, which a read or a schema may yet claim. */
  readonly loose: readonly Variable[];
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

/** Whether the place of `variable` may matter to a read of the folded `key`. */
export function isNear(variable: Variable, key: string): boolean {
  const touches = (folded: string): boolean => folded.startsWith(key) || key.startsWith(folded);
  return touches(variable.folded) || (isNegated(variable) && touches(`no${variable.folded}`));
}

function meaningsOf(variable: Variable, around: Surroundings): Meaning[] {
  const { options, variables } = variable.node.layer;
  const leaf = leafOf(variable);
  const stem = leaf && options.files ? withoutFile(variable.name) : undefined;
  if (stem) return meaningsOfPointer(variable, stem, around);
  if (isNegated(variable)) return meaningsOfNegation(variable, around);
  // Most of the system's variables are just their own keys, and need no search.
  const isItsKey = variables!.style === "key" && !variable.key &&
    !variables!.levelsIn(variable.name);
  if (isItsKey) return [{ variable, paths: [variables!.ownPath(variable)], isLoose: false }];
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

/** Which of two variables of one layer sets their key, or why neither can. */
function precedence(earlier: Variable, later: Variable): "earlier" | "later" | { clash: string } {
  const [isEarlierListed, isLaterListed] = [earlier.key !== undefined, later.key !== undefined];
  const areTwins = isPointer(earlier) !== isPointer(later);
  const both = `${nameOf(earlier)} and ${nameOf(later)} both set it`;

  // A blank `PIN=` beside `PIN_FILE` is an example that was not filled in.
  if (areTwins && isUnset(later)) return "earlier";
  if (isLaterListed && !isEarlierListed) {
    // `APP_PORT` wins over a listed `PORT`, but the shell's own `ENV` only happens to match the key
    // that `names` gives `NODE_ENV`.
    return later.node.layer.isAmbient ? "later" : "earlier";
  }
  if (areTwins) return isUnset(earlier) ? "later" : { clash: `${both}; remove one` };
  // Of two listed names, the first wins.
  if (isLaterListed) return "earlier";
  // The lines of a file have an order. `APP_DB_HOST` and `APP_DB__HOST` in an environment have none.
  if (later.node.layer.rules.hasOrder) return "later";
  const isSame = leafOf(earlier)?.text === leafOf(later)?.text;
  return isSame ? "later" : { clash: `${both}, and differ; remove one` };
}

function clashOf(earlier: Variable | undefined, later: Variable): string | undefined {
  const winner = earlier && precedence(earlier, later);
  return typeof winner === "object" ? winner.clash : undefined;
}

function faultyLeaf(variable: Variable, reason: string): Leaf {
  const { layer, line } = variable.node;
  const fault = { kind: "MergeError", reason } as const;
  return new Leaf(layer, "?", string, line).with({ name: nameOf(variable), fault });
}

export function place(all: readonly Variable[], layer: Layer, around: Surroundings): Placed {
  const root = new Section(layer);
  const byName = new Map<string, { node: Node; path: Path }>();
  const loose: Variable[] = [];
  const byKey = new Map<string, Variable>();
  /** The variables that have a value, by key under any spelling. */
  const setters = new Map<string, Variable>();
  let error: ConfigError | undefined;

  const put = ({ variable, paths, isAmbiguous }: Meaning): void => {
    const setter = setters.get(variable.folded);
    if (setter && precedence(setter, variable) === "earlier") return;
    if (!isUnset(variable)) setters.set(variable.folded, variable);
    for (const found of paths) {
      const path = around.hasDottedNames ? spell(found, around.known) : found;
      const key = formatPath(path);
      const earlier = byKey.get(key);
      byKey.set(key, variable);
      const reason = isAmbiguous ? ambiguity(variable, paths) : clashOf(earlier, variable);
      insert(root, path, reason ? faultyLeaf(variable, reason) : shellOf(variable.node));
      if (!isAmbiguous) byName.set(variable.name, { node: variable.node, path });
      // A schema may yet show that a `_FILE` name is a setting of its own.
      const mayClearUp = isPointer(variable) || (setter !== undefined && isPointer(setter));
      if (!reason || mayClearUp) continue;
      error ??= keyError("MergeError", "merge", showPath(path), reason, originOf(variable.node));
    }
  };

  // Listed names go last, so that each can see whether another variable has set its key.
  for (const given of [...all.filter(({ key }) => !key), ...all.filter(({ key }) => key)]) {
    if (given.node instanceof Leaf && isSkippedBlank(given.node)) continue;
    for (const meaning of meaningsOf(given, around)) {
      if (meaning.isLoose) loose.push(given);
      put(meaning);
    }
  }
  return { root, byName, loose, error };
}
