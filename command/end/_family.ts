import { sleep } from "../../internal/timers.ts";
import { ignore } from "../runtime/_interface.ts";
import type { KillSignal } from "../runtime/signal.ts";
import type { Descendants } from "./_descendants.ts";
import { sh } from "./_helper.ts";
import { MARK, sweep } from "./_sweep.ts";
import { inBackground } from "./_timers.ts";
import type { Watchdog } from "./_watchdog.ts";

/** The name of a variable for one child's environment, by which its descendants can be told. */
export function newMark(): string {
  return MARK + Math.random().toString(36).slice(2);
}

/**
 * A child that stays in the parent's process group, so that it keeps the terminal. Its descendants
 * are found by their parents. Without a mark, that misses one whose parent exited before the search.
 */
export class Family implements Descendants {
  readonly sendTime = 5000;
  /** Those that lived at the last search. They stay known when their parent dies. */
  #pids: string[];
  #mark: string | undefined;
  readonly #guard: (roots: readonly string[]) => () => void;
  #unguard: () => void;
  #last = Promise.resolve(true);

  constructor(pid: number, killGrace: number, watchdog?: Watchdog, mark?: string) {
    this.#pids = [String(pid)];
    this.#mark = mark;
    this.#guard = (roots) => watchdog?.guard(roots, killGrace) ?? ignore;
    this.#unguard = this.#guard(this.#roots());
  }

  send(signal: KillSignal): Promise<boolean> {
    return this.#sweep(signal.replace("SIG", ""));
  }

  async remain(thorough: boolean): Promise<boolean> {
    if (thorough) await this.#sweep("0");
    return this.#roots().length > 0;
  }

  outliveChild(): void {
    if (!this.#mark) return this.forget();
    this.#pids = [];
    // The child's number can become another's, so the mark goes on alone.
    const unguardBoth = this.#unguard;
    this.#unguard = this.#guard([this.#mark]);
    unguardBoth();
    this.#checkLater(1000);
  }

  /** The `sh` that `npm run` starts dies of Ctrl-C at once, while the program under it is saving. */
  async windDown(): Promise<void> {
    while (this.#mark && await heedCtrlC(await sweep("0", [this.#mark]))) await sleep(100);
  }

  forget(): void {
    this.#pids = [];
    this.#mark = undefined;
    this.#unguard();
  }

  #roots(): string[] {
    return this.#mark ? [...this.#pids, this.#mark] : this.#pids;
  }

  /** What the child left behind stays guarded while it lives. A search is costly, so they get rarer. */
  #checkLater(pause: number): void {
    inBackground(pause, async () => {
      const left = this.#mark ? await sweep("0", [this.#mark]) : [];
      if (left?.length === 0) this.#unguard();
      else this.#checkLater(Math.min(2 * pause, 60_000));
    });
  }

  #sweep(signal: string): Promise<boolean> {
    return this.#last = this.#last.then(async () => {
      if (this.#roots().length === 0) return false;
      const found = await sweep(signal, this.#roots());
      if (!found || this.#roots().length === 0) return false;
      this.#pids = found;
      if (found.length === 0) this.#mark = undefined;
      return found.length > 0;
    });
  }
}

/** Whether any of `pids` does not ignore SIGINT, as a job that a script began with `&` does. */
async function heedCtrlC(pids: readonly string[] = []): Promise<boolean> {
  if (pids.length === 0) return false;
  const files = pids.map((pid) => `/proc/${pid}/status`).join(" ");
  // The mask is in hexadecimal, and SIGINT is its second bit.
  return Boolean((await sh(`command -p grep '^SigIgn:.*[014589cd]$' ${files}`))?.stdout);
}
