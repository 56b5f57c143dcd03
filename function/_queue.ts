/** The last task of each key. An entry lives only while its key has tasks, so no target is kept alive. */
const tails = new Map<unknown, Promise<void>>();

/** Runs tasks one at a time for each key, in the order they came. */
export async function inTurn<R>(key: unknown, task: () => Promise<R>): Promise<R> {
  const previous = tails.get(key);
  let release!: () => void;
  // The next task waits on this and not on the result, which would hide an unhandled rejection.
  const tail = new Promise<void>((resolve) => release = resolve);
  tails.set(key, tail);
  await previous;
  try {
    return await task();
  } finally {
    if (tails.get(key) === tail) tails.delete(key);
    release();
  }
}
