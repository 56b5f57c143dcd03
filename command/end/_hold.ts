// A signal would end this process at once. A hold puts that off until a run is done, for one of two
// reasons:
//
// - "terminal": Ctrl-C goes to the parent as well as to a child that has the terminal. If the parent
//   died at once, the shell would take the terminal back from a pager, or hang up on a child that is
//   cleaning up. So the parent waits, as a shell does.
// - "cleanup": the signal is passed on, and the child's output is read while it shuts down.
//
// A signal that the program listens for itself is left to it.
import { sleep } from "../../internal/timers.ts";
import { runtime } from "../runtime/_current.ts";
import { END_CODES, type EndSignal, ignore } from "../runtime/_interface.ts";
import { withinTurns } from "./_timers.ts";

/** A signal to oneself can arrive on another thread, so the script must not go on at once. */
const DYING_MS = 1000;

const holds = new Set<Hold>();
/** For each signal that is listened for, the function that stops. */
const listeners = new Map<EndSignal, () => void>();
/** Set once a signal has come. It resolves only if this process survives that signal after all. */
let ending: Promise<void> | undefined;
let stopsScript = false;

export class Hold {
  readonly #reason: "terminal" | "cleanup" | undefined;
  /** What must be done before the process ends. */
  #finish: (signal: EndSignal) => Promise<unknown> = () => Promise.resolve();
  #isFinishing = false;

  /** Listens from now on. With no `reason` it puts off no signal, but waits while other holds do. */
  constructor(reason: "terminal" | "cleanup" | undefined) {
    this.#reason = reason;
    if (!reason) return;
    holds.add(this);
    updateListeners();
  }

  get signals(): readonly EndSignal[] {
    const isAll = this.#reason === "cleanup" && !runtime.isWindows();
    return isAll ? ["SIGINT", "SIGTERM", "SIGHUP"] : ["SIGINT"];
  }

  /**
   * Gives `outcome` and lets go, unless a signal has come: the process then ends in place of that.
   * `passOn` is called with the signal, and waited for.
   */
  async until<T>(outcome: Promise<T>, passOn?: (signal: EndSignal) => Promise<void>): Promise<T> {
    const failed = outcome.then(() => false, () => true);
    this.#finish = (signal) => {
      this.#isFinishing = true;
      return Promise.all([passOn?.(signal), failed]);
    };
    const turns = await failed ? 30 : 3;
    // A child's exit can be reported before the signal that caused it, and the script would go on.
    if (this.#reason || Hold.#isCleaningUp()) await withinTurns(turns, new Promise(ignore));
    // The child's descendants may still be at work, and a further signal must not cut them short.
    if (!this.#isFinishing) this.release();
    if (this.#reason || stopsScript) await ending;
    return await outcome;
  }

  release(): void {
    if (holds.delete(this)) updateListeners();
  }

  static #isCleaningUp(): boolean {
    return [...holds].some((hold) => hold.#reason === "cleanup");
  }

  /** Ends this process by `signal`, once all that hold it are done. */
  static async end(signal: EndSignal): Promise<void> {
    stopsScript ||= Hold.#isCleaningUp();
    const waiting = () => [...holds].filter((hold) => hold.signals.includes(signal));
    for (let batch = waiting(); batch.length > 0; batch = waiting()) {
      await Promise.all(batch.map((hold) => hold.#finish(signal)));
      for (const hold of batch) hold.release();
    }
    await runtime.awaitRestart?.(signal);
    if (!await raise(signal)) runtime.exit(END_CODES[signal]);
    ending = undefined;
    stopsScript = false;
  }
}

/** Ends this process by `signal`. If the process lives on, tells whether the signal was sent. */
export async function raise(signal: string): Promise<boolean> {
  // A narrow `--allow-run` forbids it, process 1 ignores it, and Windows has no such signals.
  if (!runtime.mayRun() || runtime.isInit() || runtime.isWindows()) return false;
  try {
    runtime.raise(signal);
  } catch {
    return false; // Deno also refuses beside a `--deny-run`.
  }
  await sleep(DYING_MS);
  return true;
}

/**
 * Set while children are cleaned up after a signal. The script would be dead by now, so it must
 * start no further step.
 */
export function shutdown(): Promise<void> | undefined {
  return stopsScript ? ending : undefined;
}

function updateListeners(): void {
  const wanted = new Set([...holds].flatMap((hold) => hold.signals));
  for (const signal of wanted) {
    if (listeners.has(signal)) continue;
    const stop = runtime.onSignal(signal, () => ending = Hold.end(signal));
    if (stop) listeners.set(signal, stop);
  }
  // As process 1, Node would ignore the signal from here on, and Deno would crash on it.
  if (runtime.isInit()) return;
  for (const [signal, stop] of listeners) {
    if (wanted.has(signal)) continue;
    listeners.delete(signal);
    stop();
  }
}
