// A process group of its own gets no Ctrl-C, and no handler in the parent runs on every kind of
// death. A pipe closes on all of them. So a small `sh` reads the list of trees from a pipe, and
// ends those that are on it when the pipe closes.
import { runtime } from "../runtime/_current.ts";
import { type Child, ignore } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";
import { SWEEP } from "./_sweep.ts";
import { inBackground } from "./_timers.ts";

// An entry is `pid:grace`, with the grace in tenths of a second. `send SIGNAL` signals the tree of
// `$pids`, and fails if it is gone.
const script = (send: string) => `
${send}
trees=" $1 "
while read -r change tree; do
  case $change in
    add) trees="$trees$tree " ;;
    remove) trees="\${trees%% $tree *} \${trees#* $tree }" ;;
  esac
done
trap '' HUP INT
for tree in $trees; do
  (
    pids=\${tree%:*} grace=\${tree#*:}
    send TERM || exit
    while [ $grace -gt 0 ] && command -p sleep 0.1; do
      send 0 || exit
      grace=$((grace - 1))
    done
    send KILL
  ) &
done`;

/** How long an idle watchdog stays, so that runs in a row share it. */
const LINGER_MS = 250;

/** Has at most one `sh` at a time. */
class Watchdog {
  readonly #send: string;
  readonly #detached: boolean;
  readonly #entries = new Set<{ readonly text: string }>();
  #child: Child | undefined;
  #cancelRetirement = ignore;

  constructor(send: string, detached: boolean) {
    this.#send = send;
    this.#detached = detached;
  }

  /** Has the tree of `pid` ended if this process dies. Gives a function that cancels it. */
  guard(pid: number, killGrace: number): () => void {
    const entry = { text: `${pid}:${Math.min(Math.ceil(killGrace / 100), 2 ** 31 - 1)}` };
    this.#entries.add(entry);
    this.#cancelRetirement();
    // This process can die before its event loop turns again. So an entry is never left in a queue:
    // if the pipe does not take it at once, a new `sh` gets the whole list as an argument.
    if (this.#child?.writesAtOnce() || !this.#replace()) this.#tell(`add ${entry.text}`);
    return () => {
      this.#entries.delete(entry);
      this.#tell(`remove ${entry.text}`);
      if (this.#entries.size > 0) return;
      this.#cancelRetirement = inBackground(LINGER_MS, () => this.#dismiss());
    };
  }

  /** Tells whether a new `sh` could be started. */
  #replace(): boolean {
    const list = Array.from(this.#entries, ({ text }) => text).join(" ");
    let child: Child;
    try {
      child = runtime.spawn({
        program: shellPath(),
        args: ["-c", script(this.#send), "keelson-watchdog", list],
        cwd: "/",
        clearEnv: true,
        stdin: "piped",
        stdout: "null",
        stderr: "null",
        detached: this.#detached,
      });
    } catch {
      return false; // There is no `sh`, or no room for one. Timeouts and aborts still end the tree.
    }
    this.#dismiss();
    this.#child = child;
    child.unref();
    const exited = () => {
      child.stdin!.close(); // Any sooner, it would take that for this process's death.
      if (this.#child === child) this.#child = undefined;
    };
    child.status.then(exited, exited);
    this.#tell("hello"); // Only a pipe that has been written to takes writes at once.
    return true;
  }

  #dismiss(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #tell(line: string): void {
    this.#child?.stdin?.write(new TextEncoder().encode(`${line}\n`)).catch(ignore);
  }
}

export const groupWatchdog = new Watchdog("send() { kill -s $1 -- -$pids; }", true);

/**
 * For children that have the terminal. It shares their group, so Ctrl-C ends it, and they are left
 * to clean up in their own time.
 */
export const familyWatchdog = new Watchdog(
  `${SWEEP}\nsend() { sweep $1 $pids; pids=$family; [ "$pids" != " " ]; }`,
  false,
);
