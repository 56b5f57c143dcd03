// How the tree of a run is found when it must be ended, and what guards it if the parent dies.
import type { RunRules } from "../describe/_rules.ts";
import type { Descendants } from "../end/_descendants.ts";
import { Family } from "../end/_family.ts";
import { canSignalGroups, Group } from "../end/_group.ts";
import { canUseShell } from "../end/_helper.ts";
import { cleanupWatchdog, familyWatchdog, groupWatchdog } from "../end/_watchdog.ts";
import { runtime } from "../runtime/_current.ts";
import type { Child } from "../runtime/_interface.ts";
import { sharesTerminal } from "./_stdio.ts";

export interface Reach {
  /** By a process `"group"` of its own, as a `"family"` in the parent's, or the `"child"` alone. */
  readonly by: "group" | "family" | "child";
  /** Whether it is ended if the parent dies. */
  readonly isGuarded: boolean;
}

export function reachOf(settings: RunRules, live: boolean, stages: number): Reach {
  const { cleanup, killTree, timeout, signals } = settings;
  const mayBeEnded = live || cleanup || timeout !== undefined || signals.length > 0;
  // A group of its own costs time and takes the terminal away, so it is made only if it may be used.
  if (killTree && mayBeEnded && !sharesTerminal(settings) && canSignalGroups()) {
    return { by: "group", isGuarded: true };
  }
  if (killTree && (mayBeEnded || stages > 1) && canUseShell()) {
    return { by: "family", isGuarded: mayBeEnded };
  }
  return { by: "child", isGuarded: cleanup };
}

/** Begins to guard a child that has just started, and gives the way to its descendants, if any. */
export function guard(
  child: Child,
  { by, isGuarded }: Reach,
  settings: RunRules,
  mark: string | undefined,
): Descendants | undefined {
  const { cleanup, killGrace } = settings;
  if (by === "group") return new Group(child.pid, killGrace);
  if (by === "family") {
    const watchdog = cleanup ? cleanupWatchdog : familyWatchdog;
    return new Family(child.pid, killGrace, isGuarded ? watchdog : undefined, mark);
  }
  if (isGuarded) {
    const unguard = canUseShell()
      ? groupWatchdog.guard([String(child.pid)], killGrace)
      : runtime.onExit(() => {
        warnOfReach(settings);
        child.kill("SIGTERM");
      });
    child.status.then(unguard, unguard);
  }
  return undefined;
}

let hasWarned = false;

/** To be called as `cleanup` ends a child. Until then a narrow `--allow-run` has done no harm. */
export function warnOfReach({ killTree }: RunRules): void {
  if (hasWarned || !killTree || runtime.isWindows() || canUseShell()) return;
  hasWarned = true;
  console.warn(
    "Warning: cleanup ends only the child, not what it has started; add sh to --allow-run, or " +
      "use killTree: false",
  );
}
