// Posting over HTTP/1.1, on sockets that a client owns and closes. It stands apart from `runtime`,
// so that only a program that uses it loads it.
import type { Agent } from "node:http";
import { isDeno } from "./_current.ts";

const CHUNK_BYTES = 16_384;

/** PEM text. */
export interface Certificates {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

export interface Post {
  readonly headers: Record<string, string>;
  readonly body: string;
  readonly signal: AbortSignal;
}

export interface Reply {
  readonly status: number;
  /** A chunk may be overwritten by the next. */
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface HttpClient {
  /** It follows no redirect, which would take the headers to another host. */
  post(url: string, post: Post): Promise<Reply>;
  /** Closes the idle sockets. A post ends by its signal. */
  close(): void;
}

/** After a garbage collection, the signal of Deno's `fetch` may no longer reach the body. */
async function* chunksOf(body: ReadableStream<Uint8Array>, signal: AbortSignal) {
  const reader = body.getReader({ mode: "byob" }); // or Deno takes a new 64 KiB for each chunk
  const cancel = (): void => void reader.cancel().catch(() => {});
  signal.addEventListener("abort", cancel);
  try {
    for (let buffer = new ArrayBuffer(CHUNK_BYTES); !signal.aborted;) {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) break;
      yield value;
      buffer = value.buffer;
    }
    signal.throwIfAborted();
  } finally {
    cancel();
  }
}

/** `fetch` needs only the net permission. */
function denoClient({ ca, ...identity }: Certificates): HttpClient {
  const client = Deno.createHttpClient({ caCerts: ca ? [ca] : [], ...identity, http2: false });
  return {
    async post(url, post) {
      const reply = await fetch(url, { ...post, method: "POST", redirect: "manual", client });
      return { status: reply.status, body: reply.body ? chunksOf(reply.body, post.signal) : [] };
    },
    close: () => client.close(),
  };
}

/** Node's `fetch` takes no certificates, and ends a body that has been idle for five minutes. */
function nodeClient(certificates: Certificates): HttpClient {
  let agent: Agent | undefined;
  return {
    async post(url, { headers, body, signal }) {
      const http = url.startsWith("https:")
        ? await import("node:https")
        : await import("node:http");
      signal.throwIfAborted();
      agent ??= new http.Agent({ keepAlive: true, ...certificates });
      return new Promise((resolve, reject) => {
        const request = http.request(url, { method: "POST", headers, agent });
        // Node's own `signal` option destroys the socket with an error. If the body has just ended,
        // nobody listens for that error any more, and it ends the program.
        signal.addEventListener("abort", () => request.destroy());
        request
          .on("response", (reply) => resolve({ status: reply.statusCode!, body: reply }))
          .on("error", reject)
          .end(body);
      });
    },
    close: () => agent?.destroy(),
  };
}

export function openClient(certificates: Certificates): HttpClient {
  return isDeno ? denoClient(certificates) : nodeClient(certificates);
}
