// The keys of a source at one revision: read in pages, and brought forward by events.
import type { Limits } from "../options.ts";
import { type Connection, SMALL_BYTES } from "./_connection.ts";
import { exceeded } from "./_failure.ts";
import { keyAfter, type KeyEvent } from "./_wire.ts";

const PAGE_KEYS = 1000;

export type Capacity = Pick<Limits, "sourceBytes" | "values">;

/** Base64 takes four bytes for three, and the fields around a page of keys take some more. */
export function answerBytes({ sourceBytes }: Capacity): number {
  return Math.ceil(sourceBytes / 3) * 4 + 2 * SMALL_BYTES;
}

export function checkCount(count: number, { values }: Capacity): void {
  if (count > values) throw exceeded("values", `it holds more than ${values} keys`);
}

export class Snapshot {
  #revision: bigint;
  /** Each key and its value, with one character for each byte. */
  #entries = new Map<string, string>();
  #bytes = 0;

  private constructor(readonly clusterId: string | undefined, revision: bigint) {
    this.#revision = revision;
  }

  static async read(connection: Connection, capacity: Capacity, ms: number): Promise<Snapshot> {
    const bounds = { ms, bytes: answerBytes(capacity) };
    let page = await connection.range({ limit: PAGE_KEYS }, bounds);
    // The header of a later page has the store's newest revision, and not that of the page.
    const { revision } = page.header;
    const snapshot = new Snapshot(connection.clusterId, BigInt(revision));
    for (;;) {
      for (const kv of page.kvs ?? []) snapshot.#write({ kv });
      snapshot.check(capacity);
      if (!page.more) return snapshot;
      const key = keyAfter(page.kvs!.at(-1)!.key);
      page = await connection.range({ key, revision, limit: PAGE_KEYS }, bounds);
    }
  }

  get revision(): bigint {
    return this.#revision;
  }

  get count(): number {
    return this.#entries.size;
  }

  /** An empty key that only marks a folder, as some tools write, counts as none. */
  get isEmpty(): boolean {
    for (const [key, value] of this.#entries) {
      if (value !== "" || !key.endsWith("/")) return false;
    }
    return true;
  }

  /** In the order of their keys, so that every instance lists them alike. */
  entries(): Iterable<[key: string, value: string]> {
    return this.#entries;
  }

  check(capacity: Capacity): void {
    checkCount(this.count, capacity);
    if (this.#bytes <= capacity.sourceBytes) return;
    throw exceeded("sourceBytes", `it is larger than ${capacity.sourceBytes} bytes`);
  }

  /** Takes one message of a watch, which holds whole transactions. Tells whether any was new. */
  apply(events: readonly KeyEvent[]): boolean {
    const fresh = events.filter(({ kv }) => BigInt(kv.mod_revision) > this.#revision);
    if (fresh.length === 0) return false;
    const hasNewKey = fresh.map((event) => this.#write(event)).includes(true);
    if (hasNewKey) this.#entries = new Map([...this.#entries].sort(([a], [b]) => a < b ? -1 : 1));
    this.#revision = BigInt(fresh.at(-1)!.kv.mod_revision);
    return true;
  }

  /** By value, since a cluster that was built anew may hold other values at the same revisions. */
  hasSameKeys(other: Snapshot): boolean {
    return this.count === other.count &&
      [...this.#entries].every(([key, value]) => other.#entries.get(key) === value);
  }

  /** Tells whether the key is new. */
  #write({ type, kv }: KeyEvent): boolean {
    const key = atob(kv.key);
    const old = this.#entries.get(key);
    if (old !== undefined) this.#bytes -= key.length + old.length;
    if (type === "DELETE") this.#entries.delete(key);
    else {
      const value = atob(kv.value ?? "");
      this.#entries.set(key, value);
      this.#bytes += key.length + value.length;
    }
    return old === undefined;
  }
}
