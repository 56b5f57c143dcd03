import { type Codec, Refusal, refuse } from "../codecs/_codec.ts";
import type { Options } from "../options.ts";
import type { Descriptor, Fields, Shape } from "../types/_descriptor.ts";
import type { Path, Segment } from "./_path.ts";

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
  /** The words of a `transform` or of another validator, which may quote anything in `seen`. */
  readonly foreign?: { readonly words: string; readonly seen: Input };
}

export type Entries = readonly (readonly [string, Input])[];

/**
 * A place in some data, as types see it. Plain data is one kind of input and a stack of
 * configuration layers is another, so lists, objects, defaults and checks are written once.
 */
export abstract class Input {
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

  /** What a read of `shape` would find here. */
  abstract form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map";
  abstract scalar<T>(codec: Codec<T>): T | Failed;
  abstract items(item: Descriptor): readonly Input[] | Failed;
  abstract entries(item: Descriptor): Entries | Failed;
  /** Prepares a read of `fields`, and tells whether one can follow. `hasRest` if `others` will. */
  abstract enter(fields: Fields, hasRest: boolean): boolean;
  abstract field(name: string, fields: Fields): Input;
  /** A short cut for `field(name).scalar(codec)`, or `undefined` if the long way is needed. */
  abstract plainField(name: string, codec: Codec): unknown;
  /** The entries that `fields` left. */
  abstract others(fields: Fields): Entries;
  /** The data here, with no type to guide the read. */
  abstract raw(): unknown;
  abstract at(segment: Segment): Input;
  /** Makes everything here and below secret. */
  abstract conceal(): void;
  /** Whether the value here is secret as a whole. */
  abstract isSecret(): boolean;
  /** Every secret text here and below. */
  abstract secrets(): readonly string[];
  /** The scalar here as text, unmasked, or `undefined` if there is none. */
  abstract text(): string | undefined;

  /** Whether the value here could not even be had, so that no validator may overrule the problem. */
  isBroken(): boolean {
    return false;
  }

  isAbsent(shape: Shape): boolean {
    const form = this.form(shape);
    return form === "missing" || form === "null";
  }

  fail(kind: Problem["kind"], reason: string, foreign?: Problem["foreign"]): Failed {
    this.problems.push({ kind, input: this, reason, ...(foreign && { foreign }) });
    return FAILED;
  }

  /** Records a codec's refusal. */
  refused(error: unknown, typeName: string): Failed {
    if (!(error instanceof Refusal)) throw error;
    return this.fail("ConversionError", `${error.reason} (${typeName})`);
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
