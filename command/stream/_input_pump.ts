import { Failure } from "../report/_failure.ts";
import type { ByteSink, ByteSource } from "../runtime/_interface.ts";

/**
 * Copies `source` to the child. If the source fails, the pipe stays open until the child has been
 * ended, so that it never takes part of its input for all of it.
 */
export async function pumpInput(
  source: ByteSource,
  stdin: ByteSink,
  fail: (failure: Failure) => void,
): Promise<void> {
  try {
    for (let chunk = await source.read(); chunk; chunk = await source.read()) {
      // A write to a pipe fails only if the other end is closed, which the child is free to do.
      if (chunk.length > 0 && await stdin.write(chunk).then(() => false, () => true)) break;
    }
    stdin.close();
  } catch (cause) {
    const problem = "failed: its input broke off";
    fail(cause instanceof Failure ? cause : new Failure("WriteInputFailed", problem, { cause }));
  }
}
