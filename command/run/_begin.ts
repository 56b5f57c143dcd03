// Starts a run, and ties it to the signals that would end the script.
import type { RunRules } from "../describe/_rules.ts";
import { Hold } from "../end/_hold.ts";
import { launch } from "../launch/_launch.ts";
import { reachOf } from "../launch/_reach.ts";
import { hasTerminal } from "../launch/_stdio.ts";
import type { Failure } from "../report/_failure.ts";
import type { CommandOutput } from "../report/output.ts";
import { ignore } from "../runtime/_interface.ts";
import { cleanUp, watchGroup } from "./_clean_up.ts";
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
  const stopWatching = settings.cleanup && reach.by !== "group" ? watchGroup() : ignore;
  try {
    const launched = launch(commands, settings, live, reach);
    if ("failure" in launched) {
      const gone = hold.until(launched.gone).finally(stopWatching);
      return { error: startError(launched.failure, setup), gone };
    }
    const execution = new Execution(launched, setup);
    const passOn = settings.cleanup ? cleanUp(execution, reach, settings) : undefined;
    const supervised = execution.supervise();
    const outcome = hold.until(supervised, passOn);
    return {
      execution,
      outcome: outcome.finally(stopWatching),
      wait: () => waitingHold(settings, !execution.isDone).until(supervised),
    };
  } catch (error) {
    hold.release();
    stopWatching();
    throw error;
  }
}

/** While a caller `isWaiting` for children that have the terminal, Ctrl-C is left to them. */
function waitingHold(settings: RunRules, isWaiting: boolean): Hold {
  return new Hold(isWaiting && hasTerminal(settings) ? "terminal" : undefined);
}

function startError(failure: Failure, { reporter }: Setup): Error {
  reporter.log("error", failure.problem, failure.stage);
  return reporter.toError(failure);
}
