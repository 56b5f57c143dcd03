// Starts a run, and ties it to the signals that would end the script.
import type { RunRules } from "../describe/_rules.ts";
import { canUseShell } from "../end/_helper.ts";
import { Hold } from "../end/_hold.ts";
import { within } from "../end/_timers.ts";
import { witness } from "../end/_watchdog.ts";
import { launch } from "../launch/_launch.ts";
import { type Reach, reachOf } from "../launch/_reach.ts";
import { sharesTerminal } from "../launch/_stdio.ts";
import type { Failure } from "../report/_failure.ts";
import type { CommandOutput } from "../report/output.ts";
import { runtime } from "../runtime/_current.ts";
import { type EndSignal, ignore } from "../runtime/_interface.ts";
import { Execution, type Setup } from "./_execution.ts";

/** A run that is under way. */
export interface Begun {
  readonly execution: Execution;
  /** It does not settle if the script is being ended by a signal that was put off for this run. */
  readonly outcome: Promise<CommandOutput>;
  /** The same, for a caller of `start` who now waits for it. */
  wait(): Promise<CommandOutput>;
}

/** A run that could not start. `gone` resolves when the stages before the fault have been ended. */
interface NotBegun {
  readonly error: Error;
  readonly gone: Promise<unknown>;
}

export function begin(setup: Setup): Begun | NotBegun {
  const { commands, settings } = setup;
  const live = setup.live !== undefined;
  const reach = reachOf(settings, live, commands.length);
  // Both are in place before the child is, since a Ctrl-C may answer the first thing that it prints.
  const hold = settings.cleanup ? new Hold("cleanup") : waitingHold(settings, !live);
  const needsWitness = settings.cleanup && reach.by !== "group" && canUseShell();
  const dismissWitness = needsWitness ? witness.guard(["none"], 0) : ignore;
  try {
    const launched = launch(commands, settings, live, reach);
    if ("failure" in launched) {
      const gone = hold.until(launched.gone).finally(dismissWitness);
      return { error: startError(launched.failure, setup), gone };
    }
    const execution = new Execution(launched, setup);
    const passOn = (signal: EndSignal) => cleanUp(execution, signal, reach, settings.killGrace);
    const supervised = execution.supervise();
    const outcome = hold.until(supervised, settings.cleanup ? passOn : undefined);
    return {
      execution,
      outcome: outcome.finally(dismissWitness),
      wait: () => waitingHold(settings, !execution.isDone).until(supervised),
    };
  } catch (error) {
    hold.release();
    dismissWitness();
    throw error;
  }
}

/** While a caller `isWaiting` for children that have the terminal, Ctrl-C is left to them. */
function waitingHold(settings: RunRules, isWaiting: boolean): Hold {
  const isHeld = isWaiting && sharesTerminal(settings) && runtime.hasTerminal();
  return new Hold(isHeld ? "terminal" : undefined);
}

function startError(failure: Failure, { reporter }: Setup): Error {
  reporter.log("error", failure.problem, failure.stage);
  return reporter.toError(failure);
}

/** Ends the tree by `signal`, and lets a loop take its last lines while the grace period lasts. */
async function cleanUp(
  execution: Execution,
  signal: EndSignal,
  reach: Reach,
  killGrace: number,
): Promise<void> {
  const deadline = performance.now() + killGrace;
  // Many programs take a second Ctrl-C as the order to quit at once.
  const hadSignal = reach.by !== "group" && await wentToGroup(signal);
  await execution.kill(hadSignal ? undefined : signal);
  await within(Math.max(0, deadline - performance.now()), execution.streams.loopsEnded());
}

/** Whether `signal` went to every process in the parent's group. */
export async function wentToGroup(signal: string): Promise<boolean> {
  if (canUseShell()) return await witness.diedOf(signal);
  return signal === "SIGINT" && runtime.hasTerminal();
}
