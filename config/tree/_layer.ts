// A layer, and what it is made of: leaves that keep their text and origin, in lists and sections.
import { foldName, partsOf } from "../../internal/paths.ts";
import type { Codec } from "../../value/siblings.ts";
import { type ConfigError, type ConfigErrorKind, loadError } from "../error.ts";
import type { Limits } from "../options.ts";
import { type KindRules, KINDS, type LayerKind } from "./_kinds.ts";
import { Meter } from "./_meter.ts";
import type { Named, VariableOptions, Variables } from "./_variables.ts";

/** What a source's options add to the rules of its kind. */
export interface LayerOptions extends VariableOptions {
  readonly substitute?: boolean | undefined;
  readonly lists?: "replace" | "append" | undefined;
  readonly skipUnset?: boolean | undefined;
  /** The file that it was read from, where relative paths in it start. */
  readonly file?: string | undefined;
  /** It is the environment of this process, and no record that stands in for it. */
  readonly isProcess?: boolean | undefined;
  /** The options that a `.env` file took from an `envSource`. Unset until it is listed with one. */
  readonly borrowed?: readonly string[] | undefined;
  /** The variables of an environment that are another reader's copies of `.env` lines. */
  readonly copies?: readonly string[] | undefined;
  /** Its variables are named values as flags are, and the rules in `variables/` pass them by. */
  readonly isPlain?: boolean | undefined;
}

/** What a source leaves to be done by the read that needs it. */
export interface LayerHooks {
  /** Gives any variable of an environment as it is now, whatever its prefix; `null` if it may not. */
  readVariable?(name: string): string | undefined | null;
  /** Gives the text of a file that a variable names. */
  readFile?(path: string): string | Fault;
  /** Gives the plain text of an encrypted value that a reference has brought in. */
  decrypt?(text: string): string | Fault;
  /** For a writer of `.env` files: hears of each entry, and where its value stands, quotes included. */
  onEntry?(leaf: Leaf, start: number, end: number): void;
}

export type Variable = Named<Node>;

/** What one source gave. Once it is in a stack, only lines are ever filled in. */
export class Layer {
  readonly rules: KindRules;
  readonly substitutes: boolean;
  readonly meter: Meter;
  root: Section;
  /** Values whose keys depend on what other layers, the schema or the read name. */
  variables: Variables<Node> | undefined = undefined;
  /** The variables of a `.env` file by name, whatever their prefix, for substitution. */
  scope: Map<string, Leaf> | undefined = undefined;
  /** The leaf whose text this layer was parsed or split from. */
  within: Leaf | undefined = undefined;
  /** That text, unless it is a JSON object. A secret in it may have been cut into pieces. */
  cutText: string | undefined = undefined;
  hasDottedNames = false;
  hasIndexes = false;
  readonly hooks: LayerHooks = {};
  /** Fills in the lines, for a format whose parser gives none. */
  findLines: (() => void) | undefined = undefined;

  constructor(
    readonly name: string,
    readonly kind: LayerKind,
    readonly limits: Limits,
    public options: LayerOptions = {},
  ) {
    this.rules = KINDS[kind];
    this.substitutes = options.substitute ?? this.rules.substitutes;
    this.meter = new Meter(name, limits);
    // A program may write as much as it likes.
    if (kind === "code") this.meter.stop();
    this.root = new Section(this);
  }

  /** Other programs' variables are among its own, with no prefix to tell them apart. */
  get isUnprefixed(): boolean {
    return this.rules.isShared && !this.options.prefix;
  }

  /** It is an environment, or a `.env` file, which counts as a part of one. */
  get isEnvironment(): boolean {
    return this.rules.isShared && !this.options.isPlain;
  }

  locate(): void {
    const { findLines } = this;
    this.findLines = undefined;
    findLines?.();
  }

  error(cause: string, line = 0, kind: ConfigErrorKind = "ParseError"): ConfigError {
    return loadError(kind, line > 0 ? { source: this.name, line } : { source: this.name }, cause);
  }
}

export type Node = Leaf | List | Section;

/** Why a value cannot be had. `reason` shows no secret. */
export interface Fault {
  readonly kind: ConfigErrorKind;
  readonly reason: string;
  /** In place of `reason`, if that would show a piece of a secret value. */
  readonly discreetReason?: string;
  /** What Deno's `--allow-env` must list. */
  readonly grant?: string;
}

export class Leaf {
  /** A typed value that was written from code. Conversions start from it, and not from `text`. */
  value: unknown = undefined;
  /** The variable, flag or mounted file that it came from. */
  name: string | undefined = undefined;
  /** Never expanded. */
  isLiteral = false;
  /** Its source says that it is secret. */
  isSecret = false;
  /** Stands for a removal: it hides what is below, and is no key itself. */
  isRemoved = false;
  /** Nothing was written after its key or its flag, so its `null` or its `true` is only implied. */
  isBare = false;
  /** Its text is the path of the file that has the value. */
  isPointer = false;
  /** Its line of a `.env` file has a `#` in the value, and no quotes. */
  hasBareHash = false;
  /** The system set this variable, as it sets `PATH`. */
  isSystem = false;
  /** For a `.env` value with a `$`: the text to expand, in which `\$` and `\\` are escapes. */
  template: string | undefined = undefined;
  fault: Fault | undefined = undefined;
  /** What an earlier line of its `.env` file gave the same variable, if it may refer to that. */
  earlier: Leaf | undefined = undefined;

  constructor(
    readonly layer: Layer,
    /** `null` is a key with no value. */
    public text: string | null,
    /** The format's own type for it. A plain YAML scalar has none until someone asks. */
    public codec: Codec | undefined,
    /** 0 if it is not known, or not known yet. */
    public line = 0,
  ) {}

  /** A copy that differs in `changes`. */
  with(changes: Partial<Leaf>): Leaf {
    return Object.assign(new Leaf(this.layer, null, undefined), this, changes);
  }
}

export class List {
  /** Joins the list below, instead of replacing it. */
  appends: boolean;
  /** The indexes that it removes from that list first, one after the other. */
  drops: number[] | undefined = undefined;
  /** Made by repeating a flag, so a read of one value takes the last. */
  isRepeat = false;
  /** The type of the items of an empty list that was written from code. */
  codec: Codec | undefined = undefined;

  constructor(readonly layer: Layer, readonly items: Node[], public line = 0) {
    this.appends = layer.options.lists === "append";
  }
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

  /** A section of `layer` that merges as this one does, with nothing in it yet. */
  emptyCopy(layer: Layer): Section {
    const { line, isImplied, isIndexed, replaces } = this;
    return Object.assign(new Section(layer, line, isImplied), { isIndexed, replaces });
  }

  set(name: string, node: Node): void {
    this.children.set(name, node);
    this.layer.meter.noteName(name);
    const head = partsOf(name)?.[0];
    if (this.#spellings) this.#index(head ?? name);
    if (head === undefined) return;
    this.layer.hasDottedNames = true;
    this.dotted ??= new Map();
    if (!this.dotted.has(head)) {
      this.layer.meter.countExtras(2, node.line);
      this.dotted.set(head, new Section(this.layer, 0, true));
    }
    this.dotted.get(head)!.set(name.slice(head.length + 1), node);
  }

  delete(name: string): void {
    if (!this.children.delete(name)) return;
    this.#spellings = undefined;
    const head = partsOf(name)?.[0];
    if (head === undefined) return;
    const rest = this.dotted!.get(head)!;
    rest.delete(name.slice(head.length + 1));
    if (rest.children.size === 0) this.dotted!.delete(head);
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
