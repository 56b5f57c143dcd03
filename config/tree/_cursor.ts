// What all the layers together hold at one key, and the steps down from there.
import { isIndex, partsOf, type Path, type Segment } from "../../internal/paths.ts";
import type { Origin } from "../error.ts";
import { Leaf, List, type Node, Section } from "./_layer.ts";
import { originOf } from "./_nodes.ts";
import { isNull, liveOf, pushHit, textBelowSections } from "./_merge.ts";

/** The items of a list, and the first index, if any, that would leave a gap in it. */
export interface Items {
  readonly items: Cursor[];
  readonly gap: { readonly index: string; readonly node: Node } | undefined;
}

const isSection = (node: Node): node is Section => node instanceof Section;
const isRemoval = (node: Node | undefined): boolean => node instanceof Leaf && node.isRemoved;

export class Cursor {
  /** The hits that no higher layer hides. */
  readonly live: readonly Node[];
  #items: Items | undefined = undefined;

  /** `hits` is what each layer has here, top layer first. */
  constructor(readonly hits: readonly Node[]) {
    this.live = liveOf(hits);
  }

  /** Whether no layer has anything here, not even a removal. */
  get isEmpty(): boolean {
    return this.hits.length === 0;
  }

  /** Whether there is a key here, or keys below. */
  get exists(): boolean {
    return !this.isEmpty && !isRemoval(this.hits[0]);
  }

  /** The key's own value, apart from the keys below it. */
  get value(): Leaf | List | undefined {
    const top = this.live[0];
    if (!(top instanceof Section)) return isRemoval(top) ? undefined : top;
    // A `null` that has been given keys since is no value any more.
    const beside = this.live.find((node) => !isSection(node)) as Leaf | List | undefined;
    return beside && isNull(beside) ? undefined : beside;
  }

  /** That value, or else the text below the sections here, which counts if it is a JSON object. */
  get valueToOpen(): Leaf | List | undefined {
    return this.value ?? textBelowSections(this.hits);
  }

  get sections(): Section[] {
    return this.live.filter(isSection);
  }

  get hasSections(): boolean {
    return this.live.some(isSection);
  }

  /** Whether this is a list, or items written one by one that make up a whole one. */
  isList(): boolean {
    if (this.value instanceof List) return true;
    const isIndexed = this.live.every((node) => !isSection(node) || node.isIndexed);
    return isIndexed && this.hasSections && !this.items().gap;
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
    if (!parts) return this.#item(name) ?? this.#below(name, { withDotted: true });
    const whole = this.at(parts);
    const { hits } = whole;
    if (hits.length < 2) return whole;
    // If one file has both `a.b: 1` and `a: { b: 2 }`, the spelling that was asked for goes first.
    const exact = new Set(this.#below(name, { withDotted: false }).hits);
    const heights = new Map(hits.map(({ layer }, index) => [layer, index]));
    const byLayer = (a: Node, b: Node): number => heights.get(a.layer)! - heights.get(b.layer)!;
    const bySpelling = (a: Node, b: Node): number => Number(exact.has(b)) - Number(exact.has(a));
    return new Cursor(hits.toSorted((a, b) => byLayer(a, b) || bySpelling(a, b)));
  }

  /** The names below, and first parts of dotted names, that fold to `folded`. */
  spellings(folded: string): Set<string> {
    const names = new Set<string>();
    for (const node of this.live) {
      if (!isSection(node)) continue;
      for (const name of node.spellings(folded)) names.add(name);
    }
    return names;
  }

  /** One step down, by the names that `choose` picks in each layer's section. */
  select(choose: (section: Section) => readonly string[]): Cursor {
    const hits: Node[] = [];
    for (const node of this.live) {
      if (!isSection(node)) continue;
      for (const name of choose(node)) {
        pushHit(hits, node.children.get(name));
        pushHit(hits, node.dotted?.get(name));
      }
    }
    return new Cursor(hits);
  }

  /** One step down, by a name as it was written: `a` leaves out what was written as `a.b`. */
  entry(name: string): Cursor {
    const item = this.#item(name);
    if (item) return item;
    const written = this.#below(name, { withDotted: false });
    if (!partsOf(name) || written.isEmpty) return written;
    const hits = new Set(this.#child(name).hits); // a higher layer may have cleared one of its parts
    return new Cursor(written.hits.filter((node) => hits.has(node)));
  }

  /** The names below, as they were written, in the order that they first appeared. */
  entries(): [string, Cursor][] {
    if (!this.hasSections) return [];
    const names = new Set<string>();
    const isList = this.isList();
    for (const section of this.sections.reverse()) {
      for (const name of section.children.keys()) {
        if (!isList || !isIndex(name)) names.add(name);
      }
    }
    return Array.from(names, (name): [string, Cursor] => [name, this.entry(name)])
      .filter(([, cursor]) => cursor.exists);
  }

  /** The list here, with changes to single items applied. */
  items(): Items {
    this.#items ??= itemsOf(this.live, (leaf) => [leaf]);
    return this.#items;
  }

  #item(name: string): Cursor | undefined {
    if (!isIndex(name)) return undefined;
    const { value, live } = this;
    if (!(value instanceof List)) return undefined;
    if (live.length > 1) return this.items().items[Number(name)] ?? new Cursor([]);
    return new Cursor(pushHit([], value.items[Number(name)]));
  }

  /** `withDotted` adds the names that start with `name` and a dot. */
  #below(name: string, { withDotted }: { withDotted: boolean }): Cursor {
    const hits: Node[] = [];
    for (const node of this.live) {
      if (!(node instanceof Section)) continue;
      pushHit(hits, node.children.get(name));
      if (withDotted) pushHit(hits, node.dotted?.get(name));
    }
    return new Cursor(hits);
  }
}

