import { withinTurns } from "../end/_timers.ts";
import type { Sink } from "../launch/_sinks.ts";
import { Failure, reasonOf } from "../report/_failure.ts";
import type { ByteSource, StreamName } from "../runtime/_interface.ts";

/** More than a pipe holds. */
const PIPE_BYTES = 2 * 1024 * 1024;
/** Enough turns of the event loop to read all that a pipe holds. */
const PIPE_TURNS = 40;

/** Takes a chunk, and gives a promise if the next has to wait. */
export type Keeper = (chunk: Uint8Array) => Promise<void> | undefined;

/**
 * Reads one of a child's streams to its end, no faster than the slowest taker, so memory stays flat.
 * It reads on after a sink fails: a child that is blocked on a full pipe cannot end in good order.
 */
export class OutputPump {
  readonly done: Promise<void>;
  /** Set while it waits for a sink or a reader, and not for the child. */
  delivery: Promise<unknown> | undefined;
  #keep: Keeper | undefined;
  #bytes = 0;

  constructor(
    name: StreamName,
    source: ByteSource,
    keep: Keeper,
    sinks: ReadonlySet<Sink>,
    fail: (failure: Failure) => void,
  ) {
    this.#keep = keep;
    this.done = this.#pump(source, [...sinks], fail).catch((error) => {
      const reason = error instanceof RangeError ? "it does not fit in memory" : reasonOf(error);
      fail(new Failure("ReadOutputFailed", `failed: cannot read its ${name}: ${reason}`));
    });
  }

  /** Resolves when what the pipe holds now has been delivered, even if more keeps coming. */
  async catchUp(): Promise<void> {
    const enough = this.#bytes + PIPE_BYTES;
    for (let turns = 0; turns < PIPE_TURNS && this.#bytes < enough; turns++) {
      await this.delivery;
      if (await withinTurns(1, this.done)) return;
    }
    await this.delivery;
  }

  /** From now on only the sinks get the bytes. */
  stopKeeping(): void {
    this.#keep = undefined;
  }

  async #pump(source: ByteSource, sinks: Sink[], fail: (failure: Failure) => void): Promise<void> {
    for (let chunk = await source.read(); chunk; chunk = await source.read()) {
      this.#bytes += chunk.length;
      const reader = this.#keep?.(chunk);
      if (!reader && sinks.length === 0) continue;
      const writes = sinks.map((sink) => sink.write(chunk!).catch(fail));
      await (this.delivery = Promise.all([reader, ...writes]));
      this.delivery = undefined;
    }
  }
}
