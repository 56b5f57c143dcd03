// When a watcher loads, and what becomes of each load. One load runs at a time, so an old result
// never replaces a newer one. The next load answers all requests that came meanwhile.
import { ConfigError } from "../error.ts";
import { andThen, type Load } from "../sources/_load.ts";
import { type Binder, type BoundSettings, isUnchanged } from "./_binder.ts";
import { FileWatch } from "./_files.ts";
import { Inputs } from "./_inputs.ts";

/** The first change of a burst is loaded at once. The rest are gathered for this long after a load. */
const PAUSE_MS = 25;

/** Why a load is wanted: a file or a source told of a change, it is time to poll, or `reload()`. */
type Cause = "event" | "poll" | "call";

interface Caller {
  resolve(): void;
  reject(error: Error): void;
}

export interface WatcherParts {
  readonly load: Load;
  readonly binder: Binder;
  readonly pollMs: number | undefined;
  readonly onChange: (next: unknown, previous: unknown) => unknown;
  readonly onError: ((error: Error) => unknown) | undefined;
}

function print(error: unknown): void {
  console.error(error instanceof ConfigError ? `Kept the last good settings. ${error}` : error);
}

async function call(callback: () => unknown, onFailure: (error: unknown) => void): Promise<void> {
  try {
    await callback();
  } catch (error) {
    onFailure(error);
  }
}

const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

const closedError = (): Error =>
  new ConfigError("IoError", "Cannot reload the settings: close() has been called");

export class Watcher {
  readonly #parts: WatcherParts;
  readonly #files: FileWatch;
  readonly #inputs: Inputs;
  readonly #copies = new Map<string, string>();
  readonly #closing = new AbortController();
  #bound: BoundSettings | undefined = undefined;
  /** The errors of the loads since the last good one, and the message of the last. */
  #failures = new WeakSet<Error>();
  #lastMessage: string | undefined = undefined;
  readonly #causes = new Set<Cause>();
  /** Those who wait for a load, in the order of their calls. */
  readonly #callers: Caller[] = [];
  /** The loads of the sources, which must all have settled before any is loaded again. */
  readonly #unsettled: Promise<unknown>[] = [];
  #isLoading = true;
  #pauseTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  #pollTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(parts: WatcherParts) {
    this.#parts = parts;
    const onEvent = (): void => this.#want("event");
    this.#files = new FileWatch(onEvent, parts.pollMs === undefined);
    this.#inputs = new Inputs(this.#files, onEvent, this.#report);
  }

  get current(): unknown {
    return this.#bound!.settings;
  }

  /** Makes the first load. If that throws, the watcher must be closed. */
  start(): void | Promise<void> {
    return andThen(this.#load(false), (bound) => {
      this.#bound = bound;
      this.#inputs.dropUnused();
      this.#finish();
    });
  }

  reload(): Promise<void> {
    const done = new Promise<void>((resolve, reject) => {
      if (this.#isClosed) return reject(closedError());
      this.#callers.push({ resolve, reject });
      this.#want("call");
    });
    done.catch(() => {}); // `onError` hears of it, so a caller that does not wait must not crash
    return done;
  }

  close(): void {
    this.#closing.abort(closedError());
    clearTimeout(this.#pauseTimer);
    clearTimeout(this.#pollTimer);
    this.#inputs.close();
    for (const caller of this.#callers.splice(0)) caller.reject(closedError());
  }

  get #isClosed(): boolean {
    return this.#closing.signal.aborted;
  }

  readonly #report = (error: unknown): void => {
    const onError = this.#isClosed ? console.error : this.#parts.onError ?? print;
    call(() => onError(asError(error)), print);
  };

  #want(cause: Cause): void {
    this.#causes.add(cause);
    queueMicrotask(() => this.#loadIfDue());
  }

  async #loadIfDue(): Promise<void> {
    const causes = this.#causes;
    if (this.#isClosed || this.#isLoading || causes.size === 0) return;
    const isOnlyEvent = causes.size === 1 && causes.has("event");
    if ((isOnlyEvent && this.#pauseTimer !== undefined) || !this.#files.checkRest()) return;

    this.#isLoading = true;
    const taken = [...causes];
    const callerCount = this.#callers.length;
    causes.clear();
    let result: BoundSettings | Error;
    try {
      const bound = this.#load(isOnlyEvent);
      result = bound instanceof Promise ? await bound : bound;
    } catch (error) {
      result = asError(error);
    }
    if (this.#isClosed) return;
    // If a file was written to while it was read, load again once it is at rest.
    if (!this.#files.checkRest()) taken.forEach((cause) => causes.add(cause));
    else {
      const callers = this.#callers.splice(0, callerCount);
      if (result instanceof Error) this.#refuse(result, callers, taken.join() === "poll");
      else this.#apply(result, callers);
    }
    if (result instanceof Error) await Promise.allSettled(this.#unsettled);
    this.#finish();
  }

  #load(trustsWatch: boolean): BoundSettings | Promise<BoundSettings> {
    const { load, binder } = this.#parts;
    const { follow, listen } = this.#inputs;
    const { signal } = this.#closing;
    const track = (load: Promise<unknown>): void => void this.#unsettled.push(load);
    this.#inputs.begin();
    const { limits } = binder;
    const copies = this.#copies;
    const layers = load({ limits, follow, listen, track, signal, trustsWatch, copies });
    return andThen(layers, (layers) => {
      signal.throwIfAborted();
      return binder.bind(layers);
    });
  }

  #apply(next: BoundSettings, callers: readonly Caller[]): void {
    const previous = this.#bound!;
    this.#failures = new WeakSet();
    this.#lastMessage = undefined;
    this.#inputs.dropUnused();
    for (const caller of callers) caller.resolve();
    if (isUnchanged(next, previous)) return;
    this.#bound = next;
    call(() => this.#parts.onChange(next.settings, previous.settings), this.#report);
  }

  /** Skips `onError` for a poll with the last message, and for an error object that it has had. */
  #refuse(error: Error, callers: readonly Caller[], isPoll: boolean): void {
    const isKnown = this.#failures.has(error) || (isPoll && error.message === this.#lastMessage);
    this.#failures.add(error);
    this.#lastMessage = error.message;
    for (const caller of callers) caller.reject(error);
    if (!isKnown) this.#report(error);
  }

  #finish(): void {
    if (this.#isClosed) return;
    const { pollMs } = this.#parts;
    this.#isLoading = false;
    this.#unsettled.length = 0;
    clearTimeout(this.#pollTimer);
    if (pollMs !== undefined) this.#pollTimer = setTimeout(() => this.#want("poll"), pollMs);
    clearTimeout(this.#pauseTimer);
    this.#pauseTimer = setTimeout(() => {
      this.#pauseTimer = undefined;
      this.#loadIfDue();
    }, PAUSE_MS);
    if (this.#causes.has("call")) this.#want("call");
  }
}
