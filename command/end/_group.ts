import { runtime } from "../runtime/_current.ts";
import { codeOf } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";
import type { KillSignal } from "../runtime/signal.ts";
import { inBatches } from "./_batch.ts";
import type { Descendants } from "./_descendants.ts";
import { sh } from "./_helper.ts";
import { PROCESSES } from "./_sweep.ts";
import { inBackground } from "./_timers.ts";
import { groupWatchdog } from "./_watchdog.ts";

/** Under a scoped `--allow-run`, Deno refuses to signal a group. `sh` can, if it is on the list. */
export function canSignalGroups(): boolean {
  return !runtime.isWindows() && (runtime.mayRun() || runtime.mayRun(shellPath()));
}

/** The process group that a child leads. */
export class Group implements Descendants {
  readonly sendTime = 0;
  readonly #id: number;
  /** Set while the group may have members. */
  #unguard: (() => void) | undefined;
  #isEnding = false;

  constructor(id: number, killGrace: number) {
    this.#id = id;
    this.#unguard = groupWatchdog.guard([`-${id}`], killGrace);
  }

  async send(signal: KillSignal): Promise<boolean> {
    this.#isEnding = true;
    return await this.#signal(signal);
  }

  async remain(thorough: boolean): Promise<boolean> {
    return await this.#signal(0) && !(thorough && await holdsOnlyZombies(this.#id));
  }

  /** What the child left behind stays guarded for as long as it lives. */
  async outliveChild(seconds = 0): Promise<void> {
    // The search for zombies is costly, so it is done after 1, 2, 4, 8 … seconds.
    const alive = await this.remain(Number.isInteger(Math.log2(seconds)));
    if (this.#isEnding) return;
    if (alive) inBackground(1000, () => this.outliveChild(seconds + 1));
    else this.forget();
  }

  forget(): void {
    this.#unguard?.();
    this.#unguard = undefined;
  }

  async #signal(signal: KillSignal | 0): Promise<boolean> {
    if (this.#unguard && !await signalGroup(this.#id, signal)) this.forget();
    return this.#unguard !== undefined;
  }
}

/** Signals a process group, and tells whether it has a member. Signal 0 only asks. */
async function signalGroup(group: number, signal: KillSignal | 0): Promise<boolean> {
  if (!runtime.mayRun()) {
    const kill = `kill -s ${String(signal).replace("SIG", "")} -- -${group} || echo ${group}`;
    return !(await runLines(kill))?.includes(String(group));
  }
  try {
    runtime.killGroup(group, signal);
    return true;
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Runs one line in an `sh` that it shares with others, and gives the lines that they all print. */
const runLines = inBatches(async (lines: string[]) =>
  (await sh(lines.join("\n")))?.stdout.split("\n")
);

const listProcesses = inBatches<void, string | undefined>(async () => {
  const answer = await sh(`${PROCESSES}\nprocesses\nexit 0`);
  // A list that Ctrl-C cut short, or that lacks even the `sh` itself, proves nothing.
  return answer?.code === 0 && answer.stdout !== "" ? answer.stdout : undefined;
});

/**
 * Whether the members of a group are all dead and only wait to be reaped. Signals still find those,
 * for good in a container whose first process reaps no orphan.
 */
async function holdsOnlyZombies(group: number): Promise<boolean> {
  const living = await listProcesses();
  return living !== undefined && !living.includes(`:${group}\n`);
}
