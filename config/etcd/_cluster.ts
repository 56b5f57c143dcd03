// Finding a member that can serve the keys.
import { maskText } from "../../internal/secrecy/mod.ts";
import { jittered } from "../runtime/_time.ts";
import { Connection, type Session, SMALL_BYTES } from "./_connection.ts";
import { Failure } from "./_failure.ts";
import type { Target } from "./_target.ts";

/** The head start of an endpoint over the next. A frozen member gives nothing but silence. */
const HEAD_START_MS = 1000;
/** Members that have no leader for longer than this are not merely electing one. */
const ELECTION_MS = 3000;
/** Kept back from the timeout, so that the error arrives within it. */
const MARGIN_MS = 50;

/** What a member says of the keys, once a quorum has confirmed that it is up to date. */
export interface Tally {
  readonly revision: bigint;
  readonly count: number;
}

/** `floor` is the newest revision that was seen before this call. */
export async function tally(connection: Connection, floor: bigint, ms: number): Promise<Tally> {
  const reply = await connection.range({ count_only: true }, { ms, bytes: SMALL_BYTES });
  const revision = BigInt(reply.header.revision);
  if (revision >= floor) return { revision, count: Number(reply.count ?? 0) };
  const remedy = "if etcd was restored from a backup, restart the program to accept that";
  throw new Failure("older", `is at revision ${revision}, though ${floor} was seen (${remedy})`);
}

export class Cluster {
  readonly #target: Target;
  readonly #session: Session = { token: undefined };
  /** The order to try them in. It starts at random, so that a fleet spreads over the members. */
  #order: readonly string[];

  constructor(target: Target) {
    const { endpoints } = this.#target = target;
    const first = Math.floor(jittered(0, endpoints.length));
    this.#order = [...endpoints.slice(first), ...endpoints.slice(0, first)];
  }

  /** Makes `endpoint` the last to be tried. */
  demote(endpoint: string): void {
    this.#order = [...this.#order.filter((other) => other !== endpoint), endpoint];
  }

  /** The failure of the whole cluster, from those of its endpoints. */
  explain(failures: ReadonlyMap<string, Failure | undefined>): Failure {
    const { endpoints, timeoutMs } = this.#target;
    const silence = `gave no answer in ${timeoutMs} ms`;
    const reasons = endpoints.filter((endpoint) => failures.has(endpoint))
      .map((endpoint) => `${maskText(endpoint)} ${failures.get(endpoint)?.message ?? silence}`);
    const sorts = Array.from(failures.values(), (failure) => failure?.sort);
    const sort = sorts.find((one) => one === "denied" || one === "older") ?? "away";
    return new Failure(sort, reasons.join("; "));
  }

  /**
   * An open connection to the first member that gives a tally. Each endpoint starts when the one
   * before it has failed or has had its head start, and is tried again while another may yet answer.
   */
  reach(floor: bigint, signal?: AbortSignal): Promise<Tally & { connection: Connection }> {
    const { endpoints, timeoutMs } = this.#target;
    const headStartMs = Math.min(HEAD_START_MS, timeoutMs / (endpoints.length + 1));
    const start = performance.now();
    const untried = [...this.#order];
    const failures = new Map<string, Failure | undefined>(endpoints.map((one) => [one, undefined]));
    const open = new Set<Connection>();
    const timers: ReturnType<typeof setTimeout>[] = [];
    let isOver = false;

    return new Promise((resolve, reject) => {
      const end = (): void => {
        isOver = true;
        timers.forEach((timer) => clearTimeout(timer));
        signal?.removeEventListener("abort", giveUp);
        for (const connection of open) connection.close();
      };
      const giveUp = (): void => {
        end();
        reject(this.explain(failures));
      };
      const tryNext = (): void => {
        if (untried.length === 0) return;
        attempt(untried.shift()!);
        timers.push(setTimeout(tryNext, headStartMs));
      };
      const onFailure = (endpoint: string, failure: Failure): void => {
        if (failure.sort === "denied") failures.clear();
        failures.set(endpoint, failure);
        const mayElect = performance.now() - start < ELECTION_MS;
        const hasHope = [...failures.values()]
          .some((one) => !one || (mayElect && ["busy", "token"].includes(one.sort)));
        if (!hasHope) return giveUp();
        timers.push(setTimeout(() => attempt(endpoint), jittered(300, 900)));
        tryNext();
      };
      const attempt = async (endpoint: string): Promise<void> => {
        const connection = new Connection(endpoint, this.#target, this.#session, signal);
        open.add(connection);
        try {
          const found = await tally(connection, floor, timeoutMs);
          if (isOver) return;
          open.delete(connection);
          end();
          this.#order = [endpoint, ...this.#order.filter((other) => other !== endpoint)];
          resolve({ ...found, connection });
        } catch (error) {
          connection.close();
          if (!isOver) onFailure(endpoint, error as Failure);
        }
      };

      if (signal?.aborted) return giveUp();
      signal?.addEventListener("abort", giveUp);
      timers.push(setTimeout(giveUp, Math.max(timeoutMs - MARGIN_MS, timeoutMs * 0.9)));
      tryNext();
    });
  }
}
