import { sleep, within } from "../../internal/timers.ts";
import type { RunRules } from "../describe/_rules.ts";
import { runtime } from "../runtime/_current.ts";
import { type Child, ignore } from "../runtime/_interface.ts";
import { windowsPath } from "../runtime/_shell.ts";
import type { KillSignal } from "../runtime/signal.ts";
import type { Descendants } from "./_descendants.ts";
import { helper } from "./_helper.ts";

/** How long SIGKILL gets to take effect. */
const KILL_WAIT_MS = 350;

/** A child, and its descendants if there is a way to find them. */
export class Tree {
  readonly #child: Child;
  readonly #descendants: Descendants | undefined;
  readonly #settings: RunRules;
  #ending: Promise<void> | undefined;

  constructor(child: Child, descendants: Descendants | undefined, settings: RunRules) {
    this.#child = child;
    this.#descendants = descendants;
    this.#settings = settings;
    if (!descendants) return;
    const exited = () => this.#ending ? undefined : descendants.outliveChild();
    child.status.then(exited, exited);
  }

  /**
   * Sends `signal`, and SIGKILL after the grace period. Never waits much longer than that. With no
   * signal, the tree is taken to have had one already.
   */
  end(signal: KillSignal | undefined): Promise<void> {
    if (this.#ending && signal === "SIGKILL") this.#send(signal);
    return this.#ending ??= this.#end(signal);
  }

  /** Resolves when the tree has done what a Ctrl-C set it to do. It sends no signal. */
  async windDown(): Promise<void> {
    await this.#child.status.catch(ignore);
    await this.#descendants?.windDown?.();
  }

  /** Lets what is left of the tree outlive this process. */
  release(): void {
    this.#descendants?.forget();
  }

  async #end(signal: KillSignal | undefined): Promise<void> {
    // A search now keeps those known whose parents die meanwhile.
    const sent = signal ? this.#send(signal) : Promise.resolve(this.#descendants?.remain(true));
    const inTime = await this.#dies(sent, this.#settings.killGrace);
    // Sent to a group of zombies too: a process whose first thread has exited looks like one.
    const killed = this.#send("SIGKILL");
    await (inTime ? killed : this.#dies(killed, KILL_WAIT_MS));
    this.release();
  }

  async #send(signal: KillSignal): Promise<void> {
    if (this.#descendants) {
      // SIGKILL also goes to the child itself, in case the `sh` that sends it could not start.
      if (await this.#descendants.send(signal) && signal !== "SIGKILL") return;
    } else if (runtime.isWindows() && this.#settings.killTree && await this.#isRunning()) {
      const args = ["/pid", String(this.#child.pid), "/T", "/F"];
      if ((await helper({ program: windowsPath("taskkill"), args }))?.code === 0) return;
    }
    this.#child.kill(signal);
  }

  #isRunning(): Promise<boolean> {
    return within(0, this.#child.status).then((exited) => !exited);
  }

  /** Waits for at most `ms`, and tells whether all are dead by then. */
  async #dies(sent: Promise<unknown>, ms: number): Promise<boolean> {
    const descendants = this.#descendants;
    if (descendants?.sendTime) await within(descendants.sendTime, sent);
    const deadline = performance.now() + ms;
    const left = () => Math.max(0, deadline - performance.now());
    if (!await within(ms, Promise.all([sent, this.#child.status]))) return false;
    // Nothing tells a process that a grandchild has died, so it has to ask.
    for (let pause = 2; await descendants?.remain(false); pause = Math.min(2 * pause, 100)) {
      if (left() === 0) return false;
      await sleep(Math.min(pause, left()));
      const answer = descendants!.remain(true);
      if (!await within(left(), answer)) return false;
      if (!await answer) break;
    }
    return true;
  }
}
