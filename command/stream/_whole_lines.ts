import { withinTurns } from "../end/_timers.ts";
import { type ByteSource, CHUNK_SIZE } from "../runtime/_interface.ts";

/** A shorter read took all that the pipe held, so it ends where a write of the child ended. */
const FULL_READ = 1024;

/**
 * `source`, for a stream that is merged with others. A read can end anywhere, and the bytes of
 * another stream would then land inside a line or a character. So an unfinished line waits a moment
 * for its rest, and an unfinished character for as long as it takes.
 */
export function inWholeLines(source: ByteSource): ByteSource {
  let held: Uint8Array = new Uint8Array(0);
  let next: Promise<Uint8Array | undefined> | undefined;
  const take = (count: number) => {
    const taken = held.subarray(0, count);
    held = held.subarray(count);
    return taken;
  };
  return {
    async read() {
      while (true) {
        next ??= source.read();
        const characters = wholeCharacters(held);
        if (characters > 0 && !await withinTurns(10, next)) return take(characters);
        const chunk = await next;
        if (!chunk) return held.length > 0 ? take(held.length) : undefined;
        next = undefined;
        const joined = new Uint8Array(held.length + chunk.length);
        joined.set(held);
        joined.set(chunk, held.length);
        held = joined;
        const lines = held.lastIndexOf(0x0a) + 1;
        const waits = chunk.length >= FULL_READ && held.length - lines < CHUNK_SIZE;
        const count = waits ? lines : wholeCharacters(held);
        if (count > 0) return take(count);
      }
    },
    close: () => source.close(),
  };
}

/** The length of `bytes` without a last UTF-8 character that lacks its end. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const leadingOnes = Math.clz32(~((bytes.at(-back) ?? 0) << 24));
    if (leadingOnes !== 1) return leadingOnes > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}
