// One key during a read: its text with references expanded, and the clues to its secrecy.
import { foldName, formatPath, type Path, type Segment, wordsOf } from "../../internal/paths.ts";
import { type Clues, levelOf, secretsIn, showPath } from "../../internal/secrecy/mod.ts";
import {
  type Blueprint,
  branchesOf,
  FAILED,
  type Failed,
  Input,
  type Problem,
} from "../../value/siblings.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { type Fault, Leaf, type Node } from "../tree/_layer.ts";
import { namesOf } from "../tree/_nodes.ts";
import type { Reading } from "./_reading.ts";
import { absolutePath, expand, expands, type Expansion, type Used } from "./_substitute.ts";
import { mistakeInText } from "./_suspects.ts";

export abstract class KeyText extends Input {
  /** Moves down past blanks, once a read has said what it wants. */
  cursor: Cursor;
  /** Why the value could not be had at all, and the node at fault. */
  fault: (Fault & { readonly node: Node }) | undefined = undefined;
  protected readonly reading: Reading;
  #expansions: Map<Leaf, Expansion> | undefined = undefined;
  /** The value here, if it has been split or parsed into the values below. */
  protected opened: { readonly leaf: Leaf; readonly text: string } | undefined = undefined;

  constructor(reading: Reading, cursor: Cursor, parent?: Input, segment?: Segment) {
    super(reading.problems, parent, segment);
    this.reading = reading;
    this.cursor = cursor;
  }

  override fail(kind: Problem["kind"], reason: string, foreign?: Problem["foreign"]): Failed {
    this.reading.countProblem(this.path, this.cursor.live[0]);
    return super.fail(kind, reason, foreign);
  }

  override isBroken(): boolean {
    return this.fault !== undefined;
  }

  override isUntyped(): boolean {
    const { live, value } = this.cursor;
    return live.some(({ layer }) => layer.rules.isText) ||
      (value instanceof Leaf && value.text !== null && this.expansionOf(value)?.isText === true);
  }

  override isVariable(): boolean {
    const layer = this.cursor.value?.layer;
    return layer?.variables !== undefined && !layer.isAmbient;
  }

  override leaveUnread(): void {
    this.reading.notes.push({ about: "unread", path: this.path, cursor: this.cursor });
  }

  override excuse(branches: readonly Blueprint[]): void {
    const names = branches.flatMap(branchesOf)
      .flatMap(({ shape }) =>
        shape.kind === "object" ? [...shape.fields.keys()].map(foldName) : []
      );
    const union = { names: new Set(names), top: this.cursor.live[0]?.layer };
    this.reading.unions.set(formatPath(this.path), union);
  }

  override warn(message: string): void {
    // A key that is missing has no origin, but its section has.
    const { cursor } = this.cursor.exists ? this : this.parent as KeyText;
    this.reading.notes.push({ about: "mistake", path: this.path, cursor, message });
  }

  override resolvePath(path: string): string {
    const { value } = this.cursor;
    const leaf = value instanceof Leaf && value.text !== null ? value : undefined;
    // A value that is one reference was set where that leads.
    const used = leaf && /^\$\{[^{}]*\}$/.test(leaf.text!) && this.expansionOf(leaf)?.used[0];
    return absolutePath(path, used && !used.isFallback ? used.leaf : leaf);
  }

  conceal(): void {
    this.reading.store.secretKeys.add(this.path);
  }

  /** The key at `path` as it is stored, with no reference expanded. */
  protected abstract storedAt(path: Path): Input;

  /** The clues that the key and its own values give. What holds for a key holds below it too. */
  keyClues(): Clues {
    const { value } = this.cursor;
    const own = value instanceof Leaf ? value : undefined;
    const { secretKeys } = this.reading.store;
    let isDeclared = secretKeys.has(this.path, this.text() ?? own?.text ?? "");
    // Where no layer names a variable's key any more, its words may have run into one name.
    if (own?.name) isDeclared ||= secretKeys.has(wordsOf(this.path.join(".")), "");
    const names = [this.path];
    for (let at: KeyText | undefined = this as KeyText; at; at = at.parent as KeyText) {
      const { cursor: { leaves }, opened } = at;
      for (const node of opened ? [opened.leaf, ...leaves] : leaves) {
        isDeclared ||= node.isSecret;
        names.push(...namesOf(node));
      }
      // A URL that was cut at a comma can no longer be masked by its form.
      if (opened && at !== this) isDeclared ||= secretsIn(opened.text).length > 0;
    }
    return { names, isDeclared, isSealed: own?.isSecret === true && own.isLiteral };
  }

  /** The references, here and above, that brought in a secret. */
  secretsUsed(): Used[] {
    this.text();
    const own = [...this.#expansions?.values() ?? []].flatMap((expansion) =>
      expansion.used.filter(({ path, leaf, text, isDecrypted }) => {
        if (isDecrypted) return true;
        const clues = this.storedAt(path).clues();
        const names = [...clues.names!, ...leaf ? namesOf(leaf) : []];
        const isDeclared = clues.isDeclared || leaf?.isSecret === true;
        if (levelOf(text, { ...clues, names, isDeclared })) return true;
        // The text around it can keep a secret's form from being seen.
        return secretsIn(text ?? "").some((one) => !secretsIn(expansion.text).includes(one));
      })
    );
    return own.concat((this.parent as KeyText | undefined)?.secretsUsed() ?? []);
  }

  protected ownClues(): Clues {
    const clues = this.keyClues();
    return this.secretsUsed().length > 0 ? { ...clues, isDeclared: true } : clues;
  }

  text(): string | undefined {
    const leaf = this.cursor.value;
    if (!(leaf instanceof Leaf) || leaf.text === null || this.faultOf(leaf)) return undefined;
    return this.expansionOf(leaf)?.text ?? leaf.text;
  }

  faultOf(leaf: Leaf): Fault | undefined {
    return leaf.fault ?? this.expansionOf(leaf)?.fault;
  }

  expansionOf(leaf: Leaf): Expansion | undefined {
    const reading = this.reading;
    if (!expands(leaf, reading.substitutes)) return undefined;
    let expansion = this.#expansions?.get(leaf);
    if (!expansion) {
      const name = leaf.name ?? showPath(this.path);
      expansion = expand(reading.store, { leaf, hits: this.cursor.hits, name });
      reading.countExpanded(expansion.text, this.path, leaf);
      (this.#expansions ??= new Map()).set(leaf, expansion);
      reading.isVolatile ||= expansion.isVolatile;
      for (const used of expansion.used) if (used.leaf) reading.referenced.add(used.leaf);
    }
    return expansion;
  }

  protected textOf(leaf: Leaf): string | Failed {
    const expansion = this.expansionOf(leaf);
    const fault = leaf.fault ?? expansion?.fault;
    if (fault) return this.broken(fault, leaf);
    const text = expansion ? expansion.text : leaf.text!;
    const mistake = mistakeInText(leaf, text);
    if (mistake) this.warn(mistake);
    return text;
  }

  /** Whether `text` may be split or parsed. If not, that is the problem of this key. */
  protected mayOpen(leaf: Leaf, text: string): boolean {
    this.opened = { leaf, text };
    const fault = this.reading.countOpened(leaf, text);
    return !fault || this.broken(fault, leaf) !== FAILED;
  }

  protected isText(leaf: Leaf): boolean {
    return leaf.layer.rules.isText || this.#expansions?.get(leaf)?.isText === true;
  }

  protected broken(fault: Fault, node: Node): Failed {
    this.fault = { ...fault, node };
    return this.fail("ConversionError", fault.reason);
  }
}
