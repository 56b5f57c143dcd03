// Signals on their way to the program, and the program's own on its way back.
import type { RunningCommand } from "../../../command/mod.ts";
import { raise, runtime, watchGroup, wentToGroup } from "../../../command/siblings.ts";

/** Those by which a program is told to stop or to reload. httpd's image stops on SIGWINCH. */
const PASSED_ON = [
  "SIGTERM",
  "SIGINT",
  "SIGHUP",
  "SIGQUIT",
  "SIGUSR1",
  "SIGUSR2",
  "SIGALRM",
  "SIGWINCH",
] as const;
type Signal = typeof PASSED_ON[number];

const { process } = globalThis;

const statusFor = (signal: NodeJS.Signals): number =>
  128 + process.getBuiltinModule("node:os").constants.signals[signal];

/** Keeps this process alive for as long as the program is, and has each signal reach that once. */
export class Relay {
  readonly #listeners = new Map<Signal, () => void>();
  #child: RunningCommand | undefined;
  #stopWatching: (() => void) | undefined;

  constructor() {
    // Process 1 gets only the signals that it listens for, and a source may be slow to load.
    if (runtime.isInit()) this.#listen();
  }

  /** All is in place before the program is, since a signal may answer the first thing it prints. */
  passOnTo(start: () => RunningCommand): RunningCommand {
    this.#watchGroup();
    this.#listen();
    return this.#child = start();
  }

  /** From now on, a signal ends this process. */
  stop(): void {
    this.#child = undefined;
    this.#stopWatching?.();
    if (runtime.isInit()) return;
    for (const [signal, listener] of this.#listeners) process.off(signal, listener);
  }

  #listen(): void {
    // Windows has only Ctrl-C, which the console gives to the program too.
    for (const signal of runtime.isWindows() ? ["SIGINT"] as const : PASSED_ON) {
      if (this.#listeners.has(signal)) continue;
      const listener = () => void this.#hear(signal);
      this.#listeners.set(signal, listener);
      process.on(signal, listener);
    }
  }

  async #hear(signal: Signal): Promise<void> {
    // A terminal that changes its size ends no process, so `wentToGroup` cannot tell of it.
    if (signal === "SIGWINCH") return void this.#child?.signal(signal);
    if (!this.#child) process.exit(statusFor(signal));
    if (runtime.isWindows()) return;
    // The program shares this process's group, and many take a second Ctrl-C as "quit at once".
    if (await wentToGroup(signal)) this.#watchGroup();
    else this.#child?.signal(signal);
  }

  /** The `sh` that watches dies of the first signal to the group, so the next needs a new one. */
  #watchGroup(): void {
    this.#stopWatching?.();
    this.#stopWatching = watchGroup();
  }
}

/** Ends this process by `signal`. Where that cannot be done, gives a shell's status for it. */
export async function endBy(signal: NodeJS.Signals): Promise<number> {
  try {
    // Node ignores SIGPIPE, until a listener has come and gone.
    process.on(signal, () => {}).removeAllListeners(signal);
  } catch {
    // Nobody may listen for SIGKILL.
  }
  // SIGUSR1 would not end Deno, but open its debugger.
  if (signal !== "SIGUSR1") await raise(signal);
  return statusFor(signal);
}
