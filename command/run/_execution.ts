import { after, within } from "../../internal/timers.ts";
import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { onAbort } from "../end/_abort.ts";
import { expectNews, withinTurns } from "../end/_timers.ts";
import type { Launched } from "../launch/_launch.ts";
import { Failure, reasonOf } from "../report/_failure.ts";
import type { Reporter } from "../report/_reporter.ts";
import { type CommandOutput, createOutput } from "../report/output.ts";
import { ignore } from "../runtime/_interface.ts";
import type { CommandSignal, KillSignal } from "../runtime/signal.ts";
import { Exits } from "./_exits.ts";
import { type LiveStreams, Streams } from "./_streams.ts";

/** How long the pipes of an ended tree are read. A process that left the group may hold them. */
const DRAIN_MS = 150;

const KILLED = new Failure("Aborted", "was killed on request");

/** What a run starts from. */
export interface Setup {
  readonly commands: readonly Command[];
  readonly settings: RunRules;
  readonly reporter: Reporter;
  /** Set if the caller gets the running command, as with `start`. */
  readonly live?: LiveStreams;
  readonly startedAt: number;
}

/** One run of a command or a pipeline, from its start until all that it opened is closed. */
export class Execution {
  readonly reporter: Reporter;
  readonly streams: Streams;
  readonly #setup: Setup;
  readonly #launched: Launched;
  readonly #exits: Exits;
  /** Resolves when every stage has exited. */
  readonly #exited: Promise<unknown>;
  #failure: Failure | undefined;
  #ending: Promise<unknown> | undefined;
  #wake = ignore;
  #done = false;

  constructor(launched: Launched, setup: Setup) {
    const { settings, reporter, live } = this.#setup = setup;
    this.#launched = launched;
    this.reporter = reporter;
    const exits = this.#exits = new Exits(setup.commands, settings.successCodes);
    this.#exited = Promise.all(
      launched.stages.map(({ child }, stage) =>
        child.status.then((status) => exits.record(stage, status), (error) => {
          const problem = `failed: cannot tell how it ended: ${reasonOf(error)}`;
          this.#stop(new Failure("WaitFailed", problem, {}, stage));
        })
      ),
    );
    try {
      launched.files.empty();
    } catch (failure) {
      for (const sinks of Object.values(launched.files.sinks)) sinks.clear();
      this.#stop(failure as Failure);
    }
    this.streams = new Streams(launched, settings, live, reporter, {
      fail: this.#stop,
      cut: (stage) => exits.excuse(stage),
      isEnding: () => this.#ending !== undefined,
    });
  }

  /** The process id of the last stage. */
  get pid(): number {
    return this.#launched.stages.at(-1)!.child.pid;
  }

  /** Whether `kill` came before any failure. */
  get wasKilled(): boolean {
    return this.#failure === KILLED;
  }

  /** Whether the run is over, and all that it opened is closed. */
  get isDone(): boolean {
    return this.#done;
  }

  /** Ends the trees, even if only descendants are left. Give no `signal` if they have had one. */
  kill(signal: KillSignal | undefined): Promise<unknown> {
    const ended = this.#endTrees(signal);
    this.#stop(KILLED, ended);
    return ended;
  }

  /** Resolves when each tree has done what a Ctrl-C set it to do. */
  async windDown(): Promise<void> {
    for (const { tree } of this.#launched.stages) await tree.windDown();
  }

  signal(name: CommandSignal): void {
    for (const { child } of this.#launched.stages) child.kill(name);
  }

  /** Waits for the run, and closes what it opened. Call it once, straight after the constructor. */
  async supervise(): Promise<CommandOutput> {
    const { streams } = this;
    const { settings, live } = this.#setup;
    const { stages } = this.#launched;
    const finished = Promise.all([this.#exited, streams.done]);
    expectNews(stages.length, finished);
    const cancels = this.#watch(finished);
    for (const [stage, { child }] of stages.entries()) {
      this.reporter.log("debug", `started as process ${child.pid}`, stage);
    }

    const leaves = settings.waitFor === "exit";
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      (leaves ? this.#exited.then(() => streams.catchUp()) : finished).then(() => resolve());
      if (this.#ending) resolve();
    });
    if (this.#ending) {
      await this.#ending;
      streams.release();
      await within(DRAIN_MS, finished);
    }
    this.#done = true;
    for (const cancel of cancels) cancel();

    if (leaves && !this.#ending) {
      streams.leave();
      const leavesDaemons = !live && !settings.cleanup;
      if (leavesDaemons) { for (const { tree } of stages) tree.release(); }
    } else streams.close(this.#ending !== undefined);
    // A child that even SIGKILL did not end, such as another user's, must not hold this process.
    for (const [stage, { child }] of stages.entries()) if (!this.#exits.has(stage)) child.unref();
    return this.#conclude();
  }

  #watch(finished: Promise<unknown>): (() => void)[] {
    const { signals, timeout } = this.#setup.settings;
    const cancels = signals.map((signal) =>
      onAbort(
        signal,
        () => this.#stop(new Failure("Aborted", "was aborted", { cause: signal.reason })),
      )
    );
    if (timeout === undefined) return cancels;
    const due = performance.now() + timeout;
    return [...cancels, after(timeout, () => this.#expire(timeout, due, finished))];
  }

  /** A run that was over in time must not fail because this process was too busy to see it. */
  async #expire(timeout: number, due: number, finished: Promise<unknown>): Promise<void> {
    let problem = `timed out after ${timeout} ms`;
    // The later this timer fires, the more exits and reads may be queued behind it.
    const turns = 3 + Math.min(Math.abs(performance.now() - due) / 5, 100);
    if (timeout > 0 && await withinTurns(turns, this.#exited)) {
      const { streams } = this;
      streams.release();
      const leaves = this.#setup.settings.waitFor === "exit";
      if (await withinTurns(100, leaves ? streams.catchUp() : finished)) return;
      problem += streams.isHeldUp
        ? ": it has exited, but its output is not taken as fast as it comes"
        : ': it has exited, but a descendant holds its output open; use waitFor: "exit"';
    }
    this.#stop(new Failure("TimedOut", problem));
  }

  readonly #stop = (failure: Failure, ended?: Promise<unknown>): void => {
    if (this.#done) return;
    this.#failure ??= this.#exits.failure() ?? failure;
    this.#ending ??= ended ?? this.#endTrees("SIGTERM");
    this.#wake();
  };

  #endTrees(signal: KillSignal | undefined): Promise<unknown> {
    return Promise.all(this.#launched.stages.map(({ tree }) => tree.end(signal)));
  }

  #conclude(): CommandOutput {
    const failure = this.#failure ??= this.#exits.failure();
    const output = createOutput({
      status: this.#exits.status(failure?.stage),
      elapsed: performance.now() - this.#setup.startedAt,
      stdout: this.streams.kept("stdout"),
      stderr: this.streams.kept("stderr"),
      keep: this.#setup.settings.keep,
      invalid: this.reporter.invalidOutput,
      isOfError: failure !== undefined,
    });
    if (failure) {
      this.reporter.log(this.wasKilled ? "debug" : "error", failure.problem, failure.stage);
      throw this.reporter.toError(failure, output, this.streams);
    }
    const { exitCode, elapsed } = output;
    this.reporter.log("debug", `exited with code ${exitCode} after ${Math.round(elapsed)} ms`);
    return output;
  }
}
