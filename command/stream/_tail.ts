import { reveal } from "../describe/_check.ts";
import type { Command } from "../describe/command.ts";

const MARGIN = 16 * 1024;

/** The end of stderr, which a limit on the capture would drop and an error message needs. */
export class Tail {
  readonly #command: Command;
  #size = 0;
  #buffer = new Uint8Array(0);
  #end = 0;
  /** Whether nothing has been dropped from the front. */
  isWhole = true;

  constructor(command: Command) {
    this.#command = command;
  }

  push(chunk: Uint8Array): void {
    if (this.#size === 0) {
      this.#size = MARGIN + 3 * longestValue(this.#command);
      this.#buffer = new Uint8Array(2 * this.#size);
    }
    if (this.#end + chunk.length > this.#buffer.length) {
      this.isWhole = false;
      chunk = chunk.subarray(-this.#size);
      const keep = this.#size - chunk.length;
      this.#buffer.copyWithin(0, this.#end - keep, this.#end);
      this.#end = keep;
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#end);
  }
}

/** A secret must fit in the tail whole, at three bytes to a character, or it cannot be found. */
function longestValue({ args, env, stdin }: Command): number {
  const text = typeof stdin === "object" && "text" in stdin ? stdin.text : undefined;
  return [...args, ...Object.values(env), typeof text === "object" ? text : ""]
    .reduce((most: number, value) => Math.max(most, reveal(value ?? "").length), 0);
}
