// Finding a member that can serve the keys.
import { maskText } from "../../internal/secrecy/mod.ts";
import { proxyHint } from "../runtime/_proxy.ts";
import { jittered } from "../runtime/_time.ts";
import { Connection, SMALL_BYTES } from "./_connection.ts";
import { Failure, type FailureSort } from "./_failure.ts";
import type { Login } from "./_login.ts";
import type { Target } from "./_target.ts";

/** The head start of an endpoint over the next. A frozen member gives nothing but silence. */
const HEAD_START_MS = 1000;
/** Members that have no leader for longer than this are not merely electing one. */
const ELECTION_MS = 3000;
/** Kept back from the timeout, so that the error arrives within it. */
const MARGIN_MS = 50;
/** If any endpoint fails so, the cluster's failure has that sort, and not `away`. The first wins. */
const TELLING_SORTS: readonly FailureSort[] = ["denied", "foreign", "older"];

/** What a member says of the keys, once a quorum has confirmed that it is up to date. */
export interface Tally {
  readonly revision: bigint;
  readonly count: number;
}

export async function tally(connection: Connection, ms: number): Promise<Tally> {
  const reply = await connection.range({ count_only: true }, { ms, bytes: SMALL_BYTES });
  return { revision: BigInt(reply.header.revision), count: Number(reply.count ?? 0) };
}

function foreign(ofEndpoint: string): Failure {
  const remedy = "list the members of one cluster, and restart the program";
  return new Failure(
    "foreign",
    `belongs to another cluster than ${maskText(ofEndpoint)} (${remedy})`,
  );
}

export class Cluster {
  readonly #target: Target;
  readonly #login: Login;
  /** The order to try them in. It starts at random, so that a fleet spreads over the members. */
  #order: readonly string[];
  /** The cluster that is being read, and the endpoints that have answered for it. */
  #id: string | undefined = undefined;
  readonly #members = new Set<string>();

  constructor(target: Target, login: Login) {
    this.#login = login;
    const { endpoints } = this.#target = target;
    const first = Math.floor(jittered(0, endpoints.length));
    this.#order = [...endpoints.slice(first), ...endpoints.slice(0, first)];
  }

  /** Makes `endpoint` the last to be tried. */
  demote(endpoint: string): void {
    this.#order = [...this.#order.filter((other) => other !== endpoint), endpoint];
  }

  /** The failure of the whole cluster, from those of its endpoints. `undefined` is silence. */
  explain(failures: ReadonlyMap<string, Failure | undefined>): Failure {
    const { endpoints, timeoutMs } = this.#target;
    const silence = new Failure("away", `gave no answer in ${timeoutMs} ms`);
    const reasons: string[] = [];
    const sorts = new Set<FailureSort>();
    let hint: string | undefined;
    for (const endpoint of endpoints.filter((one) => failures.has(one))) {
      const failure = failures.get(endpoint) ?? silence;
      if (failure.sort === "unasked") return failure;
      // A proxy cannot be to blame for what etcd itself said, which has a code.
      if (failure.sort === "away" && failure.code === undefined) hint ??= proxyHint(endpoint);
      reasons.push(`${maskText(endpoint)} ${failure.message}`);
      sorts.add(failure.sort);
    }
    if (hint) reasons.push(hint);
    const isBarred = sorts.size === 1 && sorts.has("barred");
    const sort = TELLING_SORTS.find((one) => sorts.has(one)) ?? (isBarred ? "barred" : "away");
    return new Failure(sort, reasons.join("; "));
  }

  /**
   * Throws unless the member may be read. Another cluster at an address that has served the old one
   * has replaced it. At any other address, it is a mistake in the list of endpoints.
   */
  #admit({ endpoint, clusterId }: Connection, revision: bigint, floor: bigint): void {
    const [member] = this.#members;
    const isOther = member !== undefined && clusterId !== this.#id;
    if (isOther && !this.#members.has(endpoint)) throw foreign(member);
    // A restore from a backup may give the cluster a new ID, so this holds for another cluster too.
    if (revision < floor) {
      const remedy =
        "if etcd was restored from a backup or replaced, restart the program to accept that";
      throw new Failure(
        "older",
        `is at revision ${revision}, though ${floor} was seen (${remedy})`,
      );
    }
    if (isOther) this.#members.clear();
    this.#id = clusterId;
    this.#members.add(endpoint);
  }

  /**
   * An open connection to the first member that gives a tally. Each endpoint starts when the one
   * before it has failed or has had its head start, and is tried again while another may yet answer.
   * `floor` is the newest revision that was seen before this call.
   */
  reach(floor: bigint, signal?: AbortSignal): Promise<Tally & { connection: Connection }> {
    const { endpoints, timeoutMs } = this.#target;
    const headStartMs = Math.min(HEAD_START_MS, timeoutMs / (endpoints.length + 1));
    const start = performance.now();
    const untried = [...this.#order];
    const failures = new Map<string, Failure | undefined>(endpoints.map((one) => [one, undefined]));
    const clusterIds = new Map<string, string | undefined>();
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
      const timeOut = (): void => {
        if ([...failures.values()].includes(undefined)) this.#login.forgetSimpleToken();
        giveUp();
      };
      const tryNext = (): void => {
        if (untried.length === 0) return;
        attempt(untried.shift()!);
        timers.push(setTimeout(tryNext, headStartMs));
      };
      const onFailure = (endpoint: string, failure: Failure): void => {
        if (failure.sort === "denied" || failure.sort === "unasked") failures.clear();
        failures.set(endpoint, failure);
        const mayElect = performance.now() - start < ELECTION_MS;
        const hasHope = [...failures.values()]
          .some((one) => !one || (mayElect && ["busy", "token"].includes(one.sort)));
        if (!hasHope) return giveUp();
        timers.push(setTimeout(() => attempt(endpoint), jittered(300, 900)));
        tryNext();
      };
      const attempt = async (endpoint: string): Promise<void> => {
        const connection = new Connection(endpoint, this.#target, this.#login, signal);
        open.add(connection);
        try {
          const found = await tally(connection, timeoutMs);
          if (isOver) return;
          clusterIds.set(endpoint, connection.clusterId);
          this.#admit(connection, found.revision, floor);
          this.#order = [endpoint, ...this.#order.filter((other) => other !== endpoint)];
          // Two clusters are reported though this member would do. The next call starts with it.
          const strangers = [...clusterIds].filter(([, id]) => id !== connection.clusterId);
          if (strangers.length > 0) {
            failures.clear();
            for (const [stranger] of strangers) failures.set(stranger, foreign(endpoint));
            return giveUp();
          }
          open.delete(connection);
          end();
          resolve({ ...found, connection });
        } catch (error) {
          connection.close();
          if (!isOver) onFailure(endpoint, error as Failure);
        }
      };

      if (signal?.aborted) return giveUp();
      signal?.addEventListener("abort", giveUp);
      timers.push(setTimeout(timeOut, Math.max(timeoutMs - MARGIN_MS, timeoutMs * 0.9)));
      tryNext();
    });
  }
}
