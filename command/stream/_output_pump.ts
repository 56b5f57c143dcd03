import type { Tee } from "../launch/_files.ts";
import { Failure, reasonOf } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import type { ByteSource } from "../runtime/_interface.ts";
import type { Capture } from "./_capture.ts";
import type { LineFeed } from "./_lines.ts";
import type { Tail } from "./_tail.ts";

/** All the places that one of a child's streams goes to. */
export interface Outlets {
  readonly name: "stdout" | "stderr";
  readonly capture: Capture;
  readonly tail: Tail | undefined;
  readonly tee: Tee | undefined;
  readonly echo: boolean;
  readonly lines: LineFeed | undefined;
}

/**
 * Reads `source` to its end, no faster than the slowest outlet, so memory stays flat. It reads on
 * after a tee fails: a child that is blocked on a full pipe cannot end in good order.
 */
export async function pumpOutput(
  source: ByteSource,
  outlets: Outlets,
  fail: (failure: Failure) => void,
): Promise<void> {
  const { name, capture, tail, lines } = outlets;
  let { tee, echo } = outlets;
  try {
    tee?.empty();
  } catch (failure) {
    tee = undefined;
    fail(failure as Failure);
  }
  try {
    for (let chunk = await source.read(); chunk; chunk = await source.read()) {
      // With no wait between these, a `lines()` that starts from the capture misses no byte.
      capture.push(chunk);
      tail?.push(chunk);
      const reader = lines?.push(chunk);
      if (tee) {
        await tee.write(chunk).catch((failure) => {
          tee = undefined;
          fail(failure);
        });
      }
      // The parent's own reader may leave, as `head` does. That is no fault of the command.
      if (echo) await runtime.echo(name, chunk).catch(() => echo = false);
      if (reader) await reader;
    }
  } catch (error) {
    const reason = error instanceof RangeError ? "it does not fit in memory" : reasonOf(error);
    fail(new Failure("ReadOutputFailed", `failed: cannot read its ${name}: ${reason}`));
  } finally {
    lines?.close();
  }
}
