import { inTurn } from "./_queue.ts";
import { type MutatingFunction, type MutatingLike, toClosure } from "./callable.ts";
import { FunctionError } from "./error.ts";

// Closures have overloads of their own, or their unrelated `apply` would make every result `unknown`.

/** A {@linkcode MutatingFunction} that composes. Each method leaves the original as it was. */
export interface Mutating<T, R> extends MutatingFunction<T, R> {
  /** The name that it was given, which the functions made from it keep. */
  readonly name: string | undefined;
  /**
   * Passes the result, not the target, on to `next`. A promise is passed as it is.
   *
   * @example Take an id, and format it
   * ```ts
   * import { mutating } from "@keelson/kit/function";
   * import { assertEquals } from "@std/assert";
   *
   * const nextId = mutating((ids: { last: number }) => ++ids.last).andThen((id) => `order-${id}`);
   * assertEquals(nextId.apply({ last: 41 }), "order-42");
   * ```
   *
   * @throws {TypeError} If `next` is neither a function nor an object with `apply`.
   */
  andThen<S>(next: (result: R) => S): Mutating<T, S>;
  /**
   * The same, for a {@linkcode MutatingFunction}.
   *
   * @throws {TypeError} If `next` is neither a function nor an object with `apply`.
   */
  andThen<S>(next: MutatingLike<R, S>): Mutating<T, S>;
  /**
   * Runs this function only if `predicate` holds for the target. Needs an `orElse`.
   *
   * @example Sell only what is in stock
   * ```ts
   * import { mutating } from "@keelson/kit/function";
   * import { assertEquals } from "@std/assert";
   *
   * const sell = mutating((item: { stock: number }) => `${--item.stock} left`)
   *   .when((item) => item.stock > 0)
   *   .orElse(() => "sold out");
   * const item = { stock: 1 };
   * assertEquals([sell.apply(item), sell.apply(item)], ["0 left", "sold out"]);
   * ```
   *
   * @throws {TypeError} If `predicate` is neither a function nor an object with `apply`. The
   * finished function throws one if the predicate returns a promise.
   */
  when(predicate: MutatingLike<T, boolean>): Conditional<T, R>;
  /**
   * A function whose second call throws a {@linkcode FunctionError} of kind `AlreadyCalled`, even
   * if the first one threw.
   *
   * @example Redeem a voucher once
   * ```ts
   * import { FunctionError, mutating } from "@keelson/kit/function";
   * import { assertEquals, assertThrows } from "@std/assert";
   *
   * const redeem = mutating((cart: { total: number }) => cart.total -= 10).once();
   * const cart = { total: 50 };
   * assertEquals(redeem.apply(cart), 40);
   * assertThrows(() => redeem.apply(cart), FunctionError);
   * ```
   */
  once(): Mutating<T, R>;
  /**
   * An asynchronous function whose calls on one target run in turn, never interleaved with each
   * other or with any other exclusive function's. A rejected call does not block the next.
   *
   * @example No update is lost
   * ```ts
   * import { mutating } from "@keelson/kit/function";
   * import { assertEquals } from "@std/assert";
   *
   * const deposit = mutating(async (account: { balance: number }) => {
   *   const before = account.balance;
   *   await new Promise((resolve) => setTimeout(resolve, 1));
   *   return account.balance = before + 10;
   * }).exclusive();
   *
   * const account = { balance: 0 };
   * assertEquals(await Promise.all([deposit.apply(account), deposit.apply(account)]), [10, 20]);
   * ```
   */
  exclusive(): Mutating<T, Promise<Awaited<R>>>;
  /**
   * A plain closure, for `map` and the like. It passes on its first argument only.
   *
   * @example Take a job from each queue
   * ```ts
   * import { mutating } from "@keelson/kit/function";
   * import { assertEquals } from "@std/assert";
   *
   * const take = mutating((queue: string[]) => queue.shift());
   * assertEquals([["a", "b"], ["c"]].map(take.toFn()), ["a", "c"]);
   * ```
   */
  toFn(): (target: T) => R;
  /** `MutatingFunction(name)`, or `MutatingFunction` if it has no name. */
  toString(): string;
}

/** One branch of a choice. It cannot be applied until it has the other. */
export interface Conditional<T, R> {
  /**
   * Completes the choice: `otherwise` runs when the predicate does not hold.
   *
   * @throws {TypeError} If `otherwise` is neither a function nor an object with `apply`.
   */
  orElse<S>(otherwise: (target: T) => S): Mutating<T, R | S>;
  /**
   * The same, for a {@linkcode MutatingFunction}.
   *
   * @throws {TypeError} If `otherwise` is neither a function nor an object with `apply`.
   */
  orElse<S>(otherwise: MutatingLike<T, S>): Mutating<T, R | S>;
}

