// One key during a read: its text with references expanded, and whether a diagnostic may show it.
import { type Failed, Input } from "../../value/reading/_input.ts";
import { secretsIn } from "../../value/reading/_message.ts";
import { formatPath, type Segment, sensitivityAt } from "../../value/reading/_path.ts";
import type { SensitivityLevel } from "../../value/secrets/names.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { type Fault, forEachLeaf, Leaf, type Node } from "../layers/_nodes.ts";
import type { Reading } from "./_reading.ts";
import { expand, expands, type Expansion } from "./_substitute.ts";

export abstract class Place extends Input {
  /** Moves down past blanks, once a read has said what it wants. */
  cursor: Cursor;
  /** Why the value could not be had at all, and the node at fault. */
  fault: (Fault & { readonly node: Node }) | undefined = undefined;
  protected readonly reading: Reading;
  #expansions: Map<Leaf, Expansion> | undefined = undefined;

  constructor(reading: Reading, cursor: Cursor, parent?: Input, segment?: Segment) {
    super(reading.problems, parent, segment);
    this.reading = reading;
    this.cursor = cursor;
  }

  override isBroken(): boolean {
    return this.fault !== undefined;
  }

  conceal(): void {
    // On the leaves, so that `explain` and a printout know it after this read too.
    for (const node of this.cursor.hits) {
      forEachLeaf(node, (leaf) => {
        for (let at: Leaf | undefined = leaf; at; at = at.layer.within) {
          at.isSecret = true;
        }
      });
    }
  }

  /** How far a diagnostic hides the value here, or `undefined` if it may show it. */
  sensitivity(): SensitivityLevel | undefined {
    if (this.#isMarked()) return "secret";
    const { value } = this.cursor;
    return sensitivityAt(this.path) ?? (value instanceof Leaf ? value.sensitivity : undefined);
  }

  isSecret(): boolean {
    return this.sensitivity() !== undefined;
  }

  text(): string | undefined {
    const leaf = this.cursor.value;
    if (!(leaf instanceof Leaf) || leaf.text === null || this.faultOf(leaf)) return undefined;
    return this.expansionOf(leaf)?.text ?? leaf.text;
  }

  faultOf(leaf: Leaf): Fault | undefined {
    return leaf.fault ?? this.expansionOf(leaf)?.fault;
  }

  /** Whether the value is secret by its type, its source, or what was substituted into it. */
  #isMarked(): boolean {
    for (const node of this.cursor.hits) {
      if (node instanceof Leaf && (node.isSecret || this.#expansions?.get(node)?.isSecret)) {
        return true;
      }
      for (let piece = node; piece.layer.within; piece = piece.layer.within) {
        if (this.#isPartOfSecret(piece.layer.within, piece.layer.isText)) return true;
      }
    }
    return false;
  }

  /** Whether the text that this value was split or parsed from is secret. */
  #isPartOfSecret(whole: Leaf, isSplit: boolean): boolean {
    let expansion: Expansion | undefined;
    for (let at: Input | undefined = this as Input; at && !expansion; at = at.parent) {
      expansion = (at as Place).#expansions?.get(whole);
    }
    // A URL that was cut at a comma can no longer be masked by its form.
    return whole.sensitivity !== undefined || expansion?.isSecret === true ||
      (isSplit && secretsIn(expansion?.text ?? whole.text!).length > 0);
  }

  protected expansionOf(leaf: Leaf): Expansion | undefined {
    const reading = this.reading;
    if (!reading.substitutes || !expands(leaf)) return undefined;
    let expansion = this.#expansions?.get(leaf);
    if (!expansion) {
      const name = leaf.name ?? formatPath(this.path);
      expansion = expand(reading.store, { leaf, hits: this.cursor.hits, name });
      (this.#expansions ??= new Map()).set(leaf, expansion);
      reading.isVolatile ||= expansion.isVolatile;
      for (const used of expansion.used) reading.referenced.add(used);
    }
    return expansion;
  }

  protected textOf(leaf: Leaf): string | Failed {
    const expansion = this.expansionOf(leaf);
    const fault = leaf.fault ?? expansion?.fault;
    return fault ? this.broken(fault, leaf) : expansion ? expansion.text : leaf.text!;
  }

  protected isText(leaf: Leaf): boolean {
    return leaf.layer.isText || this.#expansions?.get(leaf)?.isText === true;
  }

  protected broken(fault: Fault, node: Node): Failed {
    this.fault = { ...fault, node };
    return this.fail("ConversionError", fault.reason);
  }
}
