/** Runs tasks one at a time for each key, in the order they came. */
export class KeyedQueue {
  /** An entry lives only while its key has tasks, so no target is kept alive. */
  readonly #tails = new Map<unknown, Promise<void>>();

  run<R>(key: unknown, task: () => Promise<R>): Promise<R> {
    const previous = this.#tails.get(key);
    let release!: () => void;
    // The next task waits on this and not on the result, which would hide an unhandled rejection.
    const tail = new Promise<void>((resolve) => release = resolve);
    this.#tails.set(key, tail);

    const inTurn = async (): Promise<R> => {
      await previous;
      try {
        return await task();
      } finally {
        if (this.#tails.get(key) === tail) this.#tails.delete(key);
        release();
      }
    };
    return inTurn();
  }
}
