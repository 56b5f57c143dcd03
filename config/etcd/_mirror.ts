// The keys of one source. While anyone watches it, a copy of them is kept up to date, so that a write
// costs the cluster one message for each instance, and no read.
import { type ConfigError, loadError } from "../error.ts";
import { DEFAULT_LIMITS } from "../options.ts";
import { sleep } from "../../internal/timers.ts";
import type { Loading } from "../sources/_load.ts";
import { Backoff } from "./_backoff.ts";
import { Cluster } from "./_cluster.ts";
import type { Connection } from "./_connection.ts";
import { afterWait, Failure, notEtcd } from "./_failure.ts";
import { Login } from "./_login.ts";
import { takePulse } from "./_pulse.ts";
import { answerBytes, type Capacity, checkCount, Snapshot } from "./_snapshot.ts";
import type { Target } from "./_target.ts";

/** A member may die, or the revision may be compacted, between two pages. */
const READ_TRIES = 3;

/** What is kept while there are listeners. */
interface Watching {
  readonly listeners: Set<() => void>;
  readonly stopping: AbortController;
  /** Whether a load has succeeded or failed. The option `wait` holds only until then. */
  hasStarted?: boolean;
  snapshot?: Snapshot;
  connection?: Connection;
  /** Every load throws this one error while it lasts, so that a watcher reports it once. */
  outage?: { readonly sort: string; readonly error: ConfigError } | undefined;
}

export class Mirror {
  readonly #target: Target;
  readonly #login: Login;
  readonly #cluster: Cluster;
  #watching: Watching | undefined = undefined;
  /** The newest revision that has been seen. */
  #floor = 0n;
  /** The highest limits that any load has had. */
  #capacity: Capacity | undefined = undefined;
  /** Settles with the latest read that a load has started. */
  #lastRead: Promise<void> | undefined = undefined;
  /** Whether a load has had its keys. */
  #hasServed = false;

  constructor(target: Target) {
    this.#target = target;
    this.#login = new Login(target);
    this.#cluster = new Cluster(target, this.#login);
  }

  /** Calls `use` with the keys, which it must not keep: the next event changes them. */
  async load<T>({ limits, signal, trustsWatch }: Loading, use: (keys: Snapshot) => T): Promise<T> {
    const { sourceBytes = 0, values = 0 } = this.#capacity ?? {};
    this.#capacity = {
      sourceBytes: Math.max(sourceBytes, limits.sourceBytes),
      values: Math.max(values, limits.values),
    };
    let snapshot = trustsWatch ? this.#watching?.snapshot : undefined;
    if (snapshot && this.#watching?.outage) throw this.#watching.outage.error;
    const waitMs = !snapshot && this.#isStart ? this.#target.waitMs : 0;
    if (!snapshot) {
      const read = this.#readOnce(waitMs, signal);
      this.#lastRead = read.then(() => {}, () => {});
      snapshot = await read;
    }
    try {
      snapshot.check(limits);
    } catch (failure) {
      throw this.#errorOf(failure as Failure);
    }
    if (this.#lacksKeys(snapshot)) {
      const reason = this.#target.format
        ? "the key does not exist"
        : "there is no key below the prefix; check it, or pass { required: false } if that may be";
      throw loadError("IoError", { source: this.#target.name }, afterWait(reason, waitMs));
    }
    this.#hasServed = true;
    return use(snapshot);
  }

  watch(changed: () => void): () => void {
    const isFirst = !this.#watching;
    if (isFirst) this.#login.forgetRefusal();
    const watching = this.#watching ??= { listeners: new Set(), stopping: new AbortController() };
    const listener = (): void => changed();
    watching.listeners.add(listener);
    // A watcher loads right after this call, and its read then serves the watch too.
    if (isFirst) queueMicrotask(() => this.#follow(watching));
    return () => {
      if (!watching.listeners.delete(listener) || watching.listeners.size > 0) return;
      this.#watching = undefined;
      watching.stopping.abort();
    };
  }

  get #room(): Capacity {
    return this.#capacity ?? DEFAULT_LIMITS;
  }

  get #isStart(): boolean {
    return !this.#hasServed && !this.#watching?.hasStarted;
  }

  #lacksKeys(snapshot: Snapshot): boolean {
    const { format, isRequired } = this.#target;
    return format ? snapshot.count === 0 : isRequired && snapshot.isEmpty;
  }

