// Look-up: what all the layers together hold at one key.
import { foldName, isIndex, partsOf, type Path, type Segment } from "../../internal/paths.ts";
import { Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { isNull, liveOf, pushHit } from "./_merge.ts";
import { Pile } from "./_pile.ts";

/** The items of a list, and the first index, if any, that would leave a gap in it. */
export interface Items {
  readonly items: Cursor[];
  readonly gap?: { readonly index: string; readonly node: Node };
}

/** Up to this many sections are asked one by one. */
export const FEW = 12;

const isPile = (part: Node | Pile): part is Pile => part instanceof Pile;

export class Cursor {
  /** Top layer first. */
  readonly #parts: readonly (Node | Pile)[];
  /** The live hits, where those of one sort in a pile are left to the highest of them. */
  readonly #heads: readonly Node[];
  #hits: readonly Node[] | undefined;
  #live: readonly Node[] | undefined;
  #leaves: readonly Leaf[] | undefined;
  #open: readonly (Section | Pile)[] | undefined = undefined;
  #items: Items | undefined = undefined;

  constructor(parts: readonly (Node | Pile)[]) {
    this.#parts = parts;
    const isPlain = !parts.some(isPile);
    this.#hits = isPlain ? parts as Node[] : undefined;
    this.#heads = liveOf(this.#hits ?? parts.flatMap((part) => isPile(part) ? part.highest : part));
    this.#live = isPlain ? this.#heads : undefined;
  }

  /** What each layer has here, top layer first. */
  get hits(): readonly Node[] {
    return this.#hits ??= this.#parts.flatMap((part) =>
      isPile(part) ? part.nodes.toReversed() : part
    );
  }

  get leaves(): readonly Leaf[] {
    return this.#leaves ??= this.hits.filter((node) => node instanceof Leaf);
  }

  /** The hits that no higher layer hides. */
  get live(): readonly Node[] {
    return this.#live ??= liveOf(this.hits);
  }

  /** Whether no layer has anything here, not even a removal. */
  get isEmpty(): boolean {
    return this.#heads.length === 0;
  }

  /** Whether there is a key here, or keys below. */
  get exists(): boolean {
    const top = this.#heads[0];
    return top !== undefined && !(top instanceof Leaf && top.isRemoved);
  }

  /** The key's own value, apart from the keys below it. */
  get value(): Leaf | List | undefined {
    const heads = this.#heads;
    for (const node of heads) {
      if (node instanceof Section) continue;
      return isNull(node) && (node !== heads[0] || !this.exists) ? undefined : node;
    }
    return undefined;
  }

  get sections(): Section[] {
    return this.live.filter((node) => node instanceof Section);
  }

  get hasSections(): boolean {
    return this.#heads.some((node) => node instanceof Section);
  }

  /** Whether this is a list, or items written one by one that make up a whole one. */
  get isList(): boolean {
    if (this.#only?.isIndexed === false) return false;
    if (this.value instanceof List) return true;
    const isIndexed = this.#heads.every((node) => !(node instanceof Section) || node.isIndexed);
    return isIndexed && this.hasSections && !this.items().gap;
  }

  /** The section here, if nothing else is live. Most keys are in one layer alone. */
  get #only(): Section | undefined {
    const node = this.#live?.length === 1 ? this.#live[0] : undefined;
    return node instanceof Section ? node : undefined;
  }

  /** The live sections, top first, with a pile in place of many. */
  get #sections(): readonly (Section | Pile)[] {
    if (this.#open) return this.#open;
    if (this.#only) return this.#live as Section[];
    if (this.#hits === this.#parts && this.#heads.length <= FEW) return this.#open = this.sections;
    const heads = new Set(this.#heads);
    const isWhole = (pile: Pile): boolean =>
      liveOf(pile.highest).every((node) => !(node instanceof Section) || heads.has(node));
    const open = this.#parts.filter(isPile).every(isWhole)
      ? this.#parts.filter((part): part is Section | Pile =>
        isPile(part) || (part instanceof Section && heads.has(part))
      )
      : this.sections;
    if (open.length <= FEW) return this.#open = open;
    const pile = new Pile();
    for (const section of this.sections.reverse()) pile.push(section);
    return this.#open = [pile];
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
      const exact = new Set(this.#below(name, false).hits);
      const { hits } = this.at(parts);
      const heights = new Map(hits.map(({ layer }, index) => [layer, index]));
      const rank = (node: Node): number => 2 * heights.get(node.layer)! + (exact.has(node) ? 0 : 1);
      return new Cursor(hits.toSorted((a, b) => rank(a) - rank(b)));
    }
    return this.#item(name) ?? this.#below(name, true);
  }

  /** The names below, and first parts of dotted names, that fold to `folded`. */
  spellings(folded: string): Set<string> {
    return new Set(
      this.#sections.flatMap((part) =>
        isPile(part) ? [...part.spelled(folded)?.names ?? []].reverse() : part.spellings(folded)
      ),
    );
  }

  /** One step down, by those spellings of `name` that `choose` picks in each layer's section. */
  select(name: string, choose: (section: Section) => readonly string[]): Cursor {
    const hits: Node[] = [];
    for (const part of this.#sections) {
      for (
        const section of isPile(part)
          ? part.spelled(foldName(name))?.sections.toReversed() ?? []
          : [part]
      ) {
        for (const spelling of choose(section)) {
          pushHit(hits, section.children.get(spelling));
          pushHit(hits, section.dotted?.get(spelling));
        }
      }
    }
    return new Cursor(hits);
  }

  /** One step down, by a name as it was written: `a` leaves out what was written as `a.b`. */
  entry(name: string): Cursor {
    const item = this.#item(name);
    if (item) return item;
    const written = this.#below(name, false);
    if (!partsOf(name) || written.isEmpty) return written;
    const hits = new Set(this.#child(name).hits); // a higher layer may have cleared one of its parts
    return new Cursor(written.hits.filter((node) => hits.has(node)));
  }

  /** The names below, as they were written, in the order that they first appeared. */
  entries(): [string, Cursor][] {
    const only = this.#only;
    if (only && !only.isIndexed) {
      const entries: [string, Cursor][] = [];
      only.children.forEach((node, name) => {
        const cursor = new Cursor(node instanceof Section && node.own ? [node, node.own] : [node]);
        if (cursor.exists) entries.push([name, cursor]);
      });
      return entries;
    }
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
        else for (const index of node.drops ?? []) stacks.splice(index, 1);
        for (const item of added) {
          stacks.push([]);
          pushHit(stacks.at(-1)!, item);
        }
      } else if (node.isImplied) {
        const indexes = [...node.children.keys()].filter(isIndex).sort((a, b) => +a - +b);
        for (const index of indexes) {
          const change = node.children.get(index)!;
          if (+index > stacks.length) gap ??= { index, node: change };
          else {
            const hits: Node[] = [];
            pushHit(hits, change);
            stacks[+index] = [...hits, ...stacks[+index] ?? []];
          }
        }
        if (indexes.some((index) => (node.children.get(index) as Leaf).isRemoved)) {
          stacks = stacks.filter(([top]) => !(top instanceof Leaf && top.isRemoved));
        }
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
    pushHit(hits, value.items[Number(name)]);
    return new Cursor(hits);
  }

  #below(name: string, withDotted: boolean): Cursor {
    const parts: (Node | Pile)[] = [];
    for (const part of this.#sections) {
      if (isPile(part)) {
        const pile = part.below(name, withDotted);
        if (pile) parts.push(pile);
      } else {
        pushHit(parts as Node[], part.children.get(name));
        if (withDotted) pushHit(parts as Node[], part.dotted?.get(name));
      }
    }
    return new Cursor(parts);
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
