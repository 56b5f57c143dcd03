import type { Secret } from "../../internal/secrecy/mod.ts";
import type { Format } from "../formats/options.ts";

/** Options for `etcdSource`. It takes either `prefix` or `key`. */
export interface EtcdSourceOptions {
  /** The client URL of each member, such as `"https://etcd-1.internal:2379"`, in any order. */
  readonly endpoints: readonly (string | URL)[];
  /** Reads each key that starts with this as one setting. `"/shop"` means `"/shop/"`. */
  readonly prefix?: string;
  /** Reads this one key as a whole document. */
  readonly key?: string;
  /** The format of that document. The key's name gives it, if it is left out. */
  readonly format?: Format;
  /** The etcd user to log in as. */
  readonly auth?: {
    readonly user: string;
    /** A function is called at each login, so a new password needs no restart. Nothing is trimmed. */
    readonly password:
      | string
      | Secret<string>
      | (() => string | Secret<string> | PromiseLike<string | Secret<string>>);
  } | undefined;
  /** PEM text: the certificate of a private CA, and the client's own certificate and key. */
  readonly tls?: {
    readonly ca?: string | Uint8Array | undefined;
    readonly cert?: string | Uint8Array | undefined;
    readonly key?: string | Uint8Array | Secret<string> | Secret<Uint8Array> | undefined;
  } | undefined;
  /**
   * How long to look for an endpoint that answers, and then to wait for each page of keys:
   * milliseconds, text such as `"10s"`, or a duration.
   * @default {5000}
   */
  readonly timeout?: number | string | Temporal.Duration | undefined;
  /**
   * How long the start keeps trying, while etcd is away or the keys that it needs are missing. It
   * takes what `timeout` takes. A wrong password or a forbidden prefix still fails at once.
   */
  readonly wait?: number | string | Temporal.Duration | undefined;
  /**
   * Whether a `prefix` with no keys is an `IoError`. A watcher reports that, and keeps its settings.
   * A `key` must always exist.
   * @default {true}
   */
  readonly required?: boolean | undefined;
  /**
   * Whether diagnostics hide every value.
   * @default {false}
   */
  readonly secret?: boolean | undefined;
}
