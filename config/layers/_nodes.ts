// What a layer is made of: leaves that keep their literal text and origin, in lists and sections.
import type { Codec } from "../../value/codecs/_codec.ts";
import { sensitivityAt } from "../../value/reading/_path.ts";
import { foldName, type SensitivityLevel } from "../../value/secrets/names.ts";
import type { ConfigErrorKind, Origin } from "../error.ts";
import type { Layer } from "./_layer.ts";

export type Node = Leaf | List | Section;

/** Why a value cannot be had. `reason` shows no secret. */
export interface Fault {
  readonly kind: ConfigErrorKind;
  readonly reason: string;
  /** In place of `reason`, if that would show a piece of a secret value. */
  readonly discreetReason?: string;
}

export class Leaf {
  /** A typed value that was written from code. Conversions start from it, and not from `text`. */
  value: unknown = undefined;
  /** The variable, flag or mounted file that it came from. */
  name: string | undefined = undefined;
  /** Never expanded. */
  isLiteral = false;
  isSecret = false;
  /** Stands for a removal: it hides what is below, and is no key itself. */
  isRemoved = false;
  fault: Fault | undefined = undefined;

  constructor(
    readonly layer: Layer,
    /** `null` is a key with no value. */
    public text: string | null,
    /** The format's own type for it. A plain YAML scalar has none until someone asks. */
    public codec: Codec | undefined,
    /** 0 if it is not known, or not known yet. */
    public line = 0,
  ) {}

  /** Its level at any key, by its mark or by its variable's name: `APP_KEY`, though not `key`. */
  get sensitivity(): SensitivityLevel | undefined {
    if (this.isSecret) return "secret";
    return this.name === undefined ? undefined : sensitivityAt([this.name]);
  }
}

export class List {
  /** Joins the list below, instead of replacing it. */
  appends: boolean;
  /** Made by repeating a flag, so a read of one value takes the last. */
  isRepeat = false;
  /** The type of the items of an empty list that was written from code. */
  codec: Codec | undefined = undefined;

  constructor(readonly layer: Layer, readonly items: Node[], public line = 0) {
    this.appends = layer.appendsLists;
  }
}

/** The parts of a dotted name, or `undefined` for a name that is not one. */
export function partsOf(name: string): string[] | undefined {
  if (!name.includes(".") || name.length > 1024) return undefined;
  const parts = name.split(".");
  return parts.includes("") ? undefined : parts;
}

export class Section {
  /** By name, as it was written. */
  readonly children: Map<string, Node> = new Map();
  /** The value of a key that also has keys below it. */
  own: Leaf | List | undefined = undefined;
  /** Hides all that lower layers have here. */
  replaces = false;
  /** Its names were all written as indexes. */
  isIndexed = false;
  /** For dotted names: under each first part, a section that holds the remainders. */
  dotted: Map<string, Section> | undefined = undefined;
  #spellings: Map<string, string[]> | undefined = undefined;

  constructor(
    readonly layer: Layer,
    public line = 0,
    /** Made by splitting a key. It adds to a value or a list below, and does not replace it. */
    readonly isImplied = false,
  ) {}

  set(name: string, node: Node): void {
    this.children.set(name, node);
    const head = partsOf(name)?.[0];
    if (this.#spellings) this.#index(head ?? name);
    if (head === undefined) return;
    this.layer.hasDottedNames = true;
    this.dotted ??= new Map();
    if (!this.dotted.has(head)) this.dotted.set(head, new Section(this.layer, 0, true));
    this.dotted.get(head)!.set(name.slice(head.length + 1), node);
  }

  delete(name: string): void {
    this.children.delete(name);
    this.#spellings = undefined;
    const head = partsOf(name)?.[0];
    const rest = head === undefined ? undefined : this.dotted!.get(head)!;
    rest?.delete(name.slice(head!.length + 1));
    if (rest?.children.size === 0) this.dotted!.delete(head!);
  }

  /** The names, and first parts of dotted names, that fold to `folded`. */
  spellings(folded: string): readonly string[] {
    if (!this.#spellings) {
      this.#spellings = new Map();
      for (const name of this.children.keys()) {
        this.#index(partsOf(name)?.[0] ?? name);
      }
    }
    return this.#spellings.get(folded) ?? [];
  }

  #index(name: string): void {
    const folded = foldName(name);
    const names = this.#spellings!.get(folded);
    if (!names) this.#spellings!.set(folded, [name]);
    else if (!names.includes(name)) names.push(name);
  }
}

/** Calls `visit` for every leaf at or below `node`, with the way to it. */
export function forEachLeaf(
  node: Node,
  visit: (leaf: Leaf, path: readonly (string | number)[]) => void,
  path: (string | number)[] = [],
): void {
  if (node instanceof Leaf) return visit(node, path);
  if (node instanceof Section && node.own) forEachLeaf(node.own, visit, path);
  for (const [step, child] of node instanceof List ? node.items.entries() : node.children) {
    path.push(step);
    forEachLeaf(child, visit, path);
    path.pop();
  }
}

export function originOf(node: Node): Origin {
  const { layer } = node;
  if (layer.within) return originOf(layer.within);
  layer.locate();
  if (node.line > 0) return { source: layer.name, line: node.line };
  if (node instanceof Leaf) return { source: node.name ?? layer.name };
  const [first] = node instanceof List ? node.items : node.children.values();
  return first ? originOf(first) : { source: layer.name };
}
