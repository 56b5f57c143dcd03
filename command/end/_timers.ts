import { runtime } from "../runtime/_current.ts";

/** `setTimeout` fires at once if it is given more than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Calls `action` after `ms`, however long that is. Gives a function that cancels it. */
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

/** As `after`, for a short wait that must not hold the process open. */
export function inBackground(ms: number, action: () => void): () => void {
  const timer = setTimeout(action, ms);
  runtime.unrefTimer(timer);
  return () => clearTimeout(timer);
}

/** Waits for `work` for at most `ms`, and tells whether it was done. Leaves no timer. */
export function within(ms: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const cancel = after(ms, () => resolve(false));
    const done = () => {
      cancel();
      resolve(true);
    };
    work.then(done, done);
  });
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => after(ms, resolve));
}

/** How many children this process is waiting to hear from. */
let children = 0;

/** Counts `count` more children until `work` is done. */
export function expectNews(count: number, work: Promise<unknown>): void {
  children += count;
  work.then(() => children -= count);
}

/**
 * As `within`, but counts turns of the event loop, each of a millisecond or more. A timer that is
 * due runs before news from a pipe or a child that came earlier. A count of turns lets that news in,
 * however long this process was busy. One turn brings only so much, so many children get more.
 */
export async function withinTurns(turns: number, work: Promise<unknown>): Promise<boolean> {
  for (let left = turns + Math.floor(children / 8); left > 0; left--) {
    if (await within(1, work)) return true;
  }
  return false;
}
