import { isIndex, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { keyError } from "../error.ts";
import { type Fault, type Layer, List, type Node, Section } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { respell } from "../tree/_spelling.ts";
import { LISTING, mayDiffer, type Query, type View, viewOf } from "./_view.ts";

/** A configuration's layers, bottom first. A change makes a new stack. */
export class Stack {
  readonly hasDottedNames: boolean;
  #listing: View | undefined = undefined;

  constructor(readonly layers: readonly Layer[]) {
    this.hasDottedNames = layers.some((layer) => layer.hasDottedNames);
  }

  /** This stack with the layers of some sources on top. It throws if they do not fit. */
  with(added: readonly Layer[]): Stack {
    const layers = [...this.layers];
    let { hasDottedNames } = this;
    for (const layer of added) {
      hasDottedNames ||= layer.hasDottedNames;
      if (hasDottedNames && layers.length > 0 && !layer.variables) {
        respell(layer.root, viewOf(layers, LISTING).root);
      }
      layers.push(layer);
    }
    const stack = new Stack(layers);
    if (!layers.some(({ variables, hasIndexes }) => variables || hasIndexes)) return stack;
    const { root, placed } = stack.#listingView();
    for (const { error } of placed.values()) if (error) throw error;
    for (const layer of added) {
      if (layer.hasIndexes) checkGaps(placed.get(layer)?.root ?? layer.root, root, []);
    }
    return stack;
  }

  /** The layers as `query` sees them. Most single reads see what a listing does. */
  view(query: Query = LISTING): View {
    if (mayDiffer(() => this.#listingView(), query)) return viewOf(this.layers, query);
    return { ...this.#listingView(), query };
  }

  #listingView(): View {
    this.#listing ??= viewOf(this.layers, LISTING);
    return this.#listing;
  }
}

/** Why an item cannot go where its key puts it. */
export function gapFault(index: string, length: number, limit: number): Fault {
  const subject = `the index ${index.length > 20 ? `${index.slice(0, 20)}…` : index}`;
  return Number(index) >= limit
    ? { kind: "LimitExceeded", reason: `${subject} is past limits.values, which is ${limit}` }
    : { kind: "IndexOutOfBounds", reason: `${subject} leaves a gap; the next is ${length}` };
}

/** Looks at the keys that `own`, a node of a new layer, has at and below `cursor`. */
function checkGaps(own: Node, cursor: Cursor, path: Path): void {
  if (!(own instanceof Section)) return;
  const list = cursor.value instanceof List ? cursor.items() : undefined;
  if (list?.gap) {
    const { kind, reason } = gapFault(list.gap.index, list.items.length, own.layer.limits.values);
    throw keyError(kind, "merge", showPath(path), reason, originOf(list.gap.node));
  }
  for (const [name, child] of own.children) {
    if (!(child instanceof Section)) continue;
    const step = list && isIndex(name) ? Number(name) : name;
    checkGaps(child, cursor.entry(name), [...path, step]);
  }
}
