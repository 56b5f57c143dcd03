// The two sides of a read, each of which names the other: a type, and a place in some data.
import type { Path, Segment } from "../../internal/paths.ts";
import { Refusal, refuse } from "../../internal/refusal.ts";
import {
  type Clues,
  type Hint,
  hintsAmong,
  levelOf,
  REDACTED,
  secretsIn,
  takesHints,
} from "../../internal/secrecy/mod.ts";
import type { Codec } from "../codecs/_codec.ts";
import type { Options } from "../options.ts";

/** What a read gives in place of a value, once it has recorded why. */
export const FAILED: unique symbol = Symbol("failed");
export type Failed = typeof FAILED;

export interface Problem {
  readonly kind:
    | "NoValue"
    | "TypeMismatch"
    | "ConversionError"
    | "ValidationError";
  readonly input: Input;
  /** Follows the value in the message. It never quotes data. */
  readonly reason: string;
  /** The read fails even if another library's validator would take the value. */
  readonly isFinal?: boolean;
  /** There is no value to convert, as with an unset reference. Such a problem is final too. */
  readonly isBroken?: boolean;
  /** The words of an exception or of another validator, which may quote anything in `seen`. */
  readonly foreign?: { readonly words: string; readonly seen: Input; readonly isThrown?: boolean };
  /** The type that refused to convert the value. */
  readonly typeName?: string;
  /** No field takes the key. Its kind is `NoValue`, so that its value is never quoted. */
  readonly isUnknownKey?: boolean;
}

/** What a problem may have beside its kind and its reason. */
export type Details = Pick<Problem, "foreign" | "typeName" | "isUnknownKey">;

export type Fields = ReadonlyMap<string, Blueprint>;

/** What a type expects to find: a scalar, a list or fields. It has no defaults, checks or transforms. */
export type Shape =
  | {
    readonly kind: "scalar";
    readonly codec: Codec;
    /** Whether another library's validator takes this blank text. */
    readonly takesBlank?: (text: string) => boolean;
  }
  | { readonly kind: "list" | "record"; readonly item: Blueprint }
  | {
    readonly kind: "object";
    readonly fields: Fields;
    readonly rest?: Blueprint | undefined;
  }
  /** With `branches`, it is whichever of those fits the data or, in a tuple, its index. */
  | {
    readonly kind: "any";
    readonly branches?: readonly Blueprint[];
    readonly isByIndex?: boolean;
  };

export const ANY: Shape = { kind: "any" };

export type Read<T> = (input: Input) => T | Failed;

/** The plain record that a type is made from. A method such as `optional` copies it with a change. */
export interface Parts<T> {
  readonly name: string;
  readonly shape: Shape;
  readonly read: Read<T>;
  /** `read` without the checks, for a default; absent once a transform has changed the type. */
  readonly readDefault?: Read<T> | undefined;
  readonly description?: string | undefined;
  readonly isSecret?: boolean;
  /** A type that it holds, at any depth, is secret. */
  readonly holdsSecrets?: boolean;
  /** What it gives is not what was written, so its default cannot be shown as a setting. */
  readonly isTransformed?: boolean;
  /** It, or a type that it holds, may give an object of the caller's own. */
  readonly holdsTransforms?: boolean;
  /** It is or holds a `t.path`, so its default depends on who reads it. */
  readonly holdsPaths?: boolean;
  /** `null` is a value for it, and not the lack of one. */
  readonly isNullable?: boolean;
  /** The JSON Schema keywords of `min` and `max`. */
  readonly bounds?: Readonly<Record<string, number>> | undefined;
  /** What stands in for a missing value. */
  readonly fallback?: { readonly value: unknown } | undefined;
  /** Gives the JSON Schema that another library has for this place. */
  readonly jsonSchema?: ((target?: string) => Readonly<Record<string, unknown>>) | undefined;
}

/**
 * A type as the code that reads sees it. Users see the same object as a `Type`, which has the methods
 * that make other types and none of these members but the first two.
 */
export interface Blueprint<T = unknown> {
  readonly name: string;
  readonly description: string | undefined;
  readonly shape: Shape;
  readonly read: Read<T>;
  readonly parts: Parts<T>;
}

/** The types that a union stands for, or else the type itself. */
export function branchesOf(type: Blueprint): readonly Blueprint[] {
  const { shape } = type;
  return shape.kind === "any" && shape.branches ? shape.branches.flatMap(branchesOf) : [type];
}

/** A read whose problems and used keys are not recorded until `keep` is called. */
export interface Trial {
  readonly value: unknown;
  readonly problems: readonly Problem[];
  /** How many keys it leaves unread. */
  readonly unread: number;
  /** It passes over what the top layer says, as `false` does below a variable that sets a field. */
  readonly missesTop: boolean;
  /** Makes it the read that counts. */
  keep(): void;
}

export type Entries = readonly (readonly [string, Input])[];

/** An object that is being read. */
export interface OpenObject {
  field(name: string): Input;
  /** The entries that no field names. */
  others(): Entries;
}

