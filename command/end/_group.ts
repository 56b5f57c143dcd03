import { runtime } from "../runtime/_current.ts";
import { codeOf } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";
import type { KillSignal } from "../runtime/signal.ts";

/** Under a scoped `--allow-run`, Deno refuses to signal a group. `sh` can, if it is on the list. */
export function canSignalGroups(): boolean {
  return !runtime.isWindows() && (runtime.mayRun() || runtime.mayRun(shellPath()));
}

/** Signals a process group, and tells whether it has a member. Signal 0 only asks. */
export async function signalGroup(group: number, signal: KillSignal | 0): Promise<boolean> {
  if (!runtime.mayRun()) {
    return await sh(`kill -s ${String(signal).replace("SIG", "")} -- -${group}`) !== 1;
  }
  try {
    runtime.killGroup(group, signal);
    return true;
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/**
 * Whether the members of a group are all dead and only wait to be reaped. Signals still find those,
 * for good in a container whose first process reaps no orphan. Only Linux's /proc can tell.
 */
export async function holdsOnlyZombies(group: number): Promise<boolean> {
  return await sh(`
    [ -r /proc/$$/stat ] || exit 1
    for file in /proc/[0-9]*/stat; do
      read -r line <"$file" || continue
      set -- \${line##*) }
      [ "$3" = ${group} ] && [ "$1" != Z ] && exit 1
    done
    exit 0`) === 0;
}

/** Ends a tree on Windows, and tells whether it could. */
export async function taskkill(pid: number): Promise<boolean> {
  return await helper("taskkill", ["/pid", String(pid), "/T", "/F"], false) === 0;
}

function sh(script: string): Promise<number | undefined> {
  return helper(shellPath(), ["-c", script], true);
}

/** The exit code of a program, or `undefined` if it could not be run. */
async function helper(program: string, args: string[], clearEnv: boolean) {
  if (!runtime.mayRun(program)) return undefined;
  try {
    const child = runtime.spawn({ program, args, clearEnv, stdin: "null", output: "null" });
    return (await child.status).code;
  } catch {
    return undefined;
  }
}
