// Spans of time, as options give them and as timers take them.
import { spanOf } from "../../internal/durations.ts";
import { Refusal } from "../../internal/refusal.ts";

/** A timer fires at once if it is set for longer. */
const LONGEST_MS = 2 ** 31 - 1;

export function timerOption(option: string, span: unknown): number {
  let count = NaN;
  try {
    count = spanOf(span);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  if (count > 0) return Math.min(count, LONGEST_MS);
  const wanted = 'milliseconds above 0, text such as "30s", or a duration without months or years';
  throw new TypeError(`Cannot use the option "${option}": it takes ${wanted}`);
}

/** A random span between the two, so that the instances of a fleet do not act in step. */
export function jittered(leastMs: number, mostMs: number): number {
  return leastMs + Math.random() * (mostMs - leastMs);
}

/** Rejects as soon as `signal` is aborted, and leaves no timer then. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const timer = setTimeout(end, ms);
    signal?.addEventListener("abort", end);
    function end(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    }
  });
}

/** What `promise` gives, or `undefined` after `ms`. It ends on `signal` as `sleep` does. */
export function within<T>(
  ms: number,
  promise: Promise<T>,
  signal: AbortSignal,
): Promise<T | undefined> {
  const over = new AbortController();
  const abort = (): void => over.abort(signal.reason);
  signal.addEventListener("abort", abort);
  if (signal.aborted) abort();
  return Promise.race([promise, sleep(ms, over.signal).then(() => undefined)]).finally(() => {
    signal.removeEventListener("abort", abort);
    over.abort();
  });
}
