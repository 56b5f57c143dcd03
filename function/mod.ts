/**
 * Functions that change their argument and return a result, such as taking an id and advancing the
 * counter, with ways to chain them, branch, run them once and run them in turn.
 *
 * ```ts
 * import { mutating, type Ref, ref } from "@keelson/kit/function";
 * import { assertEquals } from "@std/assert";
 *
 * const next = mutating((n: Ref<number>) => ++n.value, "next");
 * const counter = ref(5);
 * assertEquals(next.andThen((id) => `#${id}`).apply(counter), "#6");
 * assertEquals(counter.value, 6);
 * ```
 *
 * Start with {@linkcode mutating}. A function cannot change a number that it is given, so
 * {@linkcode ref} puts one in an object. The module needs no permission, and runs in browsers.
 *
 * Its page of the manual is `docs/function.md`.
 *
 * @module
 */
export type { MutatingFunction, MutatingLike } from "./callable.ts";
export { FunctionError, type FunctionErrorKind } from "./error.ts";
export { type Conditional, identity, type Mutating, mutating } from "./mutating.ts";
export { type Ref, ref } from "./ref.ts";
