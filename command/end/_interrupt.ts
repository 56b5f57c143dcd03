// Ctrl-C goes to the parent as well as to a child that has the terminal. If the parent died of it at
// once, the shell would take the terminal back from a pager, or hang up on a child that is cleaning
// up. So the parent puts it off until the child is done, as a shell does.
import { runtime } from "../runtime/_current.ts";
import { ignore } from "../runtime/_interface.ts";
import { sleep, withinTurns } from "./_timers.ts";

/** A signal to oneself can arrive on another thread, so the script must not go on at once. */
const DYING_MS = 1000;

interface Hold {
  holders: number;
  readonly interrupt: Latch;
  readonly over: Latch;
  readonly stopListening: () => boolean;
}

/** Something that happens once, and can be awaited. */
class Latch {
  isOpen = false;
  open = ignore;
  readonly promise = new Promise<void>((resolve) => {
    this.open = () => {
      this.isOpen = true;
      resolve();
    };
  });
}

let current: Hold | undefined;

/**
 * Gives what `work` does, with Ctrl-C put off until then. After a Ctrl-C this process ends in place
 * of that, once all such work is done, unless the program listens for SIGINT itself.
 */
export async function holdingInterrupt<T>(work: () => Promise<T>): Promise<T> {
  const hold = current ??= begin();
  hold.holders++;
  const outcome = work();
  // The news of a child's exit can overtake the signal that caused it.
  await withinTurns(await outcome.then(() => 3, () => 30), hold.interrupt.promise);
  if (--hold.holders === 0) end(hold);
  if (hold.interrupt.isOpen) await hold.over.promise;
  return await outcome;
}

function begin(): Hold {
  const [interrupt, over] = [new Latch(), new Latch()];
  return { holders: 0, interrupt, over, stopListening: runtime.onInterrupt(interrupt.open) };
}

async function end(hold: Hold): Promise<void> {
  current = undefined;
  const isHandled = hold.stopListening();
  if (hold.interrupt.isOpen && !isHandled) {
    runtime.interruptSelf();
    await sleep(DYING_MS);
  }
  hold.over.open();
}