  async #readOnce(waitMs: number, signal: AbortSignal | undefined): Promise<Snapshot> {
    const watching = this.#watching;
    // Only a watcher's retries are held back. A program may have just added the user.
    if (!watching) this.#login.forgetRefusal();
    try {
      return this.#accept(await this.#readWithin(waitMs, signal));
    } catch (failure) {
      signal?.throwIfAborted();
      // The watch starts over, and so tells everyone when a load is worth another try.
      this.#watching?.connection?.close();
      throw this.#fail(failure as Failure);
    } finally {
      if (watching) watching.hasStarted = true;
    }
  }

  /** Reads until the required keys are there, or `waitMs` have passed. The last try decides. */
  async #readWithin(waitMs: number, signal: AbortSignal | undefined): Promise<Snapshot> {
    const end = performance.now() + waitMs;
    const backoff = new Backoff();
    // A load that a wrapper starts after a wait of its own has no signal from its watcher.
    const unwanted = signal ?? this.#watching?.stopping.signal;
    const isLast = (): boolean => performance.now() >= end;
    for (;;) {
      try {
        const { connection, snapshot } = await this.#read(signal);
        connection.close();
        if (!this.#lacksKeys(snapshot) || isLast()) return snapshot;
      } catch (error) {
        const failure = error as Failure;
        if (failure.isLasting) throw failure;
        if (isLast()) throw new Failure(failure.sort, afterWait(failure.message, waitMs));
      }
      const leftMs = Math.max(0, Math.ceil(end - performance.now()));
      await sleep(Math.min(backoff.nextMs(), leftMs), unwanted).catch(() => {});
      if (unwanted?.aborted) throw new Failure("away", "its watcher was closed");
    }
  }

  /** Gives the keys, and the connection that they came over, still open. */
  async #read(signal?: AbortSignal): Promise<{ connection: Connection; snapshot: Snapshot }> {
    const failures = new Map<string, Failure>();
    for (let tries = 0; tries < READ_TRIES; tries++) {
      const { connection, count } = await this.#cluster.reach(this.#floor, signal);
      try {
        checkCount(count, this.#room);
        const snapshot = await Snapshot.read(connection, this.#room, this.#target.timeoutMs);
        return { connection, snapshot };
      } catch (error) {
        connection.close();
        const failure = error instanceof Failure ? error : notEtcd(200);
        if (failure.sort === "limit") throw failure;
        failures.set(connection.endpoint, failure);
        this.#cluster.demote(connection.endpoint);
      }
    }
    throw this.#cluster.explain(failures);
  }

  /** Keeps a watch open, on one member after another, until `watching` stops. */
  async #follow(watching: Watching): Promise<void> {
    const { signal } = watching.stopping;
    await this.#lastRead;
    const backoff = new Backoff();
    for (let mustRead = !watching.snapshot; !signal.aborted; mustRead = true) {
      try {
        const found =
          await (mustRead ? this.#read(signal) : this.#cluster.reach(this.#floor, signal));
        if (signal.aborted) {
          return;
        }
        if ("snapshot" in found) {
          this.#accept(found.snapshot);
        }
        const start = performance.now();
        await this.#stream(watching, found.connection);
        backoff.noteSuccess(performance.now() - start);
      } catch (failure) {
        if (!signal.aborted) this.#fail(failure as Failure);
      }
      await sleep(backoff.nextMs(), signal).catch(() => {});
    }
  }

  /** Applies events until the watch ends. Its error is dropped: the next read finds the cause. */
  async #stream(watching: Watching, connection: Connection): Promise<void> {
    const current = (): Snapshot => watching.snapshot!;
    watching.connection = connection;
    if (watching.outage) return connection.close(); // a load has just failed, and only a read ends that
    if (connection.clusterId !== current().clusterId) return connection.close();
    let heardAt = performance.now();
    // Start at the known revision, and not the next: etcd leaves a delete out of a watch that
    // starts exactly where the store was compacted.
    const events = connection.watch(current().revision, () => answerBytes(this.#room), (reply) => {
      heardAt = performance.now();
      // A canceled watch stays open.
      if (!reply.result || reply.result.canceled) return connection.close();
      if (!current().apply(reply.result.events ?? [])) return;
      this.#floor = current().revision;
      this.#notify();
      try {
        current().check(this.#room);
      } catch (failure) {
        this.#fail(failure as Failure);
        connection.close(); // the copy must not grow without end
      }
    });
    await Promise.race([events, takePulse(connection, current, () => heardAt)]).catch(() => {});
    connection.close();
    this.#cluster.demote(connection.endpoint);
  }

  /** Keeps `read`, unless the watch has brought a newer revision meanwhile. Gives the one kept. */
  #accept(read: Snapshot): Snapshot {
    const watching = this.#watching;
    const old = watching?.snapshot;
    const isSameCluster = old?.clusterId === read.clusterId;
    if (!isSameCluster) watching?.connection?.close();
    const snapshot = old && isSameCluster && old.revision > read.revision ? old : read;
    const isNews = old
      ? !old.hasSameKeys(snapshot)
      : this.#floor > 0n && read.revision > this.#floor;
    if (snapshot.revision > this.#floor) this.#floor = snapshot.revision;
    if (!watching) return snapshot;
    if (isNews || watching.outage) this.#notify();
    watching.snapshot = snapshot;
    watching.outage = undefined;
    return snapshot;
  }

  #fail(failure: Failure): ConfigError {
    const watching = this.#watching;
    if (!watching) return this.#errorOf(failure);
    if (watching.outage?.sort !== failure.sort) {
      watching.outage = { sort: failure.sort, error: this.#errorOf(failure) };
      this.#notify();
    }
    return watching.outage.error;
  }

  #errorOf({ sort, message }: Failure): ConfigError {
    const kind = sort === "limit" ? "LimitExceeded" : "IoError";
    return loadError(kind, { source: this.#target.name }, message);
  }

  /** Each listener runs by itself, so that one that throws harms neither the others nor the watch. */
  #notify(): void {
    const listeners = this.#watching?.listeners;
    for (const listener of listeners ?? []) {
      queueMicrotask(() => void (listeners!.has(listener) && listener()));
    }
  }
}
