import { runtime } from "../runtime/_current.ts";
import { shellPath } from "../runtime/_shell.ts";
import type { KillSignal } from "../runtime/signal.ts";
import type { Descendants } from "./_descendants.ts";
import { sh } from "./_helper.ts";
import { SWEEP } from "./_sweep.ts";
import { familyWatchdog } from "./_watchdog.ts";

export function canFindFamilies(): boolean {
  return !runtime.isWindows() && runtime.mayRun(shellPath());
}

/**
 * A child that stays in the parent's process group, so that it keeps the terminal. Its descendants
 * are found by their parents, which misses one whose parent exited before the search.
 */
export class Family implements Descendants {
  readonly sendTime = 5000;
  /** Those that lived at the last search. They stay known when their parent dies. */
  #pids: number[];
  #unguard: (() => void) | undefined;
  #last = Promise.resolve(true);

  constructor(pid: number, killGrace: number, isGuarded: boolean) {
    this.#pids = [pid];
    if (isGuarded) this.#unguard = familyWatchdog.guard(pid, killGrace);
  }

  send(signal: KillSignal): Promise<boolean> {
    return this.#sweep(signal.replace("SIG", ""));
  }

  async remain(thorough: boolean): Promise<boolean> {
    if (thorough) await this.#sweep("0");
    return this.#pids.length > 0;
  }

  outliveChild(): void {
    this.forget();
  }

  forget(): void {
    this.#pids = [];
    this.#unguard?.();
    this.#unguard = undefined;
  }

  #sweep(signal: string): Promise<boolean> {
    return this.#last = this.#last.then(async () => {
      if (this.#pids.length === 0) return false;
      // In a group of its own, Ctrl-C cannot end the search while processes are stopped.
      const script = `${SWEEP}\nsweep ${signal} ${this.#pids.join(" ")}\necho $family`;
      const answer = await sh(script, signal !== "0");
      if (answer?.code !== 0 || this.#pids.length === 0) return false;
      this.#pids = (answer.stdout.match(/\d+/g) ?? []).map(Number);
      return this.#pids.length > 0;
    });
  }
}
