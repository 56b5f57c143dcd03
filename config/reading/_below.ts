import type { Segment } from "../../internal/paths.ts";
import type { Input } from "../../value/siblings.ts";

/** Inputs that are one step below another. Of two with one name, the later counts. */
export class Below<T extends Input> {
  readonly #added: T[] = [];
  readonly #byName = new Map<Segment, T>();

  add(input: T): void {
    this.#added.push(input);
  }

  /** Most reads never look one up, so they are indexed only now. */
  byName(): ReadonlyMap<Segment, T> {
    for (const input of this.#added.splice(0)) this.#byName.set(input.segment!, input);
    return this.#byName;
  }
}
