import { foldKey, formatPath, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { string } from "../../value/siblings.ts";
import { type ConfigError, keyError, loadError } from "../error.ts";
import { type Fault, type Layer, Leaf, List, Section, type Variable } from "../tree/_layer.ts";
import { insert, originOf } from "../tree/_nodes.ts";
import { Cursor } from "./_cursor.ts";
import { ambiguity, keysFor, type Query } from "./_matching.ts";
import { probe } from "./_probing.ts";
import { respell, spell } from "./_spelling.ts";

/** The layers with each variable put at a key. */
interface Placement {
  readonly root: Cursor;
  /** The variables that no layer names, which a read or a schema may yet claim. */
  readonly loose: readonly Variable[];
  readonly error: ConfigError | undefined;
}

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
      const isNear = ({ folded }: Variable): boolean =>
        folded.startsWith(key) || key.startsWith(folded);
      if (mustPlace || base.loose.some(isNear)) root = this.#place(query, isNear).root;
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

  #place(query: Query | undefined, isNear: (variable: Variable) => boolean): Placement {
    const roots = this.layers.map((layer) => layer.root);
    const loose: Variable[] = [];
    let error: ConfigError | undefined;
    this.layers.forEach((layer, index) => {
      const { variables } = layer;
      if (!variables) return;
      const known = new Cursor(roots.toReversed());
      const root = roots[index] = new Section(layer);
      const taken = new Map<string, Variable>();
      const all = variables.ask ? probe(variables, known, query) : [...variables.all.values()];
      for (const variable of all.filter(isNear)) {
        const { paths, isLoose } = keysFor(variable, variables, known, query);
        if (isLoose) loose.push(variable);
        for (const found of paths) {
          const path = this.hasDottedNames ? spell(found, known) : found;
          const key = formatPath(path);
          const reason = paths.length > 1
            ? ambiguity(variable, paths)
            : clash(taken.get(key), variable);
          taken.set(key, variable);
          insert(root, path, reason ? faulty(variable, reason) : variable.node);
          if (reason) {
            error ??= keyError(
              "MergeError",
              "merge",
              showPath(path),
              reason,
              originOf(variable.node),
            );
          }
        }
      }
    });
    return { root: new Cursor(roots.reverse()), loose, error };
  }
}

function clash(earlier: Variable | undefined, { name, node }: Variable): string | undefined {
  if (!earlier || node.layer.rules.hasOrder) return undefined;
  const isSame = (earlier.node as Leaf).text === (node as Leaf).text;
  return isSame ? undefined : `${earlier.name} and ${name} both set it, and differ; remove one`;
}

function faulty({ name, node }: Variable, reason: string): Leaf {
  const leaf = new Leaf(node.layer, "?", string, node.line);
  leaf.name = name;
  leaf.fault = { kind: "MergeError", reason };
  return leaf;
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
