const MIB = 1024 * 1024;

/** Keeps the head of a stream, in blocks, so that growing never copies what it already holds. */
export class Capture {
  limit: number | undefined;
  #blocks: Uint8Array<ArrayBuffer>[] = [];
  size = 0;
  /** The unused bytes at the end of the last block. */
  #room = 0;
  truncated = false;

  constructor(limit: number | undefined) {
    this.limit = limit;
  }

  push(chunk: Uint8Array): void {
    const allowed = (this.limit ?? Infinity) - this.size;
    if (chunk.length > allowed) {
      this.truncated = true;
      chunk = chunk.subarray(0, allowed);
    }
    while (chunk.length > 0) {
      if (this.#room === 0) {
        const length = Math.max(chunk.length, Math.min(this.size, 16 * MIB));
        this.#blocks.push(allocate(length));
        this.#room = length;
      }
      const block = this.#blocks.at(-1)!;
      const part = chunk.subarray(0, this.#room);
      block.set(part, block.length - this.#room);
      this.#room -= part.length;
      this.size += part.length;
      chunk = chunk.subarray(part.length);
    }
  }

  /** All that is held, in one array. */
  bytes(): Uint8Array<ArrayBuffer> {
    // The first block is as long as the first chunk, so alone it is full.
    if (this.#blocks.length === 1 && !this.#blocks[0]!.buffer.resizable) return this.#blocks[0]!;
    const whole = new Uint8Array(this.size);
    let at = 0;
    for (const block of this.#blocks) {
      const part = block.subarray(0, this.size - at);
      whole.set(part, at);
      at += part.length;
      // The pages of `whole` cost nothing until they are written. So giving each block back now,
      // not when it is collected, keeps the peak near the size of the output and not twice that.
      if (block.buffer.resizable) block.buffer.resize(0);
    }
    this.#blocks = [whole];
    this.#room = 0;
    return whole;
  }
}

function allocate(length: number): Uint8Array<ArrayBuffer> {
  if (length < MIB) return new Uint8Array(length);
  return new Uint8Array(new ArrayBuffer(length, { maxByteLength: length }), 0, length);
}
