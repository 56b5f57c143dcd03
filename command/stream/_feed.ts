import { textDecoder } from "../../internal/encoding.ts";
import { Failure } from "../report/_failure.ts";
import { CHUNK_SIZE, ignore } from "../runtime/_interface.ts";
import type { Capture } from "./_capture.ts";
import type { Tail } from "./_tail.ts";

/** How much waits for a reader that has yet to come, and how much is captured once one has. */
const BACKLOG = 1024 * 1024;
const CUT_BY_LOOP = "was cut, since a loop that reads it limits its capture to 1 MiB. Set " +
  "maxStdoutBytes: to Infinity for all of it, or to the size that you mean";

/**
 * Hands a stream to `lines()` and `chunks()`. While a loop reads, the child waits for it. While none
 * does, the child runs on, since a server must not stall on a log that nobody reads.
 */
export class Feed {
  /** Resolves when the latest loop has ended. */
  loopEnded: Promise<void> | undefined;
  /** Why the capture may be cut, if the limit is not the caller's. */
  gap: string | undefined;
  readonly #name: string;
  readonly #capture: Capture | Tail | undefined;
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;
  /** How many bytes after `#start` are known to hold no line feed. */
  #searched = 0;
  #state: "unread" | "reading" | "left" = "unread";
  #overflowed = false;
  #holdsBack = true;
  #closed = false;
  #wakeReader: (() => void) | undefined;
  /** Streams that are merged have a writer each. */
  readonly #writers: (() => void)[] = [];

  constructor(name: string, capture: Capture | Tail | undefined) {
    this.#name = name;
    this.#capture = capture;
  }

  /** Gives a promise if the writer has to wait for the reader. */
  push(chunk: Uint8Array): Promise<void> | undefined {
    if (this.#overflowed) return;
    const waiting = this.#end - this.#start + chunk.length;
    if (this.#state !== "reading" && waiting > BACKLOG) {
      this.#overflowed = true;
      this.#buffer = new Uint8Array(this.#start = this.#end = this.#searched = 0);
      return;
    }
    this.#append(chunk);
    this.#wakeReader?.();
    if (this.#state !== "reading" || waiting < CHUNK_SIZE || !this.#holdsBack) return;
    return new Promise((resolve) => this.#writers.push(resolve));
  }

  /** Stops making the writer wait. */
  release(): void {
    this.#holdsBack = false;
    this.#wakeWriters();
  }

  close(): void {
    this.#closed = true;
    this.#wakeReader?.();
  }

  /** Yields each line without its ending. Throws a `Failure`. */
  lines(lossy: boolean): AsyncGenerator<string, void, undefined> {
    const decoder = textDecoder("utf-8", { fatal: !lossy, ignoreBOM: true });
    return this.#read(() => {
      const line = this.#takeLine();
      return line && this.#decode(decoder, line);
    });
  }

  /** Yields the bytes as they come, each time in a new array. Throws a `Failure`. */
  chunks(): AsyncGenerator<Uint8Array<ArrayBuffer>, void, undefined> {
    return this.#read(() => {
      if (this.#start === this.#end) return undefined;
      this.#searched = 0;
      return this.#buffer.slice(this.#start, this.#start = this.#end);
    });
  }

  async *#read<T>(take: () => T | undefined): AsyncGenerator<T, void, undefined> {
    this.#attach();
    let endLoop = ignore;
    this.loopEnded = new Promise((resolve) => endLoop = resolve);
    try {
      while (true) {
        const item = take();
        if (item !== undefined) yield item;
        else if (this.#closed) return;
        else {
          this.#wakeWriters();
          await new Promise<void>((resolve) => this.#wakeReader = resolve);
        }
      }
    } finally {
      this.#state = "left";
      endLoop();
      this.#wakeWriters();
    }
  }

  #wakeWriters(): void {
    for (const wake of this.#writers.splice(0)) wake();
  }

  #attach(): void {
    if (this.#state === "reading") {
      throw new TypeError(`Cannot read ${this.#name}: another loop is reading it`);
    }
    if (this.#overflowed) {
      if (this.#state === "left" || this.#capture?.truncated !== false) {
        const problem = `wrote more than 1 MiB to ${this.#name} while nothing read it`;
        throw new Failure("InvalidOutput", `${problem}, and of those bytes some are gone`);
      }
      this.#append(this.#capture.bytes());
      this.#overflowed = false;
    }
    this.#state = "reading";
    const capture = this.#capture;
    if (!capture || capture.limit !== undefined) return;
    capture.limit = Math.max(BACKLOG, capture.size);
    this.gap = CUT_BY_LOOP;
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) {
      const unread = this.#buffer.subarray(this.#start, this.#end);
      const wanted = 2 * unread.length + chunk.length;
      if (wanted > this.#buffer.length) this.#buffer = new Uint8Array(wanted);
      this.#buffer.set(unread);
      this.#start = 0;
      this.#end = unread.length;
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  #takeLine(): Uint8Array | undefined {
    const unread = this.#buffer.subarray(this.#start, this.#end);
    const at = unread.indexOf(0x0a, this.#searched);
    if (at < 0 && !(this.#closed && unread.length > 0)) {
      this.#searched = unread.length;
      return undefined;
    }
    this.#searched = 0;
    this.#start += at < 0 ? unread.length : at + 1;
    return at < 0 ? unread : unread.subarray(0, unread[at - 1] === 0x0d ? at - 1 : at);
  }

  #decode(decoder: InstanceType<typeof TextDecoder>, line: Uint8Array): string {
    try {
      return decoder.decode(line);
    } catch {
      const advice = `use lines("${this.#name}", { lossy: true })`;
      throw new Failure("InvalidOutput", `wrote invalid UTF-8 to ${this.#name}; ${advice}`);
    }
  }
}
