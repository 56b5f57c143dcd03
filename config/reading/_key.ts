// A key during a read, and what a read needs to find its value.
import type { Path, Segment } from "../../internal/paths.ts";
import type { Blueprint } from "../../value/siblings.ts";
import { Cursor } from "../tree/_cursor.ts";
import type { Stack } from "../layers/_stack.ts";
import type { OptionSets } from "../layers/_store.ts";
import type { Fault, Leaf } from "../tree/_layer.ts";
import type { Opener } from "../layers/_open.ts";

/** One key of a view. It never changes: a step down, or past a value, gives another. */
export interface Key {
  readonly parent: Key | undefined;
  /** The step from its parent. There is none at the top, or if it is its parent with other values. */
  readonly name: Segment | undefined;
  readonly cursor: Cursor;
  /** What the schema has here, if anything. */
  readonly type: Blueprint | undefined;
  /** The first value that was passed over, as a blank variable is. */
  readonly passedOver?: Leaf;
}

/** `key` and the keys above it. */
export function lineOf(key: Key): Key[] {
  const keys: Key[] = [];
  for (let at: Key | undefined = key; at; at = at.parent) keys.push(at);
  return keys;
}

/** It is worked out when needed, as most keys of a read are never named. */
export function pathOf(key: Key): Path {
  const path: Segment[] = [];
  for (const { name } of lineOf(key)) if (name !== undefined) path.push(name);
  return path.reverse();
}

/** A key that stands in no view, with `leaf` as its only value. */
export function keyOfPath(path: Path, leaf?: Leaf): Key {
  const top: Key = { parent: undefined, name: undefined, cursor: new Cursor([]), type: undefined };
  const key = path.reduce<Key>((parent, name) => ({ ...top, parent, name }), top);
  return leaf ? { ...key, cursor: new Cursor([leaf]) } : key;
}

/** Why references cannot be expanded. */
export interface TextFault extends Fault {
  /** A name in the value itself is not set. */
  readonly isUnset?: boolean;
  /** The value that its references have come back to. */
  readonly circle?: Leaf | undefined;
}

/** What a leaf reads as, once its references are expanded. */
export interface Text {
  readonly text: string;
  /** It reads as a variable does, since it is one, or is just a reference to one. */
  readonly isUntyped: boolean;
  readonly fault?: TextFault | undefined;
  /** If the leaf is just one reference: the value at which that ends. */
  readonly source?: Leaf | undefined;
  /** If it is the fallback of `${NAME:text}`, and `NAME` is blank: that variable. */
  readonly blank?: Leaf | undefined;
}

/** How one read sees the values that it meets. */
export interface Texts {
  readonly options: OptionSets;
  readonly opener: Opener;
  readonly stack: Stack;
  /** `leaf` is a value of `key`, and is not `null`. */
  textOf(leaf: Leaf, key: Key): Text;
}
