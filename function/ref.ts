/** A cell that lets a function change a value that cannot be passed by reference. */
export interface Ref<T> {
  /** What the cell holds now. */
  value: T;
}

/**
 * Puts `value` in a new cell.
 *
 * @example Let a function change a number
 * ```ts
 * import { mutating, type Ref, ref } from "@keelson/kit/function";
 * import { assertEquals } from "@std/assert";
 *
 * const counter = ref(0);
 * mutating((n: Ref<number>) => ++n.value).apply(counter);
 * assertEquals(counter.value, 1);
 * ```
 */
export function ref<T>(value: T): Ref<T> {
  return { value };
}
