// Matching names such as `db/pool_size` to keys takes most of the time of a reload. Its outcome, and
// whether the layers fit together, depend on their outline and not on their values. So while only
// values change, each name is put where it went the last time.
import { Cursor } from "../layers/_cursor.ts";
import type { Query } from "../layers/_matching.ts";
import { Stack } from "../layers/_stack.ts";
import type { Store } from "../layers/_store.ts";
import { finish } from "../tree/_building.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";

/** As much of a value as a merge looks at. */
function sortOf({ text, isRemoved, isBare }: Leaf): string {
  if (text === null) return isRemoved ? "removed" : "null";
  // `--no-cache` may go to another key than `--cache` does.
  return isBare ? `bare ${text}` : text.trim() === "" ? "blank" : "value";
}

function trace(node: Node | undefined, outline: unknown[]): void {
  if (node instanceof Leaf) outline.push(sortOf(node));
  else if (node instanceof List) {
    outline.push("list", node.appends, node.isRepeat, node.items.length);
    for (const item of node.items) trace(item, outline);
  } else if (node) {
    outline.push("section", node.isImplied, node.isIndexed, node.replaces, node.children.size);
    trace(node.own, outline);
    for (const [name, child] of node.children) {
      outline.push(name);
      trace(child, outline);
    }
  } else outline.push(undefined);
}

/** All of the layers but their values. There is none where it would save nothing, or not be enough. */
function outlineOf(layers: readonly Layer[]): unknown[] | undefined {
  if (!layers.some(({ variables }) => variables?.all.size)) return undefined;
  // A merge respells dotted names, and some variables cannot be listed.
  if (layers.some((layer) => layer.hasDottedNames || layer.variables?.ask)) return undefined;
  const outline: unknown[] = [];
  for (const { kind, options, root, variables } of layers) {
    outline.push(options.names, options.files);
    outline.push(kind, variables?.prefix, variables?.style, variables?.all.size);
    trace(root, outline);
    for (const { name, node } of variables?.all.values() ?? []) {
      outline.push(name, node.line);
      trace(node, outline);
    }
  }
  return outline;
}

/** A section as the names made it. A string stands for the value of that name. */
interface Plan extends Pick<Section, "line" | "isImplied" | "isIndexed" | "replaces"> {
  readonly steps: readonly string[];
  readonly parts: readonly (Plan | string)[];
}

/** There is none if two names met at a key, since their values then decide whether they clash. */
function planOf(root: Section): Plan | undefined {
  const all = root.layer.variables!.all.values();
  const unplaced = new Map<Node, string>(Array.from(all, ({ name, node }) => [node, name]));
  const plan = (node: Node): Plan | string | undefined => {
    const name = unplaced.get(node);
    if (unplaced.delete(node)) return name;
    if (!(node instanceof Section) || node.own) return undefined;
    const { line, isImplied, isIndexed, replaces, children } = node;
    const parts = [...children.values()].flatMap((child) => plan(child) ?? []);
    const steps = [...children.keys()];
    return parts.length < steps.length
      ? undefined
      : { line, isImplied, isIndexed, replaces, steps, parts };
  };
  const whole = plan(root) as Plan | undefined;
  return unplaced.size === 0 ? whole : undefined;
}

function build(plan: Plan | string, layer: Layer): Node {
  if (typeof plan === "string") return layer.variables!.all.get(plan)!.node;
  const section = new Section(layer, plan.line, plan.isImplied);
  section.isIndexed = plan.isIndexed;
  section.replaces = plan.replaces;
  plan.steps.forEach((step, index) => section.set(step, build(plan.parts[index]!, layer)));
  return section;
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

interface Memory {
  readonly outline: readonly unknown[];
  readonly shape: Query["shape"];
  /** Top layer first. A layer without names has none. */
  readonly plans: readonly (Plan | undefined)[];
}

export class Placement {
  #memory: Memory | undefined = undefined;

  /** Has the effect of `store.merge(layers)` on an empty store. */
  merge(store: Store, layers: readonly Layer[]): void {
    const outline = outlineOf(layers);
    if (!outline) return store.merge(layers);
    const memory = this.#memory;
    const isKnown = memory?.outline.length === outline.length &&
      memory.outline.every((part, index) => part === outline[index]);
    if (isKnown) {
      for (const layer of layers) finish(layer);
      store.stack = new Stack(layers);
      store.noteSecrets(layers);
    } else store.merge(layers);

    const { stack } = store;
    const downwards = layers.toReversed();
    store.stack = new SchemaStack(stack, (query) => {
      if (isKnown && memory.shape === query.shape) {
        const { plans } = memory;
        return new Cursor(
          downwards.map((layer, at) => plans[at] ? build(plans[at], layer) : layer.root),
        );
      }
      const top = stack.root(query);
      const roots = new Map(top.hits.map((root) => [root.layer, root as Section]));
      const plans = downwards.map((layer) => layer.variables && planOf(roots.get(layer)!));
      const isWhole = !stack.hasDottedNames &&
        downwards.every((layer, at) => !layer.variables || plans[at]);
      this.#memory = isWhole ? { outline, shape: query.shape, plans } : undefined;
      return top;
    });
  }
}