/** The list that the `live` nodes of a key make together. `split` makes items of one value. */
export function itemsOf(live: readonly Node[], split: (leaf: Leaf) => readonly Node[]): Items {
  /** For each item, what the layers have there. */
  let slots: Node[][] = [];
  let gap: Items["gap"];
  const slotsFor = (nodes: readonly Node[]): Node[][] => nodes.map((node) => pushHit([], node));

  for (const node of live.toReversed()) {
    if (node instanceof Leaf) slots = isNull(node) ? [] : slotsFor(split(node));
    else if (node instanceof List) {
      if (!node.appends) slots = [];
      for (const index of node.drops ?? []) slots.splice(index, 1);
      slots = slots.concat(slotsFor(node.items));
    } else if (node.isImplied) {
      const indexes = [...node.children.keys()].filter(isIndex);
      for (const index of indexes.sort((a, b) => Number(a) - Number(b))) {
        const change = node.children.get(index)!;
        const at = Number(index);
        if (at > slots.length) gap ??= { index, node: change };
        else slots[at] = pushHit([], change).concat(slots[at] ?? []);
      }
      slots = slots.filter(([top]) => !isRemoval(top));
    }
  }
  return { items: slots.map((hits) => new Cursor(hits)), gap };
}

export function originAt(cursor: Cursor): Origin | undefined {
  if (!cursor.exists) return undefined;
  const top = cursor.live[0]!;
  return originOf(cursor.isList() ? top : cursor.value ?? top);
}

/** Calls `visit` for each key at or below `cursor`. A list of plain values is one key. */
export function forEachKey(
  cursor: Cursor,
  path: Path,
  visit: (path: Path, cursor: Cursor) => void,
  valueOf: "value" | "valueToOpen" = "value",
): void {
  if (cursor.isList()) {
    const { items } = cursor.items();
    const isPlain = items.every((item) => item.live.every((node) => node instanceof Leaf));
    if (isPlain) visit(path, cursor);
    else items.forEach((item, index) => forEachKey(item, [...path, index], visit, valueOf));
  } else if (cursor[valueOf]) visit(path, cursor);
  for (const [name, entry] of cursor.entries()) forEachKey(entry, [...path, name], visit, valueOf);
}
