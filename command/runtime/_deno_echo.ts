// Another process can make a shared pipe non-blocking, and a write to it then fails while it is
// full. Deno's stdout has a line buffer, so a write that fails may have sent or buffered any part of
// its bytes. It is given only pieces for which that is known.
import { sleep } from "../../internal/timers.ts";
import { codeOf, type StreamName, writeAll } from "./_interface.ts";

/** The size of that buffer. A longer piece without a line feed goes past it. */
const LINE_BUFFER = 1024;
const LINE_FEED = 0x0a;

export function echo(name: StreamName, bytes: Uint8Array): Promise<void> {
  return writeAll(name === "stdout" ? writePiece : (rest) => whenReady(Deno.stderr, rest), bytes);
}

async function writePiece(bytes: Uint8Array): Promise<number> {
  // A pipe takes this many bytes whole or not at all, and whole lines are not buffered.
  const atomic = Deno.build.os === "linux" ? 4096 : 512;
  const lines = bytes.subarray(0, bytes.lastIndexOf(LINE_FEED, atomic - 1) + 1);
  if (lines.length > 0) return await whenReady(Deno.stdout, lines);

  const end = bytes.indexOf(LINE_FEED);
  const piece = end < 0 ? bytes : bytes.subarray(0, end);
  if (piece.length >= LINE_BUFFER) return await whenReady(Deno.stdout, piece);
  try {
    return await Deno.stdout.write(piece);
  } catch (error) {
    if (codeOf(error) !== "EAGAIN") throw error;
    await whenReady(Deno.stdout, new Uint8Array(0)); // The piece is in the buffer. This sends it.
    return piece.length;
  }
}

async function whenReady(stream: typeof Deno.stdout, bytes: Uint8Array): Promise<number> {
  for (let pause = 1;; pause = Math.min(2 * pause, 50)) {
    try {
      return await stream.write(bytes);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      await sleep(pause);
    }
  }
}
