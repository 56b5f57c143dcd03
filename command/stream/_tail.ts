/** Keeps the end of a stream, in a ring that grows no larger than its limit. */
export class Tail {
  /** It may be raised at any time. */
  limit: number | undefined;
  #ring = new Uint8Array(0);
  #start = 0;
  size = 0;
  /** Whether bytes have been dropped from the front. */
  truncated = false;

  constructor(limit: number | undefined) {
    this.limit = limit;
  }

  push(chunk: Uint8Array): void {
    const { limit = Infinity } = this;
    const wanted = this.size + chunk.length;
    if (wanted > this.#ring.length && this.#ring.length < limit) {
      this.#ring = this.#copy(Math.min(limit, Math.max(wanted, 2 * this.size)));
      this.#start = 0;
    }
    const { length } = this.#ring;
    if (wanted > length) this.truncated = true;
    if (length === 0) return;
    chunk = chunk.subarray(-length);
    const at = (this.#start + this.size) % length;
    this.#ring.set(chunk.subarray(0, length - at), at);
    this.#ring.set(chunk.subarray(length - at));
    this.size = Math.min(wanted, length);
    this.#start = (at + chunk.length + length - this.size) % length;
  }

  /** All that is held, in one array. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.#copy(this.size);
  }

  #copy(length: number): Uint8Array<ArrayBuffer> {
    const copy = new Uint8Array(length);
    const first = this.#ring.subarray(this.#start, this.#start + this.size);
    copy.set(first);
    copy.set(this.#ring.subarray(0, this.size - first.length), first.length);
    return copy;
  }
}
