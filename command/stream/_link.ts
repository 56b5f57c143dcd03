import { withinTurns } from "../end/_timers.ts";
import type { ByteSink, ByteSource, Child } from "../runtime/_interface.ts";

/** What a writer may still send, and for how long, once its reader has left. */
const LAST_BYTES = 512 * 1024;
const LAST_TURNS = 50;

/**
 * Copies one stage's stdout to the next one's stdin, no faster than that reads. If the reader leaves
 * while the writer has more to say, it calls `onCut` and closes the pipe, which the writer takes as
 * SIGPIPE or EPIPE. Rejects if the pipe cannot be read. It leaves `sink` open.
 */
export async function link(writer: Child, sink: ByteSink, onCut: () => void): Promise<void> {
  const source = writer.stdout!;
  for (let chunk = await source.read(); chunk; chunk = await source.read()) {
    try {
      await sink.write(chunk);
    } catch {
      // A writer that is about to finish is let finish, so that its own exit code counts.
      const drained = drain(source);
      if (await withinTurns(LAST_TURNS, drained) && await drained) return;
      onCut();
      return await writer.breakStdout();
    }
  }
}

/** Drops the next bytes, and tells whether the stream ended with them. */
async function drain(source: ByteSource): Promise<boolean> {
  for (let count = 0; count < LAST_BYTES;) {
    const chunk = await source.read();
    if (!chunk) return true;
    count += chunk.length;
  }
  return false;
}
