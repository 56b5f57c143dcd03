import { type ByteSink, ignore } from "../runtime/_interface.ts";

/** The input of a child that its caller writes to, in the order of the calls. */
export class Writer {
  readonly #stdin: ByteSink;
  /** Settles the write that is under way. */
  #settle: (wasWritten: boolean) => void = ignore;
  #last = Promise.resolve(true);
  #isOver = false;
  isClosed = false;

  constructor(stdin: ByteSink) {
    this.#stdin = stdin;
  }

  /** Tells whether the pipe took all of `bytes`. */
  write(bytes: Uint8Array): Promise<boolean> {
    return this.#last = this.#last.then(() =>
      !this.#isOver && new Promise<boolean>((resolve) => {
        this.#settle = resolve;
        this.#stdin.write(bytes).then(() => resolve(true), () => resolve(false));
      })
    );
  }

  /** Ends the input after the writes that are waiting. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.#last.then(() => this.#stdin.close());
  }

  /** Fails the writes that wait. Deno cannot cancel one that a surviving descendant holds up. */
  abandon(): void {
    this.#isOver = true;
    this.#settle(false);
  }
}