/**
 * `holding` says that the caller has the target's turn already, so that a function composed of
 * exclusive ones does not wait for itself.
 */
type Run<T, R> = (target: T, holding: boolean) => R;

class Wrapper<T, R> implements Mutating<T, R> {
  readonly #run: Run<T, R>;
  readonly name: string | undefined;

  constructor(run: Run<T, R>, name: string | undefined) {
    this.#run = run;
    this.name = name;
    Object.freeze(this);
  }

  static runOf<T, R>(source: MutatingLike<T, R>, action: string): Run<T, R> {
    if (source instanceof Wrapper) return source.#run;
    const closure = toClosure(source, action);
    return (target) => closure(target);
  }

  apply(target: T): R {
    return this.#run(target, false);
  }

  andThen<S>(next: MutatingLike<R, S>): Mutating<T, S> {
    const after = Wrapper.runOf(next, "andThen");
    return this.#derive((target, holding) => {
      const result = this.#run(target, holding);
      return after(result, holding && Object.is(result, target));
    });
  }

  when(predicate: MutatingLike<T, boolean>): Conditional<T, R> {
    const test = toClosure(predicate, "when");
    return {
      orElse: <S>(otherwise: MutatingLike<T, S>) => {
        const other = Wrapper.runOf(otherwise, "orElse");
        return this.#derive((target, holding) =>
          holds(test(target)) ? this.#run(target, holding) : other(target, holding)
        );
      },
    };
  }

  once(): Mutating<T, R> {
    let called = false;
    return this.#derive((target, holding) => {
      if (called) {
        throw new FunctionError("AlreadyCalled", `Cannot apply ${this}: it was already called`);
      }
      called = true;
      return this.#run(target, holding);
    });
  }

  exclusive(): Mutating<T, Promise<Awaited<R>>> {
    return this.#derive((target, holding) => {
      const task = async (): Promise<Awaited<R>> => await this.#run(target, true);
      // The lock belongs to the target, so all functions wait in one queue for it.
      return holding ? task() : inTurn(target, task);
    });
  }

  toFn(): (target: T) => R {
    return (target) => this.apply(target);
  }

  toString(): string {
    return this.name === undefined ? "MutatingFunction" : `MutatingFunction(${this.name})`;
  }

  #derive<S>(run: Run<T, S>): Mutating<T, S> {
    return new Wrapper(run, this.name);
  }
}

/** A promise is always truthy, so an async predicate would silently pick the first branch. */
function holds(answer: unknown): boolean {
  if (answer instanceof Promise) {
    throw new TypeError("Cannot choose a branch: the predicate of when() returned a promise");
  }
  return Boolean(answer);
}

/**
 * Wraps a closure, so that it composes.
 *
 * @example Take a job from a queue
 * ```ts
 * import { mutating } from "@keelson/kit/function";
 * import { assertEquals } from "@std/assert";
 *
 * const take = mutating((queue: string[]) => queue.shift(), "take");
 * const queue = ["a", "b"];
 * assertEquals(take.andThen((job) => job?.toUpperCase()).apply(queue), "A");
 * assertEquals(queue, ["b"]);
 * ```
 *
 * @throws {TypeError} If `source` is neither a function nor an object with `apply`, or `name` is no
 * string.
 */
export function mutating<T, R>(source: (target: T) => R, name?: string): Mutating<T, R>;
/**
 * Wraps any object with an `apply` method, so that it composes.
 *
 * @throws {TypeError} If `source` is neither a function nor an object with `apply`, or `name` is no
 * string.
 */
export function mutating<T, R>(source: MutatingLike<T, R>, name?: string): Mutating<T, R>;
export function mutating<T, R>(source: MutatingLike<T, R>, name?: string): Mutating<T, R> {
  if (name !== undefined && typeof name !== "string") {
    throw new TypeError("Cannot call mutating(): the name must be a string");
  }
  const inherited = source instanceof Wrapper ? source.name : undefined;
  return new Wrapper(Wrapper.runOf(source, "mutating"), name ?? inherited);
}

/**
 * The function that changes nothing and returns its target.
 *
 * @example A branch that does nothing
 * ```ts
 * import { identity, mutating } from "@keelson/kit/function";
 * import { assertEquals } from "@std/assert";
 *
 * const sortIfLong = mutating((names: string[]) => names.sort())
 *   .when((names) => names.length > 2)
 *   .orElse(identity<string[]>());
 * assertEquals(sortIfLong.apply(["b", "a"]), ["b", "a"]);
 * ```
 */
export function identity<T>(): Mutating<T, T> {
  return new Wrapper((target: T) => target, "identity");
}
