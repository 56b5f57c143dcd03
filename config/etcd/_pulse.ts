// A watch is silent when nothing changes. It is just as silent when its member is frozen, or when a
// firewall has forgotten its socket. So after a few seconds of silence, the member is asked what it has.
import { sleep } from "../../internal/timers.ts";
import { jittered } from "../runtime/_time.ts";
import { tally } from "./_cluster.ts";
import { type Connection, SMALL_BYTES } from "./_connection.ts";
import type { Snapshot } from "./_snapshot.ts";

// To leave a frozen member within ten seconds, these two keep three free for reaching another.
const SILENCE_MS = [3500, 4500] as const;
const ANSWER_MS = 2000;
/** How long an event may still be on its way, once the member has told of its write. */
const GRACE_MS = 1000;

/**
 * Runs for as long as the watch on `connection` is seen to keep `current()` up to date. `heardAt`
 * gives the time of its last message.
 */
export async function takePulse(
  connection: Connection,
  current: () => Snapshot,
  heardAt: () => number,
): Promise<void> {
  let confirmed = current().revision;
  for (;;) {
    const silenceMs = jittered(...SILENCE_MS);
    for (let left = silenceMs; left > 0; left = heardAt() + silenceMs - performance.now()) {
      await sleep(left, connection.closed);
    }
    const { revision, count } = current();
    const store = await tally(connection, ANSWER_MS);
    if (store.revision < revision) return;
    if (store.revision === revision || store.revision === confirmed) continue;

    // Most writes to a shared cluster are to the keys of others.
    const request = { min_mod_revision: String(revision + 1n), keys_only: true, limit: 1 };
    const isBehind = store.count !== count ||
      (await connection.range(request, { ms: ANSWER_MS, bytes: SMALL_BYTES })).kvs;
    if (isBehind) {
      await sleep(GRACE_MS, connection.closed);
      if (current().revision === revision) return;
    } else confirmed = store.revision;
  }
}
