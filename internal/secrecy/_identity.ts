// What lets a test's deep comparison tell two secrets apart, though it cannot see their values.
import { isPlainObject } from "../objects.ts";

/** Two different values get the same number about once in this many times. It is a prime. */
const BUCKETS = 1_000_003;

/** Each hash that was asked for, numbered in turn. A diff that showed the hash could check a guess. */
const numbers = new Map<number, number>();

/** A replacer for `JSON.stringify`, for what that refuses, leaves out or writes in any order. */
function comparable(_name: string, value: unknown): unknown {
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Map || value instanceof Set) return [...value].map(textOf).sort();
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.keys(value).sort().map((name) => [name, value[name]]));
}

function textOf(value: unknown): string {
  try {
    return JSON.stringify(value, comparable) ?? "";
  } catch {
    return ""; // it holds itself
  }
}

/** A number that equal values share, and that tells nothing else of them. No value is kept. */
export function identityOf(value: unknown): number {
  let hash = 0;
  for (const char of textOf(value)) hash = (hash * 65_599 + char.codePointAt(0)!) % BUCKETS;
  if (!numbers.has(hash)) numbers.set(hash, numbers.size + 1);
  return numbers.get(hash)!;
}
