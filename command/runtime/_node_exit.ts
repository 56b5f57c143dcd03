// The ways in which a Node process comes to its end.
import { builtin } from "../../internal/builtins.ts";
import type { EndSignal } from "./_interface.ts";

// Node warns of a leak at the eleventh listener, so all the actions for one event share one.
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

export function onSignal(signal: EndSignal, listener: () => void): () => void {
  const process = builtin("process");
  let isStopped = false;
  // It comes first, since a listener that was added with `once` is gone after its turn.
  const listen = () => {
    if (!isStopped) process.prependListener(signal, hear);
  };
  const hear = () => {
    if (process.listenerCount(signal) === 1) return listener();
    // It stays away while the program's listeners run. That of `signal-exit` acts only when alone.
    process.off(signal, hear);
    queueMicrotask(listen);
  };
  listen();
  return () => {
    isStopped = true;
    process.off(signal, hear);
  };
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