/**
 * A place in some data, as types see it. Plain data is one kind of input and a stack of
 * configuration layers is another, so lists, objects, defaults and checks are written once.
 */
export abstract class Input {
  /** It has been read as an entry of a record, so the data chose its name. */
  isEntry = false;
  #hints: Map<Segment, Hint> | undefined = undefined;

  constructor(
    /** Shared by every input of one read, so that it can report all of its problems. */
    readonly problems: Problem[],
    readonly parent: Input | undefined,
    readonly segment: Segment | undefined,
  ) {}

  get path(): Path {
    const above = this.parent?.path ?? [];
    return this.segment === undefined ? above : [...above, this.segment];
  }

  /** The path for a message. The names in a secret record may be the secret, as tokens are. */
  maskedPath(): Path {
    const path = [...this.path];
    for (let at = this as Input; at.parent; at = at.parent) {
      if (at.isEntry && at.parent.clues().isDeclared) path[at.path.length - 1] = REDACTED;
    }
    return path;
  }

  /** What a read of `shape` would find here. */
  abstract form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map";
  abstract scalar<T>(codec: Codec<T>): T | Failed;
  abstract items(item: Blueprint): Iterable<Input> | Failed;
  abstract entries(item: Blueprint): Entries | Failed;
  /** `hasRest` if the read also takes the entries that `fields` do not name. */
  abstract object(fields: Fields, hasRest: boolean): OpenObject | Failed;
  /** The data here, with no type to guide the read. */
  abstract raw(): unknown;
  abstract at(segment: Segment): Input;
  /** Makes everything here and below secret. */
  abstract conceal(): void;
  /** What this kind of input knows about the secrecy of the value here. Its names start with its key. */
  protected abstract ownClues(): Clues;
  /** The inputs directly below, as they were written. */
  abstract members(): readonly Input[];
  /** The scalar here as text, unmasked, or `undefined` if there is none. */
  abstract text(): string | undefined;

  /** All that decides whether a diagnostic may show the value here. */
  clues(): Clues {
    const { names = [this.path], isDeclared = false, isSealed = false } = this.ownClues();
    return { names, isDeclared, isSealed, hint: this.#hint() };
  }

  #hint(): Hint | undefined {
    const { parent, segment } = this;
    if (!parent) return undefined;
    if (segment === undefined || !takesHints(segment)) return parent.#hint();
    parent.#hints ??= hintsAmong(parent.members().map((one) => [one.segment!, one.text() ?? ""]));
    return parent.#hints.get(segment) ?? parent.#hint();
  }

  /** Whether the value here is secret as a whole. */
  isSecret(): boolean {
    return levelOf(this.text(), this.clues()) !== undefined;
  }

  /** Every secret text here and below. */
  secrets(): readonly string[] {
    const text = this.text();
    const own = text === undefined ? [] : secretsIn(text, this.clues());
    // Data can contain itself.
    return this.path.length > 128
      ? own
      : own.concat(this.members().flatMap((one) => one.secrets()));
  }

  /** Whether there is text here or below that has no type of its own, as a variable has none. */
  isUntyped(): boolean {
    return false;
  }

  /** Tries a read, which may be one of several. */
  trial(type: Blueprint): Trial {
    const { length } = this.problems;
    const value = type.read(this);
    const problems = this.problems.splice(length);
    return {
      value,
      problems,
      unread: 0,
      missesTop: false,
      keep: () => problems.forEach((one) => this.problems.push(one)),
    };
  }

  /** Whether this is a key of a configuration, where a section may be set one field at a time. */
  isSetting(): boolean {
    return false;
  }

  /** Whether this is a variable or a flag that was meant for this program. */
  isVariable(): boolean {
    return false;
  }

  /** Notes that no type has a use for the value here. */
  leaveUnread(): void {}

  /** `path` as an absolute one, where there are files at all. It may throw a `Refusal`. */
  resolvePath(path: string): string {
    return this.parent?.resolvePath(path) ?? path;
  }

  /** This place, less the values that a read of `shape` passes over, such as a blank variable. */
  as(_shape: Shape): Input {
    return this;
  }

  isAbsent(shape: Shape): boolean {
    const form = this.form(shape);
    return form === "missing" || form === "null";
  }

  fail(kind: Problem["kind"], reason: string, details?: Details): Failed {
    this.problems.push({ kind, input: this, reason, ...details });
    return FAILED;
  }

  /** Records a codec's refusal. */
  refused(error: unknown, typeName: string): Failed {
    if (!(error instanceof Refusal)) throw error;
    return this.fail("ConversionError", `${error.reason} (${typeName})`, { typeName });
  }
}

/** One text as the items of a list. */
export function splitText(text: string, options: Options): string[] {
  let items = [text];
  if (!options.split) return items;
  for (const delimiter of options.delimiters) {
    items = items.flatMap((item) => item.split(delimiter));
  }
  if (options.trimItems) items = items.map((item) => item.trim());
  if (options.emptyItems === "reject" && items.includes("")) refuse("has an empty item");
  return options.emptyItems === "skip" ? items.filter((item) => item !== "") : items;
}
