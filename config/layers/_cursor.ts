// Look-up: what all the layers together hold at one key.
import { isIndex, partsOf, type Path, type Segment } from "../../internal/paths.ts";
import { Leaf, List, type Node, Section } from "../tree/_layer.ts";

const isNull = (node: Node): boolean => node instanceof Leaf && node.text === null;

/** Whether `upper` hides what a lower layer has at the same key. */
function hides(upper: Node, lower: Node): boolean {
  if (upper instanceof Section) {
    return upper.replaces || (!upper.isImplied && !(lower instanceof Section));
  }
  if (upper instanceof List) {
    return !upper.appends || (lower instanceof Section && !lower.isImplied);
  }
  if (upper.text === null || !(lower instanceof Section)) return true;
  return upper.layer.rules.replacesSections || lower.isIndexed;
}

function push(hits: Node[], node: Node | undefined): void {
  if (node === undefined) return;
  hits.push(node);
  if (node instanceof Section && node.own) hits.push(node.own);
}

/** The items of a list, and the first index, if any, that would leave a gap in it. */
export interface Items {
  readonly items: Cursor[];
  readonly gap?: { readonly index: string; readonly node: Node };
}

export class Cursor {
  /** What each layer has here, top layer first. */
  readonly hits: readonly Node[];
  /** The hits that no higher layer hides. */
  readonly live: readonly Node[];
  #items: Items | undefined = undefined;

  constructor(hits: readonly Node[]) {
    this.hits = hits;
    this.live = hits.length < 2 ? hits : hits.filter((lower, index) => {
      for (let at = 0; at < index; at++) {
        if (hits[at]!.layer !== lower.layer && hides(hits[at]!, lower)) return false;
      }
      return true;
    });
  }

  /** Whether there is a key here, or keys below. */
  get exists(): boolean {
    const top = this.live[0];
    return top !== undefined && !(top instanceof Leaf && top.isRemoved);
  }

  /** The key's own value, apart from the keys below it. */
  get value(): Leaf | List | undefined {
    const { live } = this;
    for (const node of live) {
      if (node instanceof Section) continue;
      return isNull(node) && (node !== live[0] || !this.exists) ? undefined : node;
    }
    return undefined;
  }

  get sections(): Section[] {
    return this.live.filter((node) => node instanceof Section);
  }

  /** Whether this is a list, or items written one by one that make up a whole one. */
  get isList(): boolean {
    if (this.value instanceof List) return true;
    const { sections } = this;
    return sections.length > 0 && sections.every((one) => one.isIndexed) && !this.items().gap;
  }

  /** What is left if `node` is passed over. */
  without(node: Node): Cursor {
    return new Cursor(this.hits.filter((hit) => hit !== node));
  }

  /** Down by a key. A dotted name and the path of its parts are the same key. */
  at(path: Path): Cursor {
    return path.reduce<Cursor>((cursor, segment) => cursor.#child(segment), this);
  }

  #child(segment: Segment): Cursor {
    const name = String(segment);
    const parts = partsOf(name);
    if (parts) {
      // Only where one file has both spellings do they differ; the one asked for goes first.
      const exact = new Set(this.#written(name));
      const { hits } = this.at(parts);
      const rank = (node: Node): number =>
        2 * hits.findIndex((hit) => hit.layer === node.layer) + (exact.has(node) ? 0 : 1);
      return new Cursor(hits.toSorted((a, b) => rank(a) - rank(b)));
    }
    return this.#item(name) ?? this.select(() => [name]);
  }

  /** One step down, by the names that `choose` picks in each layer's section. */
  select(choose: (section: Section) => readonly string[]): Cursor {
    const hits: Node[] = [];
    for (const section of this.live) {
      if (!(section instanceof Section)) continue;
      for (const name of choose(section)) {
        push(hits, section.children.get(name));
        push(hits, section.dotted?.get(name));
      }
    }
    return new Cursor(hits);
  }

  /** One step down, by a name as it was written: `a` leaves out what was written as `a.b`. */
  entry(name: string): Cursor {
    const item = this.#item(name);
    if (item) return item;
    const written = this.#written(name);
    if (this.live.length < 2 || !partsOf(name)) return new Cursor(written);
    const { hits } = this.#child(name); // a higher layer may have cleared one of its parts
    return new Cursor(written.filter((node) => hits.includes(node)));
  }

  /** The names below, as they were written, in the order that they first appeared. */
  entries(): [string, Cursor][] {
    const names = new Set<string>();
    const { isList } = this;
    for (const section of this.sections.reverse()) {
      for (const name of section.children.keys()) {
        if (!isList || !isIndex(name)) names.add(name);
      }
    }
    return Array.from(names, (name): [string, Cursor] => [name, this.entry(name)])
      .filter(([, cursor]) => cursor.exists);
  }

  /** The list here, with changes to single items applied. `split` makes items of one value. */
  items(split?: (leaf: Leaf) => readonly Node[]): Items {
    if (!split && this.#items) return this.#items;
    let stacks: Node[][] = [];
    let gap: Items["gap"];
    for (const node of this.live.toReversed()) {
      if (!(node instanceof Section)) {
        const added = node instanceof List
          ? node.items
          : isNull(node)
          ? []
          : split?.(node) ?? [node];
        if (!(node instanceof List && node.appends)) stacks = [];
        for (const item of added) {
          stacks.push([]);
          push(stacks.at(-1)!, item);
        }
      } else if (node.isImplied) {
        const indexes = [...node.children.keys()].filter(isIndex).sort((a, b) => +a - +b);
        for (const index of indexes) {
          const change = node.children.get(index)!;
          if (+index > stacks.length) gap ??= { index, node: change };
          else {
            const hits: Node[] = [];
            push(hits, change);
            stacks[+index] = [...hits, ...stacks[+index] ?? []];
          }
        }
        stacks = stacks.filter(([top]) => !(top instanceof Leaf && top.isRemoved));
      }
    }
    const result = { items: stacks.map((hits) => new Cursor(hits)), ...(gap && { gap }) };
    return split ? result : this.#items = result;
  }

  #item(name: string): Cursor | undefined {
    if (!isIndex(name)) return undefined;
    const { value, live } = this;
    if (!(value instanceof List)) return undefined;
    if (live.length > 1) return this.items().items[Number(name)] ?? new Cursor([]);
    const hits: Node[] = [];
    push(hits, value.items[Number(name)]);
    return new Cursor(hits);
  }

  #written(name: string): Node[] {
    const hits: Node[] = [];
    for (const node of this.live) {
      if (node instanceof Section) push(hits, node.children.get(name));
    }
    return hits;
  }
}

/** Calls `visit` for each key at or below `cursor`. A list of plain values is one key. */
export function forEachKey(
  cursor: Cursor,
  path: Path,
  visit: (path: Path, cursor: Cursor) => void,
): void {
  if (cursor.isList) {
    const { items } = cursor.items();
    if (items.every((item) => item.live.every((node) => node instanceof Leaf))) visit(path, cursor);
    else {
      items.forEach((item, index) => forEachKey(item, [...path, index], visit));
    }
  } else if (cursor.value) visit(path, cursor);
  if (cursor.live.length === 1 && cursor.live[0] instanceof Leaf) return;
  for (const [name, entry] of cursor.entries()) {
    forEachKey(entry, [...path, name], visit);
  }
}
