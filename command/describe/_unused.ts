// Awaiting a command runs nothing. It must not have a `then` method, or an async function could
// not return one. But `await` looks for a `then`, and that much can be seen. The return from
// an async function looks the same, so only the script's end shows whether it was a mistake.
import { runtime } from "../runtime/_current.ts";
import { ignore } from "../runtime/_interface.ts";
import { placeOfCall, warn } from "./_warning.ts";

const used = new WeakSet<object>();
/** Where each command that is still unused was first awaited. */
const places = new WeakMap<object, string>();
/** How many of them each place has. */
const counts = new Map<string, number>();
let cancelReport = ignore;

/** Has the script's end warn of each instance of `type` that was awaited and never used. */
export function watchAwaits(type: { prototype: object }): void {
  function noteAwait(this: object): undefined {
    if (this === type.prototype || used.has(this) || places.has(this)) return;
    const place = placeOfCall(noteAwait);
    places.set(this, place);
    if (counts.size === 0) cancelReport = reportAtExit();
    counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  Object.defineProperty(type.prototype, "then", { get: noteAwait });
}

export function markUsed(command: object): void {
  used.add(command);
  const place = places.get(command);
  if (place === undefined) return;
  places.delete(command);
  const left = counts.get(place)! - 1;
  if (left > 0) counts.set(place, left);
  else counts.delete(place);
  if (counts.size === 0) cancelReport();
}

function reportAtExit(): () => void {
  try {
    return runtime.onExit(report);
  } catch {
    return ignore; // A browser can describe a command, and has no exit.
  }
}

function report(): void {
  for (const place of counts.keys()) {
    warn(
      `a command was awaited${place} and never run, since awaiting one does not start it. ` +
        "Write await $`…`, or await run(command)",
    );
  }
}
