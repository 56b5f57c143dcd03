import { foldKey, isIndex, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { type ConfigError, keyError, loadError } from "../error.ts";
import { type Fault, Layer, List, type Node, Section, type Variable } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { Cursor, FEW } from "./_cursor.ts";
import type { Query } from "./_matching.ts";
import { Pile } from "./_pile.ts";
import { isNear, place, type Placed } from "./_placing.ts";
import { probe } from "./_probing.ts";
import { respell } from "./_spelling.ts";

/** The layers with each variable put at a key. */
type Placement = Omit<Placed, "root"> & {
  readonly root: Cursor;
  /** What each layer of variables came to. */
  readonly roots: ReadonlyMap<Layer, Section>;
};

/** Layers that are only ever added to, shared by the stacks that have the first so many of them. */
class History {
  readonly layers: Layer[] = [];
  /** All but the top layer, which may yet be written to. A pile stands for a run of their roots. */
  readonly runs: (Layer | Pile)[] = [];
  /** The layers that ask the environment for each variable. */
  readonly asking: Layer[] = [];
  /** Of the layers in `runs`. */
  hasDottedNames = false;

  push(layer: Layer): void {
    const below = this.layers.at(-1);
    this.layers.push(layer);
    if (layer.variables?.ask) this.asking.push(layer);
    if (!below) return;
    this.hasDottedNames ||= below.hasDottedNames;
    if (below.variables || this.layers.length <= FEW / 2) return void this.runs.push(below);
    if (!(this.runs.at(-1) instanceof Pile)) this.runs.push(new Pile());
    (this.runs.at(-1) as Pile).push(below.root);
  }
}

/** A configuration's layers, bottom first. A change makes a new stack. */
export class Stack {
  #shared: History = new History();
  #length: number;
  #base: Placement | undefined = undefined;

  constructor(layers: readonly Layer[]) {
    for (const layer of layers) this.#shared.push(layer);
    this.#length = layers.length;
  }

  /** If another stack has added to the history, this one goes on with a history of its own. */
  get #history(): History {
    if (this.#shared.layers.length === this.#length) return this.#shared;
    this.#base = undefined;
    return this.#shared = new Stack(this.#shared.layers.slice(0, this.#length)).#shared;
  }

  get layers(): readonly Layer[] {
    return this.#history.layers;
  }

  get hasDottedNames(): boolean {
    return this.#history.hasDottedNames || this.layers.at(-1)?.hasDottedNames === true;
  }

  /** This stack with `layer` on top or, without one, after a write to its top layer. */
  next(layer?: Layer): Stack {
    const stack = new Stack([]);
    stack.#shared = this.#history;
    if (layer) stack.#shared.push(layer);
    stack.#length = stack.#shared.layers.length;
    return stack;
  }

  /** This stack with the layers of some sources on top. It throws if they do not fit. */
  with(layers: readonly Layer[]): Stack {
    const stack = layers.reduce<Stack>((below, layer) => {
      const isRespelled = below.#length > 0 && !layer.variables &&
        (layer.hasDottedNames || below.hasDottedNames);
      if (isRespelled) respell(layer.root, below.#placed.root);
      return below.next(layer);
    }, this);
    const { root, roots, error } = stack.#placed;
    if (error) throw error;
    for (const layer of layers) {
      if (layer.hasIndexes) checkGaps(roots.get(layer) ?? layer.root, root, []);
    }
    return stack;
  }

  /** The top of the configuration, as a listing sees it or, with `query`, as that read does. */
  root(query?: Query): Cursor {
    const base = this.#placed;
    const { asking } = this.#history;
    let { root } = base;
    const mustPlace = asking.length > 0 || (query?.isSchema && base.roots.size > 0);
    if (query && (mustPlace || base.loose.length > 0)) {
      const key = foldKey(query.path);
      const matters = (variable: Variable): boolean => isNear(variable, key);
      if (mustPlace || base.loose.some(matters)) root = this.#place(query, matters).root;
    }
    const denied = asking.find((layer) => !layer.variables!.isGranted);
    if (!denied) return root;
    const { prefix } = denied.variables!;
    const flag = prefix ? `--allow-env='${prefix}*'` : "--allow-env, or --allow-env=NAME,…";
    const cause = `Deno has no permission to read it; run with ${flag}`;
    throw loadError("IoError", { source: denied.name }, cause);
  }

  get #placed(): Placement {
    // Asked first, since a change of history voids what was placed.
    return this.#history && (this.#base ??= this.#place(undefined, () => true));
  }

  #place(query: Query | undefined, matters: (variable: Variable) => boolean): Placement {
    const { runs, layers } = this.#history;
    const all = [...runs, ...layers.slice(-1)];
    const roots = new Map<Layer, Section>();
    const partsFor = (runs: readonly (Layer | Pile)[]): (Section | Pile)[] =>
      runs.map((run) => run instanceof Pile ? run : roots.get(run) ?? run.root).reverse();
    const named = all.filter((run): run is Layer =>
      run instanceof Layer && run.variables !== undefined
    );
    // Among very many such layers, it is enough to know which keys the others name.
    const earlier = named.length > FEW ? new Pile() : undefined;
    const fixed = earlier &&
      new Cursor(partsFor(all.filter((run) => run instanceof Pile || !run.variables))).sections;
    for (const section of fixed?.reverse() ?? []) earlier!.push(section);
    const loose: Variable[] = [];
    let error: ConfigError | undefined;
    for (const layer of named) {
      const variables = layer.variables!;
      const known = new Cursor(earlier ? [earlier] : partsFor(all));
      const found = variables.ask ? probe(variables, known, query) : [...variables.all.values()];
      const placed = place(found.filter(matters), layer, known, query, this.hasDottedNames);
      roots.set(layer, placed.root);
      earlier?.push(placed.root);
      for (const variable of placed.loose) loose.push(variable);
      error ??= placed.error;
    }
    return { root: new Cursor(partsFor(all)), roots, loose, error };
  }
}

/** Why an item cannot go where its key puts it. */
export function gapFault(index: string, length: number, limit: number): Fault {
  const shown = index.length > 20 ? `${index.slice(0, 20)}…` : index;
  return Number(index) >= limit
    ? {
      kind: "LimitExceeded",
      reason: `the index ${shown} is past limits.values, which is ${limit}`,
    }
    : {
      kind: "IndexOutOfBounds",
      reason: `the index ${shown} leaves a gap; the next is ${length}`,
    };
}

/** Looks at the keys that `own`, a node of a new layer, has at and below `cursor`. */
function checkGaps(own: Node, cursor: Cursor, path: Path): void {
  if (!(own instanceof Section)) return;
  const all = cursor.value instanceof List ? cursor.items() : undefined;
  if (all?.gap) {
    const { kind, reason } = gapFault(all.gap.index, all.items.length, own.layer.limits.values);
    throw keyError(kind, "merge", showPath(path), reason, originOf(all.gap.node));
  }
  for (const [name, child] of own.children) {
    if (child instanceof Section) {
      checkGaps(child, cursor.entry(name), [...path, all && isIndex(name) ? Number(name) : name]);
    }
  }
}
