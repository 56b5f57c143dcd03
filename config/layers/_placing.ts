// Putting the variables of one layer at their keys.
import { formatPath } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { string } from "../../value/siblings.ts";
import { type ConfigError, keyError } from "../error.ts";
import { insert } from "../tree/_building.ts";
import { type Layer, Leaf, List, Section, type Variable } from "../tree/_layer.ts";
import { originOf, shellOf } from "../tree/_nodes.ts";
import { withoutFile } from "../tree/_variables.ts";
import type { Cursor } from "./_cursor.ts";
import { ambiguity, type Fit, keysFor, type Query } from "./_matching.ts";
import { spell } from "./_spelling.ts";

/** A variable under the meaning that it has here. */
type Meaning = Fit & { readonly variable: Variable };

const lastLeaf = ({ node }: Variable): Leaf | undefined =>
  (node instanceof List && node.isRepeat
    ? node.items.at(-1)
    : node instanceof Leaf
    ? node
    : undefined) as Leaf | undefined;
const isPointer = (variable: Variable): boolean => lastLeaf(variable)?.isPointer === true;
const isUnset = (variable: Variable): boolean => lastLeaf(variable)?.text?.trim() === "";
const twin = (leaf: Leaf, changes: Partial<Leaf>): Leaf =>
  Object.assign(new Leaf(leaf.layer, null, undefined), leaf, changes);
const pointerFrom = (leaf: Leaf): Leaf => twin(leaf, { isPointer: true, isSecret: true });

/** Whether `--no-cache` was written for `variable`, which stands for `cache` all the same. */
function isNegated(variable: Variable): boolean {
  const leaf = lastLeaf(variable);
  return leaf?.isBare === true && leaf.text === "false";
}

/** Whether the place of `variable` may matter to a read of the folded `key`. */
export function isNear(variable: Variable, key: string): boolean {
  const touches = (folded: string): boolean => folded.startsWith(key) || key.startsWith(folded);
  return touches(variable.folded) || (isNegated(variable) && touches(`no${variable.folded}`));
}

/** `--no-cache` may also mean `noCache`, and `APP_PIN_FILE` the text of a file for `pin`. */
function meaningsOf(
  variable: Variable,
  layer: Layer,
  known: Cursor,
  query: Query | undefined,
): Meaning[] {
  const variables = layer.variables!;
  const stem = layer.options.files ? withoutFile(variable.name) : undefined;
  const isByKey = variables.style === "key" && !variable.key;
  const meaningOf = (variable: Variable): Meaning => {
    const fit: Partial<Fit> = isByKey && !stem ? {} : keysFor(variable, variables, known, query);
    const { isLoose = false, isKnown = false, isSection = false } = fit;
    const paths = isByKey ? [variables.ownPath(variable)] : fit.paths!;
    return { variable, paths, isLoose, isKnown, isSection };
  };
  const plain = meaningOf(variable);
  const leaf = lastLeaf(variable);
  if (leaf && isNegated(variable)) {
    const whole = meaningOf(variables.parse(leaf.name!, twin(leaf, { text: "true" }))!);
    const all = !whole.isKnown ? [plain] : plain.isKnown ? [plain, whole] : [whole];
    return all.map((one) => ({ ...one, isLoose: true }));
  }
  if (!leaf || !stem) return [plain];
  const pointer = variables.parse(stem, pointerFrom(leaf));
  const isOwnSetting = variable.key
    ? Object.hasOwn(layer.options.names!, variable.name)
    : plain.isKnown;
  if (!pointer || isOwnSetting) return [plain];
  if (isUnset(variable)) return [{ variable, paths: [], isLoose: true }];
  const pointed = meaningOf(pointer);
  // Among the system's variables, and for a key that is a section, it is no more than a name.
  const isMeant = !pointed.isSection && (pointed.isKnown || !isByKey);
  return [{ ...isMeant ? pointed : plain, isLoose: true }];
}

const nameOf = (variable: Variable): string => lastLeaf(variable)?.name ?? variable.name;

function clash(earlier: Variable | undefined, later: Variable): string | undefined {
  if (!earlier) return undefined;
  const both = `${nameOf(earlier)} and ${nameOf(later)} both set it`;
  if (isPointer(earlier) !== isPointer(later)) {
    return isUnset(earlier) ? undefined : `${both}; remove one`;
  }
  const isSame = lastLeaf(earlier)?.text === lastLeaf(later)?.text;
  return isSame || later.key || later.node.layer.rules.hasOrder
    ? undefined
    : `${both}, and differ; remove one`;
}

function faulty(variable: Variable, reason: string): Leaf {
  const { layer, line } = variable.node;
  const fault = { kind: "MergeError", reason } as const;
  return Object.assign(new Leaf(layer, "?", string, line), { name: nameOf(variable), fault });
}

/** What placing one layer's variables gave. */
export interface Placed {
  readonly root: Section;
  /** The variables that no layer names, which a read or a schema may yet claim. */
  readonly loose: readonly Variable[];
  /** A fault that no schema can clear up. */
  readonly error: ConfigError | undefined;
}

export function place(
  all: readonly Variable[],
  layer: Layer,
  known: Cursor,
  query: Query | undefined,
  respells: boolean,
): Placed {
  const root = new Section(layer);
  const loose: Variable[] = [];
  const taken = new Map<string, Variable>();
  /** The variables that have a value, by key under any spelling. */
  const setters = new Map<string, Variable>();
  let error: ConfigError | undefined;
  // Those with names of their own go last, and only where no prefixed one has gone.
  for (const given of [...all.filter(({ key }) => !key), ...all.filter(({ key }) => key)]) {
    for (const { variable, paths, isLoose } of meaningsOf(given, layer, known, query)) {
      if (isLoose) loose.push(given);
      const setter = setters.get(variable.folded);
      const isOtherForm = setter && isPointer(setter) !== isPointer(variable);
      if (setter && variable.key && !(setter.key && isOtherForm)) continue;
      if (isOtherForm && isUnset(variable)) continue;
      if (!isUnset(variable)) setters.set(variable.folded, variable);
      for (const found of paths) {
        const path = respells ? spell(found, known) : found;
        const key = formatPath(path);
        const earlier = taken.get(key);
        const reason = paths.length > 1 ? ambiguity(variable, paths) : clash(earlier, variable);
        taken.set(key, variable);
        insert(root, path, reason ? faulty(variable, reason) : shellOf(variable.node));
        if (!reason || isOtherForm || isPointer(variable)) continue;
        error ??= keyError("MergeError", "merge", showPath(path), reason, originOf(variable.node));
      }
    }
  }
  return { root, loose, error };
}
