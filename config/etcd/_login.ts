// Whom a source logs in as: the password of each login, and the token that the last one gave.
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { within } from "../../internal/timers.ts";
import { jittered } from "../runtime/_time.ts";
import { Failure } from "./_failure.ts";
import type { Target } from "./_target.ts";

/** Checking a password costs etcd about 80 ms of CPU, and a whole fleet is refused at once. */
const REFUSED_FOR_MS = [120_000, 240_000] as const;
/** A password function's share of the timeout. With all of it, the error would blame an endpoint. */
const FUNCTION_SHARE = 0.8;

const noPassword = (reason: string): Failure =>
  new Failure("unasked", `the function in "auth.password" ${reason}`);

async function callForPassword(give: () => unknown): Promise<string> {
  let given: unknown;
  try {
    given = await give();
  } catch (error) {
    // Its message may quote the password, as that of `JSON.parse` does.
    const { name, code } = error instanceof Error ? error as Error & { code?: unknown } : {};
    const kind = [code, name].find((word) => typeof word === "string" && /^\w+$/.test(word));
    throw noPassword(`threw ${kind ?? "an error"}`);
  }
  const password = isWrapped(given) ? given.reveal() : given;
  if (typeof password === "string" && password !== "") return password;
  throw noPassword(password === "" ? "gave an empty password" : "gave no string and no Secret");
}

/** One token is good on every member, so the connections of a source share one of these. */
export class Login {
  /** Empty while the cluster has auth off. */
  token: string | undefined = undefined;
  readonly #target: Target;
  #password: string | undefined = undefined;
  #refused: { password: string; failure: Failure; until: number } | undefined = undefined;

  constructor(target: Target) {
    this.#target = target;
  }

  /** What no message may show. */
  get secrets(): string[] {
    return [this.#password, this.token, this.#target.certificates.key].flatMap((one) => one || []);
  }

  /** Gets a new token from `authenticate`, unless etcd has lately refused the same password. */
  async renew(
    authenticate: (request: object) => Promise<string>,
    signal: AbortSignal,
  ): Promise<void> {
    const password = this.#password = await this.#ask(signal);
    const refused = this.#refused;
    if (refused?.password === password && performance.now() < refused.until) throw refused.failure;
    try {
      this.token = await authenticate({ name: this.#target.auth!.user, password });
      this.forgetRefusal();
    } catch (error) {
      if (!(error instanceof Failure) || error.sort !== "password") throw error;
      const hint = password === password.trim()
        ? ""
        : " (the password has a line feed or a space at one end; trim what you read from a file)";
      const failure = new Failure("denied", error.message + hint);
      this.#refused = { password, failure, until: performance.now() + jittered(...REFUSED_FOR_MS) };
      throw failure;
    }
  }

  /**
   * A simple token ends in the place in etcd's log at which it was given. A cluster whose log is
   * shorter, as a new one's is, does not refuse it: it waits in silence for the log to get there.
   */
  forgetSimpleToken(): void {
    if (/^\w+\.\d+$/.test(this.token ?? "")) this.token = undefined;
  }

  forgetRefusal(): void {
    this.#refused = undefined;
  }

  async #ask(signal: AbortSignal): Promise<string> {
    const { password } = this.#target.auth!;
    if (typeof password === "string") return password;
    signal.throwIfAborted();
    const ms = Math.round(this.#target.timeoutMs * FUNCTION_SHARE);
    const given = callForPassword(password);
    if (!await within(ms, given, signal)) throw noPassword(`gave no answer in ${ms} ms`);
    return await given;
  }
}
