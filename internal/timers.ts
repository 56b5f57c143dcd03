// Waiting, for any length of time, with no timer left behind to hold the process open.

/** `setTimeout` fires at once if it is given more than this. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Calls `action` after `ms`. Gives a function that cancels it. */
export function after(ms: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const arm = (left: number) => {
    timer = left > LONGEST_TIMER
      ? setTimeout(() => arm(left - LONGEST_TIMER), LONGEST_TIMER)
      : setTimeout(action, Math.ceil(left));
  };
  arm(ms);
  return () => clearTimeout(timer);
}

/** Tells whether `work` settles in `ms`. Rejects as soon as `signal` is aborted. */
export function within(ms: number, work: Promise<unknown>, signal?: AbortSignal): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const cancel = after(ms, () => end(false));
    const abort = () => end(false);
    function end(hasSettled: boolean): void {
      cancel();
      signal?.removeEventListener("abort", abort);
      if (signal?.aborted) reject(signal.reason);
      else resolve(hasSettled);
    }
    work.then(() => end(true), () => end(true));
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
  });
}

/** Rejects as soon as `signal` is aborted. */
export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  await within(ms, new Promise(() => {}), signal);
}
