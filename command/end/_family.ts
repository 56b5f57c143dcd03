import { ignore } from "../runtime/_interface.ts";
import type { KillSignal } from "../runtime/signal.ts";
import type { Descendants } from "./_descendants.ts";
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
  readonly #unguardChild: () => void;
  readonly #unguardMark: () => void;
  #last = Promise.resolve(true);

  constructor(pid: number, killGrace: number, watchdog?: Watchdog, mark?: string) {
    this.#pids = [String(pid)];
    this.#mark = mark;
    this.#unguardChild = watchdog?.guard(String(pid), killGrace) ?? ignore;
    this.#unguardMark = watchdog && mark ? watchdog.guard(mark, killGrace) : ignore;
  }

  send(signal: KillSignal): Promise<boolean> {
    return this.#sweep(signal.replace("SIG", ""));
  }

  async remain(thorough: boolean): Promise<boolean> {
    if (thorough) await this.#sweep("0");
    return this.#roots().length > 0;
  }

  outliveChild(): void {
    this.#pids = [];
    this.#unguardChild();
    this.#guardMarked(1000);
  }

  forget(): void {
    this.#pids = [];
    this.#mark = undefined;
    this.#unguardChild();
    this.#unguardMark();
  }

  #roots(): string[] {
    return this.#mark ? [...this.#pids, this.#mark] : this.#pids;
  }

  /** What the child left behind stays guarded while it lives. A search is costly, so they get rarer. */
  #guardMarked(pause: number): void {
    if (!this.#mark) return;
    inBackground(pause, async () => {
      const left = this.#mark ? await sweep("0", [this.#mark]) : [];
      if (left?.length === 0) this.#unguardMark();
      else this.#guardMarked(Math.min(2 * pause, 60_000));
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
