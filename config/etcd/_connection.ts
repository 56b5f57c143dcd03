// Requests to one endpoint. Whatever goes wrong with one is thrown as a `Failure`.
import { type HttpClient, openClient, type Reply } from "../runtime/_http.ts";
import { breakdown, exceeded, FAILED_PRECONDITION, Failure, notEtcd, refusal } from "./_failure.ts";
import type { Login } from "./_login.ts";
import type { Target } from "./_target.ts";
import type { Header, RangeReply, WatchReply } from "./_wire.ts";

/** Ample for an answer that holds no value. */
export const SMALL_BYTES = 2 ** 20;

/** How long requests share a socket. When an address moves, it stays with the old cluster. */
const SOCKET_MS = 10_000;

/** What one request may take. */
export interface Bounds {
  readonly ms: number;
  readonly bytes: number;
}

const overflow = (bytes: number): Failure =>
  exceeded("sourceBytes", `one answer of etcd is larger than ${bytes} bytes`);

function parse<T>(text: string): T {
  try {
    return Object(JSON.parse(text));
  } catch {
    throw notEtcd(200);
  }
}

export class Connection {
  readonly #target: Target;
  readonly #login: Login;
  readonly #outer: AbortSignal | undefined;
  readonly #closing = new AbortController();
  readonly #requests = new Set<AbortController>();
  #client: HttpClient | undefined = undefined;
  #socketEndsAt = performance.now() + SOCKET_MS;
  #clusterId: string | undefined = undefined;

  /** It closes by itself when `signal` is aborted. */
  constructor(readonly endpoint: string, target: Target, login: Login, signal?: AbortSignal) {
    this.#target = target;
    this.#login = login;
    this.#outer = signal;
    signal?.addEventListener("abort", this.close);
    if (signal?.aborted) this.close();
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Of the cluster that gave the first answer. An answer from any other is a failure. */
  get clusterId(): string | undefined {
    return this.#clusterId;
  }

  readonly close = (): void => {
    if (this.closed.aborted) return;
    this.#outer?.removeEventListener("abort", this.close);
    this.#closing.abort(new Failure("away", "was given up"));
    for (const request of this.#requests) request.abort(this.closed.reason);
    this.#client?.close();
  };

  /** Reads the source's keys, or what `request` narrows them to. It logs in when it has to. */
  async range(request: object, bounds: Bounds): Promise<RangeReply> {
    const { auth, range } = this.#target;
    let mustLogIn = auth !== undefined && this.#login.token === undefined;
    for (;; mustLogIn = true) {
      if (mustLogIn) {
        await this.#login.renew((user) => this.#authenticate(user, bounds.ms), this.closed);
      }
      try {
        const reply = await this.#call<RangeReply>("kv/range", { ...range, ...request }, bounds);
        if (!/^\d+$/.test(reply.header?.revision)) throw notEtcd(200);
        this.#checkCluster(reply.header);
        return reply;
      } catch (error) {
        if ((error as Failure).sort !== "token" || mustLogIn) throw error;
        if (!auth) throw new Failure("denied", 'wants a login; pass the option "auth"');
      }
    }
  }

  /** Passes on each message of a watch of the source's keys, until it ends. */
  async watch(from: bigint, mostBytes: () => number, take: (reply: WatchReply) => void) {
    const request = { create_request: { ...this.#target.range, start_revision: String(from) } };
    await this.#post("watch", request, undefined, async ({ status, body }) => {
      if (status !== 200) throw notEtcd(status);
      const decoder = new TextDecoder();
      let rest = "";
      for await (const chunk of body) {
        const lines = decoder.decode(chunk).split("\n"); // a message is ASCII, and may span chunks
        lines[0] = rest + lines[0];
        rest = lines.pop()!;
        for (const line of lines) {
          const reply = parse<WatchReply>(line);
          this.#checkCluster(reply.result?.header);
          take(reply);
        }
        if (rest.length > mostBytes()) throw overflow(mostBytes());
      }
    });
  }

  #checkCluster(header: Header | undefined): void {
    const id = header?.cluster_id;
    this.#clusterId ??= id;
    if (id && id !== this.#clusterId) throw new Failure("away", "moved to another cluster");
  }

  async #authenticate(user: object, ms: number): Promise<string> {
    const bounds = { ms, bytes: SMALL_BYTES };
    try {
      const { token } = await this.#call<{ token: unknown }>("auth/authenticate", user, bounds);
      if (typeof token !== "string") throw notEtcd(200);
      return token;
    } catch (error) {
      if ((error as Failure).code !== FAILED_PRECONDITION) throw error;
      // Auth is off. Instances get their credentials first, and then it can be turned on.
      return "";
    }
  }

  #call<T>(path: string, request: object, { ms, bytes }: Bounds): Promise<T> {
    return this.#post(path, request, ms, async ({ status, body }) => {
      const decoder = new TextDecoder();
      let text = "";
      for await (const chunk of body) {
        text += decoder.decode(chunk);
        if (text.length > bytes) throw bytes > SMALL_BYTES ? overflow(bytes) : notEtcd(status);
      }
      if (status !== 200) throw refusal(status, text, this.#login.secrets);
      return parse<T>(text);
    });
  }

  async #post<T>(
    path: string,
    request: object,
    ms: number | undefined,
    read: (reply: Reply) => Promise<T>,
  ): Promise<T> {
    this.closed.throwIfAborted();
    const control = new AbortController();
    const giveUp = (): void => control.abort(new Failure("away", `gave no answer in ${ms} ms`));
    const timer = ms === undefined ? undefined : setTimeout(giveUp, ms);
    control.signal.addEventListener("abort", () => clearTimeout(timer));
    const { token } = this.#login;
    const isSocketOld = performance.now() > this.#socketEndsAt;
    if (isSocketOld) this.#socketEndsAt = performance.now() + SOCKET_MS;
    const headers = {
      "Content-Type": "application/json",
      // Without this, a member that is cut off from the others keeps a watch open and silent.
      "Grpc-Metadata-Hasleader": "true",
      ...token && !path.startsWith("auth/") ? { Authorization: token } : {},
      ...isSocketOld ? { Connection: "close" } : {},
    };
    this.#requests.add(control);
    try {
      this.#client ??= openClient(this.#target.certificates);
      const post = { headers, body: JSON.stringify(request), signal: control.signal };
      return await read(await this.#client.post(`${this.endpoint}/v3/${path}`, post));
    } catch (error) {
      throw breakdown(control.signal.reason ?? error, this.endpoint, this.#login.secrets);
    } finally {
      clearTimeout(timer);
      this.#requests.delete(control);
    }
  }
}
