// Node warns of a leak at the eleventh listener, so all the actions for one event share one.
import { builtin } from "../../internal/builtins.ts";

const exitActions = new Set<() => void>();
const crashActions = new Set<() => void>();

/** Calls `action` when this process exits. Gives a function that cancels it. */
export function onExit(action: () => void): () => void {
  return subscribe("exit", exited, exitActions, action);
}

/** As `onExit`, but only for an error that nothing catches. */
export function onCrash(action: () => void): () => void {
  return subscribe("uncaughtExceptionMonitor", threw, crashActions, action);
}

function exited(): void {
  for (const action of exitActions) action();
}

function threw(): void {
  const process = builtin("process");
  if (process.listenerCount("uncaughtException") > 0) return;
  if (process.hasUncaughtExceptionCaptureCallback?.()) return;
  for (const action of crashActions) action();
}

function subscribe(
  event: string,
  listener: () => void,
  actions: Set<() => void>,
  action: () => void,
): () => void {
  if (actions.size === 0) builtin("process").on(event, listener);
  actions.add(action);
  return () => {
    if (actions.delete(action) && actions.size === 0) builtin("process").off(event, listener);
  };
}
