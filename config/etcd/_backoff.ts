import { jittered } from "../runtime/_time.ts";

const FIRST_MS = 500;
const LAST_MS = 4000;

/** The pauses between tries. They are random, and their upper bound doubles up to a limit. */
export class Backoff {
  #mostMs = FIRST_MS;

  nextMs(): number {
    const ms = jittered(this.#mostMs / 4, this.#mostMs);
    this.#mostMs = Math.min(2 * this.#mostMs, LAST_MS);
    return ms;
  }

  /** Only a success that lasts starts them over, or a watch that ends at once would loop fast. */
  noteSuccess(lastedMs: number): void {
    if (lastedMs > LAST_MS) this.#mostMs = FIRST_MS;
  }
}
