import type { RunRules } from "../describe/_rules.ts";
import { runtime } from "../runtime/_current.ts";
import type { Child } from "../runtime/_interface.ts";
import type { KillSignal } from "../runtime/signal.ts";
import { holdsOnlyZombies, signalGroup, taskkill } from "./_group.ts";
import { after, inBackground, within } from "./_timers.ts";
import { guard } from "./_watchdog.ts";

/** How long SIGKILL gets to take effect. */
const KILL_WAIT_MS = 350;

/** A child, and its descendants if it leads a process group. */
export class Tree {
  readonly #child: Child;
  readonly #settings: RunRules;
  /** Set while the group may have members. Once it has none, its number can become another's. */
  #unguard: (() => void) | undefined;
  #ending: Promise<void> | undefined;

  constructor(child: Child, leadsGroup: boolean, settings: RunRules) {
    this.#child = child;
    this.#settings = settings;
    if (!leadsGroup) return;
    this.#unguard = guard(child.pid, settings.killGrace);
    const follow = () => this.#follow(0);
    child.status.then(follow, follow);
  }

  /** Sends `signal`, and SIGKILL after the grace period. Never waits much longer than that. */
  end(signal: KillSignal): Promise<void> {
    if (this.#ending && signal === "SIGKILL") this.#send(signal);
    return this.#ending ??= this.#end(signal);
  }

  async #end(signal: KillSignal): Promise<void> {
    const sent = this.#send(signal);
    const inTime = await this.#dies(sent, this.#settings.killGrace);
    // Sent to a group of zombies too: a process whose first thread has exited looks like one.
    const killed = this.#send("SIGKILL");
    await (inTime ? killed : this.#dies(killed, KILL_WAIT_MS));
    this.#forget();
  }

  async #send(signal: KillSignal): Promise<void> {
    const { pid } = this.#child;
    if (this.#unguard) {
      if (!await signalGroup(pid, signal)) this.#forget();
      // SIGKILL also goes to the child itself, in case the `sh` that sends it could not start.
      if (signal !== "SIGKILL") return;
    } else if (runtime.isWindows() && this.#settings.killTree && await this.#isRunning()) {
      if (await taskkill(pid)) return;
    }
    this.#child.kill(signal);
  }

  #isRunning(): Promise<boolean> {
    return within(0, this.#child.status).then((exited) => !exited);
  }

  /** Waits for at most `ms`, and tells whether all are dead by then. */
  async #dies(sent: Promise<void>, ms: number): Promise<boolean> {
    const deadline = performance.now() + ms;
    const left = () => Math.max(0, deadline - performance.now());
    if (!await within(ms, Promise.all([sent, this.#child.status]))) return false;
    // Nothing tells a process that a grandchild has died, so it has to ask.
    for (let pause = 2; await this.#hasMembers(false); pause = Math.min(2 * pause, 100)) {
      if (left() === 0) return false;
      await new Promise<void>((resolve) => after(Math.min(pause, left()), resolve));
      const answer = this.#hasMembers(true);
      if (!await within(left(), answer)) return false;
      if (!await answer) break;
    }
    return true;
  }

  async #hasMembers(onlyLiving: boolean): Promise<boolean> {
    if (this.#unguard && !await signalGroup(this.#child.pid, 0)) this.#forget();
    if (!this.#unguard) return false;
    return !(onlyLiving && await holdsOnlyZombies(this.#child.pid));
  }

  /** What the child left behind in its group stays guarded for as long as it lives. */
  async #follow(seconds: number): Promise<void> {
    // The search for zombies is costly, so it is done after 1, 2, 4, 8 … seconds.
    const alive = await this.#hasMembers(Number.isInteger(Math.log2(seconds)));
    if (this.#ending) return;
    if (alive) inBackground(1000, () => this.#follow(seconds + 1));
    else this.#forget();
  }

  #forget(): void {
    this.#unguard?.();
    this.#unguard = undefined;
  }
}
