import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { onAbort } from "../end/_abort.ts";
import { after, within } from "../end/_timers.ts";
import { launch, type Launched } from "../launch/_launch.ts";
import { Failure, reasonOf } from "../report/_failure.ts";
import { Reporter } from "../report/_reporter.ts";
import { type CommandOutput, createOutput } from "../report/output.ts";
import { type ExitStatus, ignore } from "../runtime/_interface.ts";
import type { KillSignal } from "../runtime/signal.ts";
import { Capture } from "../stream/_capture.ts";
import { pumpInput } from "../stream/_input_pump.ts";
import { LineFeed } from "../stream/_lines.ts";
import { type Outlets, pumpOutput } from "../stream/_output_pump.ts";
import { Tail } from "../stream/_tail.ts";

/** How long the pipes of an ended tree are read. A process that left the group may hold them. */
const DRAIN_MS = 150;

const KILLED = new Failure("Aborted", "was killed on request");

/** One run of a command, from its start until all that it opened is closed. */
export class Execution {
  readonly reporter: Reporter;
  readonly stdout: Outlets;
  readonly stderr: Outlets;
  readonly #settings: RunRules;
  readonly #launched: Launched;
  readonly #startedAt = performance.now();
  #status: ExitStatus | undefined;
  #failure: Failure | undefined;
  #ending: Promise<void> | undefined;
  #wake = ignore;
  #done = false;

  /** Starts the child, or throws a `CommandError`. `live` makes its lines readable. */
  constructor(command: Command, settings: RunRules, live: boolean) {
    this.#settings = settings;
    this.reporter = new Reporter(command, settings);
    try {
      this.#launched = launch(command, settings, live);
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      this.reporter.log("error", failure.problem);
      throw this.reporter.toError(failure);
    }
    const outlets = (name: Outlets["name"], limit: number | undefined, tail?: Tail): Outlets => {
      const capture = new Capture(limit);
      const lines = live ? new LineFeed(name, capture) : undefined;
      return { name, capture, tail, lines, tee: this.#launched.files[name], echo: settings.echo };
    };
    this.stdout = outlets("stdout", settings.maxStdoutBytes);
    this.stderr = outlets("stderr", settings.maxStderrBytes, new Tail(command));
  }

  get pid(): number {
    return this.#launched.child.pid;
  }

  /** Whether `kill` came before any failure. */
  get wasKilled(): boolean {
    return this.#failure === KILLED;
  }

  /** Ends the tree, also if only descendants are left of it. */
  kill(signal: KillSignal): Promise<void> {
    this.#stop(KILLED, signal);
    return this.#launched.tree.end(signal);
  }

  /** Sees the run through. To be called once, straight after the constructor. */
  async supervise(): Promise<CommandOutput> {
    const { child, input } = this.#launched;
    const cancels = this.#watch();
    this.reporter.log("debug", `started as process ${child.pid}`);
    const finished = Promise.all([
      child.status.then((status) => this.#exited(status), (error) => {
        this.#stop(
          new Failure("WaitFailed", `failed: cannot tell how it ended: ${reasonOf(error)}`),
        );
      }),
      pumpOutput(child.stdout!, this.stdout, this.#stop),
      pumpOutput(child.stderr!, this.stderr, this.#stop),
    ]);
    if (input) pumpInput(input, child.stdin!, this.#stop);

    await new Promise<void>((resolve) => {
      finished.then(this.#wake = resolve as () => void);
      if (this.#ending) resolve();
    });
    if (this.#ending) {
      await this.#ending;
      this.stdout.lines?.release();
      this.stderr.lines?.release();
      await within(DRAIN_MS, finished);
    }
    this.#done = true;
    for (const cancel of cancels) cancel();
    this.#close();
    return this.#conclude();
  }

  #watch(): (() => void)[] {
    const { signals, timeout } = this.#settings;
    const cancels = signals.map((signal) =>
      onAbort(
        signal,
        () => this.#stop(new Failure("Aborted", "was aborted", { cause: signal.reason })),
      )
    );
    if (timeout === undefined) return cancels;
    const expire = () => this.#stop(new Failure("TimedOut", `timed out after ${timeout} ms`));
    return [...cancels, after(timeout, expire)];
  }

  readonly #stop = (failure: Failure, signal: KillSignal = "SIGTERM"): void => {
    if (this.#done) return;
    this.#failure ??= failure;
    this.#ending ??= this.#launched.tree.end(signal);
    this.#wake();
  };

  #exited(status: ExitStatus): void {
    this.#status = status;
    const { code, signal } = status;
    const expected = this.#settings.successCodes;
    if (code !== undefined && expected.includes(code)) return;
    const problem = signal
      ? `was ended by ${signal}`
      : `exited with code ${code}, expected ${expected.join(" or ")}`;
    this.#failure ??= new Failure("UnexpectedExit", problem, { exitCode: code, signal, expected });
  }

  #close(): void {
    const { child, files, input } = this.#launched;
    input?.close();
    child.stdin?.close();
    if (this.#ending) {
      for (const name of ["stdout", "stderr"] as const) {
        child[name]!.close();
        this[name].lines?.close();
      }
      // A child that even SIGKILL did not end, such as another user's, must not hold this process.
      if (!this.#status) child.unref();
    }
    files.close();
  }

  #conclude(): CommandOutput {
    const kept = ({ capture }: Outlets) => ({
      bytes: capture.bytes(),
      truncated: capture.truncated,
    });
    const output = createOutput({
      status: this.#status ?? {},
      elapsed: performance.now() - this.#startedAt,
      stdout: kept(this.stdout),
      stderr: kept(this.stderr),
      invalid: this.reporter.invalidOutput,
    });
    if (this.#failure) {
      this.reporter.log(this.wasKilled ? "debug" : "error", this.#failure.problem);
      throw this.reporter.toError(this.#failure, output, this.stderr.tail);
    }
    const { exitCode, elapsed } = output;
    this.reporter.log("debug", `exited with code ${exitCode} after ${Math.round(elapsed)} ms`);
    return output;
  }
}
