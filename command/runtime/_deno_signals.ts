import { mayRun } from "./_deno_spawn.ts";
import { type EndSignal, ignore } from "./_interface.ts";

let hasListened = false;

export function onSignal(signal: EndSignal, listener: () => void): (() => void) | undefined {
  // The first listener for any signal ends the effect of `nohup`, so this one stands in for it.
  if (!hasListened && ignoresHangups()) Deno.addSignalListener("SIGHUP", ignore);
  hasListened = true;

  /** Tells whether the program listens too. The only way to find out is to stop. */
  function stop(): boolean {
    const before = signalsHeard();
    Deno.removeSignalListener(signal, hear);
    return before > 0 && signalsHeard() === before;
  }

  let isHearing = false;
  function hear(): void {
    if (isHearing) return; // Deno calls a listener again that is added during its own call.
    isHearing = true;
    queueMicrotask(() => isHearing = false);
    const isShared = stop();
    Deno.addSignalListener(signal, hear); // At once, since `npm run` sends each Ctrl-C again.
    if (!isShared) listener();
  }

  Deno.addSignalListener(signal, hear);
  // An earlier listener that was added with `once` would be gone before `hear` could see it.
  if (stop()) return undefined;
  Deno.addSignalListener(signal, hear);
  return stop;
}

/**
 * How many signals have listeners. Deno has no public way to ask, but it holds a resource for each.
 * Without that list the answer is 0, and at worst a program's own listener hears one signal twice.
 */
function signalsHeard(): number {
  const resources = Object(Deno)[Object(Deno).internal]?.core?.resources?.() ?? {};
  return Object.values(resources).filter((name) => name === "signal").length;
}

/** Whether SIGHUP is ignored, as under `nohup`. A child inherits that, and can try it on itself. */
function ignoresHangups(): boolean {
  return !Deno.stdout.isTerminal() && sh("kill -s HUP $$") !== undefined;
}

/**
 * Whether Deno restarts the script on a save, as far as an `sh` can tell. Only Deno's command line
 * shows that, and the script's own arguments, which are a part of that line, do not count.
 */
export function isWatched(): boolean {
  const count = (line: string) => line.split(/--watch|--hmr|[\0 ]watch[\0 ]/).length;
  const line = sh("command -p cat /proc/$PPID/cmdline || command -p ps -ww -o args= -p $PPID");
  return line !== undefined && count(line) > count(` ${Deno.args.join(" ")} `);
}

/** What `script` prints, if an `sh` may be run and succeeds. */
function sh(script: string): string | undefined {
  const path = ["/bin/sh", "sh"].find((path) => mayRun(path));
  if (path === undefined) return undefined;
  try {
    const output = new Deno.Command(path, { args: ["-c", script], clearEnv: true }).outputSync();
    return output.success ? new TextDecoder().decode(output.stdout) : undefined;
  } catch {
    return undefined;
  }
}
