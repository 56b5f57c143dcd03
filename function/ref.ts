/** A cell that lets a function change a value that cannot be passed by reference. */
export interface Ref<T> {
  /** What the cell holds now. */
  value: T;
}

/** Puts `value` in a new cell. */
export function ref<T>(value: T): Ref<T> {
  return { value };
}
