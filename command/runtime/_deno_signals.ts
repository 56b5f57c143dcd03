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
  if (Deno.stdout.isTerminal()) return false;
  const sh = ["/bin/sh", "sh"].find((path) => mayRun(path));
  const options = { args: ["-c", "kill -s HUP $$"], clearEnv: true };
  try {
    return sh !== undefined && new Deno.Command(sh, options).outputSync().success;
  } catch {
    return false;
  }
}
