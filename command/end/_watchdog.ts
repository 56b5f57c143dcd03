// A process group of its own gets no Ctrl-C, and no handler in the parent runs on every kind of
// death. A pipe closes on all of them. So a small `sh` reads the list of groups from a pipe, and
// ends those that are on it when the pipe closes.
import { runtime } from "../runtime/_current.ts";
import { type Child, ignore } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";
import { inBackground } from "./_timers.ts";

// An entry is `group:grace`, with the grace in tenths of a second.
const SCRIPT = `
trees=" $1 "
while read -r change tree; do
  case $change in
    add) trees="$trees$tree " ;;
    remove) trees="\${trees%% $tree *} \${trees#* $tree }" ;;
  esac
done
for tree in $trees; do
  (
    group=-\${tree%:*} grace=\${tree#*:}
    kill -s TERM -- $group || exit
    while [ $grace -gt 0 ] && command -p sleep 0.1; do
      kill -s 0 -- $group || exit
      grace=$((grace - 1))
    done
    kill -s KILL -- $group
  ) &
done`;

/** How long an idle watchdog stays, so that runs in a row share one. */
const LINGER_MS = 250;

const watchdogs = new Set<Watchdog>();

/** Has `group` ended if this process dies. Gives a function that cancels it. */
export function guard(group: number, killGrace: number): () => void {
  const entry = `${group}:${Math.min(Math.ceil(killGrace / 100), 2 ** 31 - 1)}`;
  // This process can die before its event loop turns again. So an entry is never left in a queue:
  // if no pipe takes it at once, it goes to a new watchdog as an argument.
  for (const watchdog of watchdogs) {
    if (watchdog.tryAdd(entry)) return () => watchdog.remove(entry);
  }
  try {
    const watchdog = new Watchdog(entry);
    return () => watchdog.remove(entry);
  } catch {
    return ignore; // There is no `sh`. Timeouts and aborts still end the group.
  }
}

class Watchdog {
  readonly #child: Child;
  #entries = 1;
  #cancelRetirement = ignore;

  constructor(entry: string) {
    this.#child = runtime.spawn({
      program: shellPath(),
      args: ["-c", SCRIPT, "keelson-watchdog", entry],
      cwd: "/",
      clearEnv: true,
      stdin: "piped",
      output: "null",
      detached: true,
    });
    this.#child.unref();
    this.#child.status.then(this.#retire, this.#retire);
    this.#send("hello"); // Only a pipe that has been written to takes writes at once.
    watchdogs.add(this);
  }

  tryAdd(entry: string): boolean {
    if (!this.#child.writesAtOnce()) return false;
    this.#cancelRetirement();
    this.#entries++;
    this.#send(`add ${entry}`);
    return true;
  }

  remove(entry: string): void {
    this.#send(`remove ${entry}`).then(() => {
      if (--this.#entries === 0) this.#cancelRetirement = inBackground(LINGER_MS, this.#retire);
    });
  }

  #send(line: string): Promise<void> {
    return this.#child.stdin!.write(new TextEncoder().encode(`${line}\n`)).catch(ignore);
  }

  readonly #retire = (): void => {
    if (watchdogs.delete(this)) this.#child.stdin!.close();
  };
}
