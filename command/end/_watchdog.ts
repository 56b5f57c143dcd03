// A process group of its own gets no Ctrl-C, and no handler in the parent runs on every kind of
// death. A pipe closes on all of them. So a small `sh` reads the list of trees from a pipe, and
// ends those that are on it when the pipe closes.
import { textEncoder } from "../../internal/encoding.ts";
import { runtime } from "../runtime/_current.ts";
import { type Child, type ExitStatus, ignore } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";
import { MARK, SWEEP } from "./_sweep.ts";
import { inBackground, withinTurns } from "./_timers.ts";

// An entry is `root:grace`, with the grace in tenths of a second. `send SIGNAL` signals the trees of
// `$roots`, and fails if they are gone. Trees that have the same grace are ended together.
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
graces=" "
for tree in $trees; do
  grace=\${tree#*:} roots=
  case $graces in *" $grace "*) continue ;; esac
  graces="$graces$grace "
  for other in $trees; do
    [ \${other#*:} = $grace ] && roots="$roots \${other%:*}"
  done
  (
    send TERM || exit
    while [ $grace -gt 0 ] && command -p sleep 0.1; do
      send 0 || exit
      grace=$((grace - 1))
    done
    send KILL
  ) &
done`;

/** A root is a process, or with a minus sign a group. */
const SEND_DIRECTLY = `
send() {
  left=
  for root in $roots; do kill -s $1 -- $root && left="$left $root"; done
  roots=$left
  [ -n "$roots" ]
}`;

const SEND_TO_FAMILIES = `${SWEEP}
send() {
  sweep $1 $roots
  marks=
  for root in $roots; do case $root in ${MARK}*) marks="$marks $root" ;; esac; done
  roots="$family$marks"
  [ "$family" != " " ]
}`;

/** How long an idle watchdog stays, so that runs in a row share it. */
const LINGER_MS = 250;
/** How many turns of the event loop the exit of an `sh` may take to be reported. */
const PROBE_TURNS = 50;

/** Has at most one `sh` at a time. */
export class Watchdog {
  readonly #send: string;
  readonly #detached: boolean;
  readonly #entries = new Set<{ readonly text: string }>();
  #child: Child | undefined;
  /** How the latest `sh` ends. */
  #status: Promise<ExitStatus> | undefined;
  #cancelRetirement = ignore;

  constructor(send: string, detached: boolean) {
    this.#send = send;
    this.#detached = detached;
  }

  /** Has the trees of `roots` ended if this process dies. Gives a function that cancels it. */
  guard(roots: readonly string[], killGrace: number): () => void {
    const grace = Math.min(Math.ceil(killGrace / 100), 2 ** 31 - 1);
    const entry = { text: roots.map((root) => `${root}:${grace}`).join(" ") };
    this.#entries.add(entry);
    this.#cancelRetirement();
    // This process can die before its event loop turns again. So an entry is never left in a queue:
    // if the pipe does not take it at once, a new `sh` gets the whole list as an argument.
    if (this.#child?.writesAtOnce() || !this.#replace()) this.#tell(`add ${entry.text}`);
    return () => {
      if (!this.#entries.delete(entry)) return;
      this.#tell(`remove ${entry.text}`);
      if (this.#entries.size > 0) return;
      this.#cancelRetirement = inBackground(LINGER_MS, () => this.#dismiss());
    };
  }

  /** Whether `signal`, which this process has just heard, ended the `sh` too. */
  async diedOf(signal: string): Promise<boolean> {
    const status = this.#status?.catch((): ExitStatus => ({}));
    if (!status || !await withinTurns(PROBE_TURNS, status)) return false;
    return (await status).signal === signal;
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
    this.#status = child.status;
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
    this.#child?.stdin?.write(textEncoder().encode(`${line}\n`)).catch(ignore);
  }
}

export const groupWatchdog = new Watchdog(SEND_DIRECTLY, true);

/**
 * For children that have the terminal. It shares their group, so Ctrl-C ends it, and they are left
 * to clean up in their own time.
 */
export const familyWatchdog = new Watchdog(SEND_TO_FAMILIES, false);

/** For such children under `cleanup`, which must end with the script after a Ctrl-C too. */
export const cleanupWatchdog = new Watchdog(SEND_TO_FAMILIES, true);

/**
 * Ends nothing. It shares the parent's group, so its death shows that a signal went to the whole
 * group, as Ctrl-C does, and not to the parent alone.
 */
export const signalProbe = new Watchdog("send() { false; }", false);
