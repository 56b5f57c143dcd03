// A TCP relay in front of a member: the network between it and a client, which a test can disturb.
import { once } from "node:events";
import { connect, createServer } from "node:net";

/** `before` sees each chunk that a client sends, and holds it back until its promise settles. */
export async function startRelay(member, before = () => {}) {
  const pairs = new Set();
  let isCut = false;
  const server = createServer((client) => {
    if (isCut) return client.destroy();
    const pair = { client, store: connect(member.port, "127.0.0.1"), queue: Promise.resolve() };
    pairs.add(pair);
    client.on("data", (chunk) => {
      if (String(chunk).includes("/v3/watch")) pair.isWatch = true;
      pair.queue = pair.queue.then(() => before(String(chunk))).then(() => pair.store.write(chunk));
    });
    pair.store.on("data", (chunk) => pair.isForgotten || client.write(chunk));
    for (const socket of [client, pair.store]) {
      socket.setNoDelay().on("error", () => {}).on("close", () => end(pair));
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  function end(pair) {
    pairs.delete(pair);
    pair.client.destroy();
    pair.store.destroy();
  }
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Ends every connection, and each new one until `mend`. */
    cut() {
      isCut = true;
      pairs.forEach(end);
    },
    mend: () => isCut = false,
    /** Leads new connections to another member, and leaves the open ones alone, as DNS would. */
    moveTo: (other) => member = other,
    /** Drops all that is sent to the open watches from now on, and leaves them open. */
    forgetWatches: () => pairs.forEach((pair) => pair.isForgotten = pair.isWatch),
    async [Symbol.asyncDispose]() {
      pairs.forEach(end);
      await once(server.close(), "close");
    },
  };
}
