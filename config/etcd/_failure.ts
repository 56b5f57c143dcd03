// Why etcd gave no keys, in words that show no credential.
import { maskForeign } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";

/**
 * What a failure means for the next try.
 * - `away`: another endpoint may answer.
 * - `busy`: so may this one, after an election.
 * - `barred`: another endpoint may answer, but this one never will.
 * - `token`: a new login may help.
 * - `password`: only another password may. `Login` passes it on as `denied`.
 * - `unasked`: there is no password to log in with, for now, so no member is to blame.
 * - `foreign`: it is a member of another cluster than the one that has been read.
 * - `older`: it is behind what has been seen, and another may not be.
 * - `denied` and `limit`: every member would say the same.
 */
export type FailureSort =
  | "away"
  | "busy"
  | "barred"
  | "token"
  | "password"
  | "unasked"
  | "foreign"
  | "older"
  | "denied"
  | "limit";

export class Failure extends Error {
  constructor(readonly sort: FailureSort, reason: string, readonly code?: number) {
    super(reason);
  }

  /** Whether it takes a person to mend it, so that a start need not wait. */
  get isLasting(): boolean {
    return ["barred", "denied", "limit"].includes(this.sort);
  }
}

// The gRPC status codes that the gateway passes on.
const PERMISSION_DENIED = 7;
export const FAILED_PRECONDITION = 9;
const UNAVAILABLE = 14;
const UNAUTHENTICATED = 16;

/** How Node and Deno take the first frame of HTTP/2, and a TLS server that offers nothing else. */
const NOT_HTTP_1 =
  /HPE_INVALID_CONSTANT|invalid HTTP version|unexpected message from|no.?application.?protocol/i;

export function notEtcd(status: number): Failure {
  const reason = `answered with HTTP ${status}, but not as etcd's v3 JSON gateway does`;
  const hint = " (a member needs enable-grpc-gateway, and etcd's grpc-proxy has no gateway)";
  return new Failure("away", status === 404 ? reason + hint : reason);
}

export function exceeded(limit: string, reason: string): Failure {
  return new Failure("limit", `${reason}; raise limits.${limit} to allow that`);
}

/** The reason of the last try, which alone would read as if `wait` had been ignored. */
export function afterWait(reason: string, waitMs: number): string {
  return waitMs > 0 ? `${reason}; the start gave up after waiting ${waitMs / 1000} s` : reason;
}

const show = (words: string, secrets: readonly string[]): string =>
  printable(maskForeign(words, secrets).slice(0, 200));

/** For an answer whose status is not 200. A body that is not etcd's may be anything, and is not shown. */
export function refusal(status: number, body: string, secrets: readonly string[]): Failure {
  if (body.startsWith("CommonName of client")) {
    const remedy = "with auth on, the gateway takes only a client certificate that has no CN";
    return new Failure("denied", `refused the client certificate; ${remedy}`);
  }
  let code: unknown, message: unknown;
  try {
    ({ code, message } = JSON.parse(body));
  } catch {
    // It is not etcd's, then.
  }
  if (typeof code !== "number" || typeof message !== "string") return notEtcd(status);
  if (code === PERMISSION_DENIED) {
    return new Failure("denied", "denied the read; grant the user a role that may read these keys");
  }
  if (message.includes("authentication failed")) {
    return new Failure("password", "refused the user or the password");
  }
  const needsLogin = code === UNAUTHENTICATED || /user name is empty|store is old/.test(message);
  const sort = needsLogin ? "token" : code === UNAVAILABLE ? "busy" : "away";
  return new Failure(sort, `said "${show(message.replace(/^etcdserver: /, ""), secrets)}"`, code);
}

/** For what the runtime threw in place of an answer. */
export function breakdown(thrown: unknown, endpoint: string, secrets: readonly string[]): Failure {
  if (thrown instanceof Failure) return thrown;
  const { name, code = "", message, cause } = Object(thrown);
  if (name === "NotCapable") {
    const flag = `--allow-net=${new URL(endpoint).host}`;
    return new Failure("barred", `is not one that Deno may reach; run with ${flag}`);
  }
  // Deno tells the whole story of the request, and its cause last.
  const words = String(cause?.message ?? message).replace(/^.*client error \(\w+\): /, "").trim();
  if (/ECONNREFUSED|connection refused|actively refused/i.test(`${code} ${words}`)) {
    return new Failure("away", "refused the connection");
  }
  if (NOT_HTTP_1.test(`${code} ${words}`)) {
    const remedy = "if etcd runs with --listen-client-http-urls, use those URLs";
    return new Failure("away", `does not speak HTTP/1.1, and may serve only gRPC (${remedy})`);
  }
  return new Failure("away", `failed (${show(words || String(code), secrets)})`);
}
