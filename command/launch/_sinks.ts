import { Failure, reasonOf } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import { codeOf, ignore, type StreamName } from "../runtime/_interface.ts";

/** A file, or a stream of the parent, that takes the bytes of one or more of a child's streams. */
export class Sink {
  readonly #name: string;
  readonly #write: (bytes: Uint8Array) => Promise<void>;
  #last: Promise<unknown> = Promise.resolve();
  #isBroken = false;

  /** `name` is fit for a message. */
  constructor(name: string, write: (bytes: Uint8Array) => Promise<void>) {
    this.#name = name;
    this.#write = write;
  }

  /** Writes in turn. Rejects with a `Failure` once, and from then on drops what it is given. */
  write(bytes: Uint8Array): Promise<void> {
    const written = this.#last.then(() => this.#isBroken ? undefined : this.#write(bytes))
      .catch((error) => {
        this.#isBroken = true;
        throw writeFailure(this.#name, error);
      });
    this.#last = written.catch(ignore);
    return written;
  }
}

export function writeFailure(name: string, error: unknown): Failure {
  return new Failure("WriteOutputFailed", `failed: cannot write to ${name}: ${reasonOf(error)}`);
}

export function parentSink(stream: StreamName): Sink {
  let hasReader = true;
  return new Sink(`the parent's ${stream}`, async (bytes) => {
    try {
      if (hasReader) await runtime.echo(stream, bytes);
    } catch (error) {
      if (["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error)!)) throw error;
      hasReader = false; // It may leave, as `head` does. That is no fault of the command.
    }
  });
}
