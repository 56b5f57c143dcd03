import { textEncoder } from "../../internal/encoding.ts";
import { sortOf } from "../../internal/objects.ts";
import { reveal } from "../describe/_check.ts";
import type { CommandInput } from "../describe/stdin.ts";
import { Failure, reasonOf, showPath } from "../report/_failure.ts";
import { type ByteSource, CHUNK_SIZE, ignore, type OpenFile } from "../runtime/_interface.ts";

type InputStream = Extract<CommandInput, { stream: unknown }>["stream"];

/** A second run would find such a stream at its end, and take that for empty input. */
const usedStreams = new WeakSet<InputStream>();

/** Throws a `Failure` if the input cannot be read from its start. */
export function checkUnused(stdin: CommandInput): void {
  if (typeof stdin !== "object" || !("stream" in stdin)) return;
  if (usedStreams.has(stdin.stream) || ("locked" in stdin.stream && stdin.stream.locked)) {
    throw new Failure("OpenInputFailed", "did not start: its input stream has already been used");
  }
}

/** The bytes to write to the child. `file` is the open file of a `{ file }` input. */
export function inputSource(
  stdin: CommandInput,
  file: OpenFile | undefined,
): ByteSource | undefined {
  if (typeof stdin !== "object") return undefined;
  if ("text" in stdin) return bytesSource(textEncoder().encode(reveal(stdin.text)));
  if ("bytes" in stdin) return bytesSource(stdin.bytes);
  if ("stream" in stdin) return streamSource(stdin.stream);
  return {
    read: () =>
      file!.read().catch((error) => {
        const problem = `failed: cannot read ${showPath(stdin.file)}: ${reasonOf(error)}`;
        throw new Failure("WriteInputFailed", problem);
      }),
    close: ignore,
  };
}

function bytesSource(bytes: Uint8Array): ByteSource {
  let at = 0;
  return {
    read: () =>
      Promise.resolve(at < bytes.length ? bytes.subarray(at, at += CHUNK_SIZE) : undefined),
    close: () => void (at = bytes.length),
  };
}

function streamSource(stream: InputStream): ByteSource {
  usedStreams.add(stream);
  const encoder = textEncoder();
  let chunks: Chunks | undefined;
  let held = ""; // The first half of a surrogate pair, when a text chunk ends between the two.
  let closed = false;
  return {
    async read() {
      if (closed) return undefined;
      const { done, value } = await (chunks ??= chunksOf(stream)).next();
      if (done) {
        closed = true;
        return held ? encoder.encode(held) : undefined;
      }
      if (value instanceof Uint8Array) return value;
      if (typeof value !== "string") {
        const problem = `failed: its input stream gave ${sortOf(value)}, not bytes or text`;
        throw new Failure("WriteInputFailed", problem);
      }
      const text = held + value;
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      return encoder.encode(text.slice(0, text.length - held.length));
    },
    close() {
      if (!closed) chunks?.cancel().catch(ignore);
      closed = true;
    },
  };
}

interface Chunks {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  cancel(): Promise<unknown>;
}

// An iterator's `return` waits for a pending `next`. A reader's `cancel` and the `destroy` of a Node
// stream do not, so an input that never ends cannot hold the process open.
function chunksOf(stream: InputStream): Chunks {
  if ("getReader" in stream) {
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async cancel() {
      (stream as { destroy?(): void }).destroy?.();
      await iterator.return?.();
    },
  };
}
