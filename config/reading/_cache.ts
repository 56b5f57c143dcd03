// What makes a repeated read cost about one Map lookup.
import { copy, isPlainObject, tagOf } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { Decimal } from "../../value/mod.ts";
import { TypeImpl } from "../../value/siblings.ts";
import type { Stack } from "../layers/_stack.ts";

export const MISS: unique symbol = Symbol("miss");

/** Bounds for a caller who makes a new type, or asks for a new key, at every read. */
const MAX_TYPES_PER_KEY = 4;
const MAX_KEYS = 200_000;

interface Entry {
  readonly type: unknown;
  readonly value: unknown;
  /** The value can be changed, so each caller gets a copy. */
  readonly isCopied: boolean;
  /** How many entries there are from this one on. Each is for another type at the same key. */
  readonly count: number;
  readonly next: Entry | undefined;
}

function isImmutable(value: unknown): boolean {
  if (value instanceof Secret) return isImmutable(value.reveal());
  return Object(value) !== value || value instanceof Decimal ||
    tagOf(value)?.startsWith("Temporal.") === true;
}

function canBeCopied(value: unknown, depth = 0): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return isImmutable(value) || value?.constructor === URL;
  }
  return depth < 16 && Object.values(value).every((item) => canBeCopied(item, depth + 1));
}

export class Cache {
  readonly #entries = new Map<string, Entry>();
  /** Every write makes a new stack, so this tells when the entries are stale. */
  #stack: Stack | undefined = undefined;

  get(stack: Stack, key: string, type: unknown): unknown {
    if (stack !== this.#stack) {
      this.#entries.clear();
      this.#stack = stack;
    }
    for (let entry = this.#entries.get(key); entry !== undefined; entry = entry.next) {
      if (entry.type === type) return entry.isCopied ? copy(entry.value) : entry.value;
    }
    return MISS;
  }

  set(key: string, type: unknown, value: unknown): void {
    // A plain object of types can be changed between reads.
    const isFixed = type instanceof TypeImpl || "~standard" in (type as object);
    if (!isFixed || !canBeCopied(value)) return;
    if (this.#entries.size >= MAX_KEYS) this.#entries.clear();
    const first = this.#entries.get(key);
    const next = first && first.count < MAX_TYPES_PER_KEY ? first : undefined;
    const count = (next?.count ?? 0) + 1;
    this.#entries.set(key, {
      type,
      value: copy(value),
      isCopied: !isImmutable(value),
      count,
      next,
    });
  }
}
