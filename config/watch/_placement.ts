// Matching names such as `db/pool_size` to keys takes most of the time of a reload. Its outcome, and
// whether the layers fit together, depend on their outline and not on their values. So while only
// values change, each name is put where it went the last time.
import { Cursor } from "../layers/_cursor.ts";
import type { Query } from "../layers/_matching.ts";
import { Stack } from "../layers/_stack.ts";
import type { Store } from "../layers/_store.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";

function allPairs<T>(a: Iterable<T>, b: Iterable<T>, test: (a: T, b: T) => boolean): boolean {
  const others = b[Symbol.iterator]();
  for (const one of a) {
    const other = others.next();
    if (other.done || !test(one, other.value)) return false;
  }
  return others.next().done === true;
}

function isSameNode(a: Node | undefined, b: Node | undefined): boolean {
  if (a instanceof Leaf) {
    return b instanceof Leaf && (a.text === null) === (b.text === null) &&
      a.isRemoved === b.isRemoved;
  }
  if (a instanceof List) {
    return b instanceof List && a.appends === b.appends && a.isRepeat === b.isRepeat &&
      allPairs(a.items, b.items, isSameNode);
  }
  if (!a || !(b instanceof Section)) return a === b;
  return a.isImplied === b.isImplied && a.isIndexed === b.isIndexed && a.replaces === b.replaces &&
    isSameNode(a.own, b.own) &&
    allPairs(a.children, b.children, (x, y) => x[0] === y[0] && isSameNode(x[1], y[1]));
}

function isSameLayer(a: Layer, b: Layer): boolean {
  const [x, y] = [a.variables, b.variables];
  // A merge respells dotted names, and variables that cannot be listed have no outline.
  if (a.kind !== b.kind || a.hasDottedNames || b.hasDottedNames || x?.ask || y?.ask) return false;
  if (!x || !y) return x === y && isSameNode(a.root, b.root);
  return x.prefix === y.prefix && x.style === y.style &&
    allPairs(
      x.all.values(),
      y.all.values(),
      (v, w) => v.name === w.name && v.node.line === w.node.line && isSameNode(v.node, w.node),
    );
}

/** Makes the sections of a layer of the same outline, with that layer's values in them. */
type Plan = (layer: Layer) => Node;

/** There is none if two names met at a key, since their values then decide whether they clash. */
function planOf(root: Section): Plan | undefined {
  const { variables } = root.layer;
  if (!variables) return (layer) => layer.root;
  const names = new Map<Node, string>(Array.from(variables.all, ([name, one]) => [one.node, name]));
  const plan = (node: Node): Plan | undefined => {
    const name = names.get(node);
    if (names.delete(node)) return (layer) => layer.variables!.all.get(name!)!.node;
    if (!(node instanceof Section) || node.own) return undefined;
    const { line, isImplied, isIndexed, replaces } = node;
    const steps = [...node.children.keys()];
    const plans = Array.from(node.children.values(), plan);
    return plans.includes(undefined) ? undefined : (layer) => {
      const section = Object.assign(new Section(layer, line, isImplied), { isIndexed, replaces });
      steps.forEach((step, index) => section.set(step, plans[index]!(layer)));
      return section;
    };
  };
  const whole = plan(root);
  return names.size === 0 ? whole : undefined;
}

/** `stack`, except that `place` answers the query of a schema for the top level. */
class SchemaStack extends Stack {
  constructor(readonly stack: Stack, readonly place: (query: Query) => Cursor) {
    super(stack.layers);
  }

  override root(query?: Query): Cursor {
    return query?.isSchema && query.path.length === 0 ? this.place(query) : this.stack.root(query);
  }
}

export class Placement {
  #last: { layers: readonly Layer[]; shape: Query["shape"]; plans: Plan[] } | undefined = undefined;

  /** Has the effect of `store.merge(layers)` on an empty store. */
  merge(store: Store, layers: readonly Layer[]): void {
    const last = this.#last && allPairs(this.#last.layers, layers, isSameLayer) && this.#last;
    if (last) {
      store.stack = new Stack(layers);
      store.noteSecrets(layers);
    } else store.merge(layers);
    const { stack } = store;
    if (!layers.some(({ variables }) => variables?.all.size)) return;
    store.stack = new SchemaStack(stack, (query) => {
      if (last && last.shape === query.shape) {
        return new Cursor(last.plans.map((plan, index) => plan(layers.at(-1 - index)!)));
      }
      const top = stack.root(query);
      const plans = top.hits.flatMap((root) => planOf(root as Section) ?? []);
      this.#last = plans.length === layers.length
        ? { layers, shape: query.shape, plans }
        : undefined;
      return top;
    });
  }
}
