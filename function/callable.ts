/** Anything that changes a target and returns a result. */
export interface MutatingFunction<T, R> {
  /** Changes `target` and returns the result. */
  apply(target: T): R;
}

/** What is accepted wherever a {@linkcode MutatingFunction} is: one of those, or a plain closure. */
export type MutatingLike<T, R> =
  | ((target: T) => R)
  // Without the second part, a closure of the wrong type would pass by way of its own `apply`.
  | (MutatingFunction<T, R> & { readonly [Symbol.hasInstance]?: undefined });

/** `source` as a closure. `action` names the caller in the error for anything else. */
export function toClosure<T, R>(source: MutatingLike<T, R>, action: string): (target: T) => R {
  // Every closure has an unrelated `apply`, so this test has to come first.
  if (typeof source === "function") return source;
  if (typeof source?.apply === "function") return (target) => source.apply(target);
  const hint = typeof source === "object" && source !== null && "orElse" in source
    ? "the result of when() needs its orElse() first"
    : "expected a function, or an object with an apply() method";
  throw new TypeError(`Cannot call ${action}(): ${hint}`);
}
