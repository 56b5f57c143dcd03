// Which variable sets which key. This file takes the steps for one layer, and each rule has its own:
//
// _options.ts   a `.env` file takes the options of the `envSource` in its list
// _matching.ts  after a prefix, the words of a name are matched to a key
// _spelled.ts   with no prefix, a variable sets every key that it spells
// _system.ts    the system's variables set no key by accident
// _placing.ts   `names`, `_FILE` twins, and which of several variables wins
// _blanks.ts    a blank is unset
// _built.ts     a variable does not replace a value that is built from it
// _probing.ts   what Deno hides is not unset
// _copies.ts    another reader's copy of a line gives way to the line
import { foldKey, type Path } from "../../internal/paths.ts";
import type { Blueprint } from "../../value/siblings.ts";
import { type Layer, Leaf, type Node, type Section } from "../tree/_layer.ts";
import { forEachLeaf, isAtOwnName, shellOf } from "../tree/_nodes.ts";
import { place, type Placed, type Surroundings } from "./_placing.ts";
import { hiddenSettings, probe } from "./_probing.ts";
import { type Spellings, spellKeys } from "./_spelled.ts";

/** What the values of a view are for. */
export interface Purpose {
  /** The read gives values, as every read with a type does. So a variable that Deno hides fails it. */
  readonly needsGrants?: boolean | undefined;
  /** They are for a person. Of the real environment, these are the variables that reads asked for. */
  readonly shown?: ReadonlySet<string> | undefined;
}

export interface Arranged extends Placed {
  /** All that the layer has in the view. The last is `root`. */
  readonly sections: readonly Section[];
  /** The variables with no prefix that some layer or the read has a key for. */
  readonly claimed: readonly Leaf[];
  readonly hasHidden: boolean;
}

const NOTHING = { byName: new Map(), loose: new Set<never>(), unknown: new Set<never>() };

/** What a person need not see: the rest of the real environment, and a variable's second row. */
function clutterIn(
  { root, unknown }: Placed,
  spellings: Spellings | undefined,
  asked: ReadonlySet<string>,
): Node[] {
  const { isProcess, prefix } = root.layer.options;
  const isUnasked = (leaf: Leaf): boolean => isProcess === true && !asked.has(leaf.name!);
  if (prefix === "") return [...unknown].filter((node) => node instanceof Leaf && isUnasked(node));
  return [...root.children].flatMap(([name, leaf]) => {
    if (!isAtOwnName(leaf, name)) return [];
    const isOwnKey = spellings?.claimed.get(leaf);
    return isOwnKey === false || (isOwnKey === undefined && isUnasked(leaf)) ? [leaf] : [];
  });
}

export function arrange(
  layer: Layer,
  around: Surroundings,
  query: Purpose & { readonly path: Path; readonly type?: Blueprint | undefined },
): Arranged {
  const { variables } = layer;
  const all = variables?.ask
    ? probe(variables, around.known, around.wanted)
    : variables?.near(foldKey(query.path));
  const placed: Placed = all
    ? place(all, layer, around)
    : { ...NOTHING, root: layer.root, error: undefined };
  const spellings = spellKeys(layer, placed.root, around);

  const omitted = new Set<Node>(spellings?.yielding);
  for (const node of query.shown ? clutterIn(placed, spellings, query.shown) : []) {
    omitted.add(node);
  }
  const root = omitted.size > 0 ? shellOf(placed.root, omitted) : placed.root;
  const checksGrants = variables?.ask && (query.type || query.needsGrants);
  const hidden = checksGrants ? hiddenSettings(layer, around.known, query) : undefined;
  const besides = [hidden, spellings?.root].filter((one) => one?.children.size) as Section[];

  const claimed = [...spellings?.claimed.keys() ?? []];
  if (layer.options.prefix === "") {
    forEachLeaf(root, (leaf) => placed.unknown.has(leaf) || claimed.push(leaf));
  }
  const hasHidden = besides.includes(hidden!);
  return { ...placed, root, sections: [...besides, root], claimed, hasHidden };
}

/** Whether a read of the folded `key` may give a variable of `layer` a key that a listing does not. */
export function mayBeClaimed(layer: Layer, { loose }: Placed, key: string): boolean {
  const { variables, isUnprefixed, options } = layer;
  if (isUnprefixed || variables!.ask || options.borrowed?.includes("prefix")) return true;
  return variables!.near(key).some((one) => loose.has(one));
}
