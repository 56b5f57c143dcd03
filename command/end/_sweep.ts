// Finds and signals the descendants of children that share the parent's process group.
import { inBatches } from "./_batch.ts";
import { sh } from "./_helper.ts";

/** The start of the name of a variable that marks a child, and so all that inherit from it. */
export const MARK = "KEELSON_TREE_";

/** A function for `sh`. `processes` prints `pid:parent:group` for each process but the zombies. */
export const PROCESSES = `
processes() {
  if [ -r /proc/$$/stat ]; then
    for file in /proc/[0-9]*/stat; do
      read -r line <"$file" || continue
      set -- \${line##*) }
      [ "$1" = Z ] || echo "\${line%% *}:$2:$3"
    done
  else
    command -p ps -A -o pid= -o ppid= -o pgid= -o stat= | while read -r pid parent group state; do
      case $state in Z*) ;; *) echo "$pid:$parent:$group" ;; esac
    done
  fi
}`;

/**
 * Functions for `sh`. `sweep SIGNAL ROOT…` signals those processes and their descendants, and leaves
 * the living ones in `$family`, and each as `pid:parent` in `$links`. Signal 0 only looks.
 *
 * Each is stopped when it is found, and the search is repeated until it finds no more. Otherwise one
 * could start a child and die, and nothing would lead to that child.
 *
 * A root can also be a mark, which counts as a parent of each process that has it. That finds those
 * whose real parent has died. Only this script's own group is searched, so that a daemon is spared.
 */
export const SWEEP = `${PROCESSES}
read -r line </proc/$PPID/stat && home=$(set -- \${line##*) }; echo $3)
marked() {
  files=
  for process; do
    [ "\${process##*:}" = "$home" ] && files="$files /proc/\${process%%:*}/environ"
  done
  for match in $(command -p grep -aoH '${MARK}[0-9a-z]*' $files </dev/null); do
    pid=\${match#/proc/}
    echo "\${pid%%/*}:\${match#*:}:$home"
  done
}
sweep() {
  signal=$1
  shift
  known=" $* " family=" " links=
  for round in 1 2 3 4 5 6 7 8; do
    before=$family table=$(processes)
    case $known in *${MARK}*) table="$(marked $table) $table" ;; esac
    for process in $table; do
      link=\${process%:*} pid=\${process%%:*}
      case $family in *" $pid "*) continue ;; esac
      case $known$family in *" $pid "* | *" \${link#*:} "*) ;; *) continue ;; esac
      family="$family$pid " links="$links $link"
      [ $signal = 0 ] || kill -s STOP $pid
    done
    [ $signal = 0 ] || [ "$family" = "$before" ] && break
  done
  [ $signal = 0 ] || { kill -s $signal $family; kill -s CONT $family; }
}`;

type Sweeper = (roots: readonly string[]) => Promise<string | undefined>;

/** One for each signal. */
const sweepers = new Map<string, Sweeper>();

/**
 * Signals `roots` and their descendants, and gives the ids of those that lived, or `undefined` if
 * the search failed. Trees that get the same signal at the same time share one search.
 */
export async function sweep(
  signal: string,
  roots: readonly string[],
): Promise<string[] | undefined> {
  if (!sweepers.has(signal)) sweepers.set(signal, sweeperFor(signal));
  const links = await sweepers.get(signal)!(roots);
  if (links === undefined) return undefined;
  const known = new Set(roots);
  const found = [];
  // A process is listed after the parent through which it was found.
  for (const [, pid, parent] of links.matchAll(/(\d+):(\w+)/g)) {
    if (!known.has(pid!) && !known.has(parent!)) continue;
    known.add(pid!);
    found.push(pid!);
  }
  return found;
}

function sweeperFor(signal: string): Sweeper {
  return inBatches(async (trees: (readonly string[])[]) => {
    const script = `${SWEEP}\nsweep ${signal} ${trees.flat().join(" ")}\necho $links`;
    // In a group of its own, Ctrl-C cannot end the search while processes are stopped.
    const answer = await sh(script, signal !== "0");
    return answer?.code === 0 ? answer.stdout : undefined;
  });
}
