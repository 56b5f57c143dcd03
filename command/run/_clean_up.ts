// What `cleanup` does for one run when a signal asks the script to end.
import { within } from "../../internal/timers.ts";
import type { RunRules } from "../describe/_rules.ts";
import { canUseShell } from "../end/_helper.ts";
import { signalProbe } from "../end/_watchdog.ts";
import { type Reach, warnOfReach } from "../launch/_reach.ts";
import { hasTerminal } from "../launch/_stdio.ts";
import { runtime } from "../runtime/_current.ts";
import { type EndSignal, ignore } from "../runtime/_interface.ts";
import type { Execution } from "./_execution.ts";

/** Gives the function to call for each such signal. It resolves when the tree is gone. */
export function cleanUp(
  execution: Execution,
  reach: Reach,
  settings: RunRules,
): (signal: EndSignal) => Promise<void> {
  let waiting: Promise<void> | undefined;
  let stopWaiting = ignore;

  /** An editor may be saving, and a pager takes Ctrl-C as a key. So wait until a second Ctrl-C. */
  function wait(): Promise<void> {
    const stopWatching = watchGroup(); // The first Ctrl-C has ended the `sh` that was watching.
    return new Promise<void>((resolve) => {
      stopWaiting = resolve;
      execution.windDown().then(resolve);
    }).then(stopWatching);
  }

  return async (signal) => {
    // Read before any wait: `npm run` sends each Ctrl-C again, which must not count as a second.
    const hurry = stopWaiting;
    // Many programs take a second Ctrl-C as the order to quit at once, so they get no copy.
    const hadSignal = reach.by !== "group" && await wentToGroup(signal);
    if (!hadSignal) warnOfReach(settings);
    if (signal === "SIGINT" && !settings.isGraceGiven && hasTerminal(settings)) {
      if (hadSignal) {
        hurry();
        waiting ??= wait();
      }
      await waiting;
    }
    const deadline = performance.now() + settings.killGrace;
    await execution.kill(hadSignal || waiting && signal === "SIGINT" ? undefined : signal);
    // A loop may take its last lines while the grace period lasts.
    await within(Math.max(0, deadline - performance.now()), execution.streams.loopsEnded());
  };
}

/** Prepares for `wentToGroup`. Gives a function that cancels it. */
export function watchGroup(): () => void {
  return canUseShell() ? signalProbe.guard(["none"], 0) : ignore;
}

/** Whether `signal` went to every process in the parent's group. */
export async function wentToGroup(signal: string): Promise<boolean> {
  if (canUseShell()) return await signalProbe.diedOf(signal);
  return signal === "SIGINT" && runtime.hasTerminal();
}
