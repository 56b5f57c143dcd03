// Spans of time, as options give them and as timers take them.
import { spanOf } from "../../internal/durations.ts";
import { Refusal } from "../../internal/refusal.ts";
import { LONGEST_TIMER } from "../../internal/timers.ts";

export function timerOption(option: string, span: unknown): number {
  let count = NaN;
  try {
    count = spanOf(span);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  if (count > 0) return Math.min(count, LONGEST_TIMER);
  const wanted = 'milliseconds above 0, text such as "30s", or a duration without months or years';
  throw new TypeError(`Cannot use the option "${option}": it takes ${wanted}`);
}

/** A random span between the two, so that the instances of a fleet do not act in step. */
export function jittered(leastMs: number, mostMs: number): number {
  return leastMs + Math.random() * (mostMs - leastMs);
}
