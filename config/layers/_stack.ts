import { string } from "../../value/codecs/_text.ts";
import { formatPath, type Path } from "../../value/reading/_path.ts";
import { type ConfigError, keyError, loadError } from "../error.ts";
import { Cursor } from "./_cursor.ts";
import { foldKey, insert } from "./_key.ts";
import type { Layer } from "./_layer.ts";
import { ambiguity, keysFor, type Wanted } from "./_matching.ts";
import { type Fault, Leaf, List, originOf, Section } from "./_nodes.ts";
import { probe } from "./_probing.ts";
import { respell, spell } from "./_spelling.ts";
import type { Variable } from "./_variables.ts";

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

  /** The top of the configuration, as a listing sees it or, with `wanted`, as that read does. */
  root(wanted?: Wanted): Cursor {
    const base = this.#placed;
    const mustAsk = this.layers.some((layer) => layer.variables?.ask);
    let { root } = base;
    const mustPlace = mustAsk || wanted?.isSchema;
    if (wanted && (mustPlace || base.loose.length > 0)) {
      const key = foldKey(wanted.path);
      const isNear = ({ folded }: Variable): boolean =>
        folded.startsWith(key) || key.startsWith(folded);
      if (mustPlace || base.loose.some(isNear)) root = this.#place(wanted, isNear).root;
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

  #place(wanted: Wanted | undefined, isNear: (variable: Variable) => boolean): Placement {
    const roots = this.layers.map((layer) => layer.root);
    const loose: Variable[] = [];
    let error: ConfigError | undefined;
    this.layers.forEach((layer, index) => {
      const { variables } = layer;
      if (!variables) return;
      const known = new Cursor(roots.toReversed());
      const root = roots[index] = new Section(layer);
      const taken = new Map<string, Variable>();
      const all = variables.ask ? probe(variables, known, wanted) : [...variables.all.values()];
      for (const variable of all.filter(isNear)) {
        const { paths, isLoose } = keysFor(variable, variables, known, wanted);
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
            error ??= keyError("MergeError", "merge", key, reason, originOf(variable.node));
          }
        }
      }
    });
    return { root: new Cursor(roots.reverse()), loose, error };
  }
}

/** Files and flags have an order, so their last name wins. The environment has none. */
function clash(earlier: Variable | undefined, { name, node }: Variable): string | undefined {
  if (!earlier || node.line > 0 || name.startsWith("--")) return undefined;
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
      throw keyError(kind, "merge", formatPath(path), reason, originOf(all.gap.node));
    }
    all.items.forEach((item, index) => checkGaps(item, [...path, index], limit));
  }
  for (const [name, entry] of cursor.entries()) {
    checkGaps(entry, [...path, name], limit);
  }
}
