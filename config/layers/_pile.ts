// What many layers have at one key, indexed, so that a step down need not ask each of them. A pile
// only grows, and its indexes catch up when they are next used.
import { foldName, partsOf } from "../../internal/paths.ts";
import { type Node, Section } from "../tree/_layer.ts";
import { hides, mergeSort } from "./_merge.ts";

/** The sections that have a name which folds alike, and those names, both bottom first. */
interface Spelled {
  readonly sections: Section[];
  readonly names: Set<string>;
}

/** A map that is filled from each of some sections once. */
class Index<T> {
  readonly #entries = new Map<string, T>();
  #count = 0;

  constructor(readonly add: (section: Section, entries: Map<string, T>) => void) {}

  get(name: string, sections: readonly Section[]): T | undefined {
    while (this.#count < sections.length) this.add(sections[this.#count++]!, this.#entries);
    return this.#entries.get(name);
  }
}

function pileIndex(withDotted: boolean): Index<Pile> {
  return new Index(({ children, dotted }, piles) => {
    for (const [name, node] of withDotted && dotted ? [...dotted, ...children] : children) {
      if (!piles.has(name)) piles.set(name, new Pile());
      if (node instanceof Section && node.own) piles.get(name)!.push(node.own);
      piles.get(name)!.push(node);
    }
  });
}

function spellingIndex(): Index<Spelled> {
  return new Index((section, all) => {
    for (const written of [...section.children.keys()].reverse()) {
      const name = partsOf(written)?.[0] ?? written;
      if (!all.has(foldName(name))) all.set(foldName(name), { sections: [], names: new Set() });
      const { sections, names } = all.get(foldName(name))!;
      if (sections.at(-1) !== section) sections.push(section);
      names.delete(name);
      names.add(name);
    }
  });
}

export class Pile {
  /** Bottom first. */
  readonly nodes: Node[] = [];
  /** The highest node of each sort, top first. To the merge rule they stand for all. */
  highest: readonly Node[] = [];
  /** The sections that no node of the pile hides, bottom first. */
  sections: Section[] = [];
  #indexes: { keys?: Index<Pile>; written?: Index<Pile>; spelled?: Index<Spelled> } = {};

  push(node: Node): void {
    if (this.highest.some((lower) => lower instanceof Section && hides(node, lower))) {
      const kept = this.sections.filter((one) => one.layer === node.layer || !hides(node, one));
      if (kept.length < this.sections.length) [this.sections, this.#indexes] = [kept, {}];
    }
    this.nodes.push(node);
    if (node instanceof Section) this.sections.push(node);
    this.highest = [node, ...this.highest.filter((other) => mergeSort(other) !== mergeSort(node))];
  }

  /** What the sections have under `name`. `withDotted` adds the names that start with it and a dot. */
  below(name: string, withDotted: boolean): Pile | undefined {
    const index = this.#indexes[withDotted ? "keys" : "written"] ??= pileIndex(withDotted);
    return index.get(name, this.sections);
  }

  spelled(folded: string): Spelled | undefined {
    return (this.#indexes.spelled ??= spellingIndex()).get(folded, this.sections);
  }
}
