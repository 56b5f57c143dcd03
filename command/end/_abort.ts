// Node warns of a leak at the eleventh listener, so all the runs under one signal share one.
const actions = new WeakMap<AbortSignal, Set<() => void>>();

function dispatch(this: AbortSignal): void {
  for (const action of actions.get(this) ?? []) action();
}

/** Calls `action` when `signal` is aborted. Gives a function that cancels it. */
export function onAbort(signal: AbortSignal, action: () => void): () => void {
  const waiting = actions.get(signal) ?? new Set();
  actions.set(signal, waiting);
  if (waiting.size === 0) signal.addEventListener("abort", dispatch);
  waiting.add(action);
  return () => {
    if (waiting.delete(action) && waiting.size === 0) signal.removeEventListener("abort", dispatch);
  };
}
