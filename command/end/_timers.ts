import { within } from "../../internal/timers.ts";

/** Calls `action` after `ms`, unless the process ends first. Gives a function that cancels it. */
export function inBackground(ms: number, action: () => void): () => void {
  const timer = setTimeout(action, ms);
  Object(timer).unref?.(); // In Jest with jsdom, a timer is a number.
  return () => clearTimeout(timer);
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
