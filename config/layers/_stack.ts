import { foldKey, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { type ConfigError, keyError, loadError } from "../error.ts";
import { type Fault, type Layer, List, type Variable } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { Cursor } from "./_cursor.ts";
import type { Query } from "./_matching.ts";
import { isNear, place, type Placed } from "./_placing.ts";
import { probe } from "./_probing.ts";
import { respell } from "./_spelling.ts";

/** The layers with each variable put at a key. */
type Placement = Omit<Placed, "root"> & { readonly root: Cursor };

/** A configuration's layers, bottom first. A change makes a new stack. */
export class Stack {
  #base: Placement | undefined = undefined;

  constructor(readonly layers: readonly Layer[]) {}

  get hasDottedNames(): boolean {
    return this.layers.some((layer) => layer.hasDottedNames);
  }

  /** This stack with `layer` on top. It throws if the layer does not fit. */
  with(layer: Layer): Stack {
    const stack = new Stack([...this.layers, layer]);
    if (this.layers.length > 0 && stack.hasDottedNames) respell(layer.root, this.#placed.root);
    const { root, error } = stack.#placed;
    if (error) throw error;
    if (layer.hasIndexes) checkGaps(root, [], layer.limits.values);
    return stack;
  }

  /** The top of the configuration, as a listing sees it or, with `query`, as that read does. */
  root(query?: Query): Cursor {
    const base = this.#placed;
    const mustAsk = this.layers.some((layer) => layer.variables?.ask);
    let { root } = base;
    const mustPlace = mustAsk || query?.isSchema;
    if (query && (mustPlace || base.loose.length > 0)) {
      const key = foldKey(query.path);
      const matters = (variable: Variable): boolean => isNear(variable, key);
      if (mustPlace || base.loose.some(matters)) root = this.#place(query, matters).root;
    }
    const denied = mustAsk && this.layers.find((layer) => layer.variables?.isGranted === false);
    if (!denied) return root;
    const { prefix } = denied.variables!;
    const flag = prefix ? `--allow-env='${prefix}*'` : "--allow-env, or --allow-env=NAME,…";
    const cause = `Deno has no permission to read it; run with ${flag}`;
    throw loadError("IoError", { source: denied.name }, cause);
  }

  get #placed(): Placement {
    return this.#base ??= this.#place(undefined, () => true);
  }

  #place(query: Query | undefined, matters: (variable: Variable) => boolean): Placement {
    const roots = this.layers.map((layer) => layer.root);
    let loose: Variable[] = [];
    let error: ConfigError | undefined;
    this.layers.forEach((layer, index) => {
      const { variables } = layer;
      if (!variables) return;
      const known = new Cursor(roots.toReversed());
      const all = variables.ask ? probe(variables, known, query) : [...variables.all.values()];
      const placed = place(all.filter(matters), layer, known, query, this.hasDottedNames);
      roots[index] = placed.root;
      loose = loose.concat(placed.loose);
      error ??= placed.error;
    });
    return { root: new Cursor(roots.reverse()), loose, error };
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

function checkGaps(cursor: Cursor, path: Path, limit: number): void {
  if (cursor.hits.length < 2) return;
  if (cursor.value instanceof List) {
    const all = cursor.items();
    if (all.gap) {
      const { kind, reason } = gapFault(all.gap.index, all.items.length, limit);
      throw keyError(kind, "merge", showPath(path), reason, originOf(all.gap.node));
    }
    all.items.forEach((item, index) => checkGaps(item, [...path, index], limit));
  }
  for (const [name, entry] of cursor.entries()) {
    checkGaps(entry, [...path, name], limit);
  }
}
