import { checkNames } from "../../internal/options.ts";
import { checkBoolean, refuse } from "../describe/_check.ts";
import { Failure } from "../report/_failure.ts";
import type { CommandOutput } from "../report/output.ts";
import { ignore } from "../runtime/_interface.ts";
import type { KillSignal } from "../runtime/signal.ts";
import type { Execution } from "./_execution.ts";

/** A command that {@linkcode start} has started. With `await using`, it ends with the block. */
export interface RunningCommand extends AsyncDisposable {
  /** The child's process id. */
  readonly pid: number;
  /**
   * The lines of a stream as they come, without their endings. A slow loop slows the child down,
   * and leaving the loop does not end it. After the last line the loop throws what `wait` would,
   * unless `kill` ended the run. Invalid UTF-8 is an error, or with `lossy` becomes U+FFFD.
   */
  lines(
    stream?: "stdout" | "stderr",
    options?: { readonly lossy?: boolean | undefined },
  ): AsyncGenerator<string, void, undefined>;
  /** The outcome, as {@linkcode run} gives it. A run that `kill` cut short is `Aborted`. */
  wait(): Promise<CommandOutput>;
  /**
   * Ends the tree: `signal` first, which is SIGTERM by default, and SIGKILL after the grace period.
   * Resolves when it is gone, and may be called at any time.
   */
  kill(signal?: KillSignal): Promise<void>;
}

const SIGNALS: readonly KillSignal[] = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGKILL"];

export function running(execution: Execution): RunningCommand {
  const outcome = execution.supervise();
  // Nobody is obliged to wait, so a failure must not be an unhandled rejection.
  const settled = outcome.then(ignore, ignore);

  async function* lines(stream: "stdout" | "stderr", lossy: boolean) {
    try {
      yield* execution[stream].lines!.lines(lossy);
    } catch (failure) {
      throw failure instanceof Failure ? execution.reporter.toError(failure) : failure;
    }
    await settled;
    if (!execution.wasKilled) await outcome;
  }

  function kill(signal: KillSignal = "SIGTERM"): Promise<void> {
    if (!SIGNALS.includes(signal)) refuse("the signal", `one of ${SIGNALS.join(", ")}`, signal);
    return execution.kill(signal).then(() => settled);
  }

  return {
    pid: execution.pid,
    lines(stream = "stdout", options = {}) {
      if (stream !== "stdout" && stream !== "stderr") {
        refuse("the stream", '"stdout" or "stderr"', stream);
      }
      checkNames("lines()", options, ["lossy"]);
      return lines(stream, checkBoolean('"lossy"', options.lossy ?? false));
    },
    wait: () => outcome,
    kill,
    // Node has the symbol from 20.4. Before that, compilers look for the registered one.
    [(Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")) as typeof Symbol.asyncDispose]:
      () => kill(),
  } as RunningCommand;
}
