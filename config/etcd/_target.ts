// The options of a source, checked: which cluster it reads, as whom, and which keys.
import { checkChoice, checkNames, checkSwitch } from "../../internal/options.ts";
import { isWrapped, maskText } from "../../internal/secrecy/mod.ts";
import { formatOf, FORMATS } from "../formats/_formats.ts";
import type { Format } from "../formats/options.ts";
import type { Certificates } from "../runtime/_http.ts";
import { timerOption } from "../runtime/_time.ts";
import { type KeyRange, rangeOf } from "./_wire.ts";
import type { EtcdSourceOptions } from "./options.ts";

const OPTIONS = [
  "endpoints",
  "prefix",
  "key",
  "format",
  "auth",
  "tls",
  "timeout",
  "wait",
  "required",
  "secret",
];

export interface Target {
  /** What errors call the source. */
  readonly name: string;
  /** URLs with no final slash. */
  readonly endpoints: readonly string[];
  /** The prefix or, if there is a `format`, the key of the document. */
  readonly key: string;
  readonly format: Format | undefined;
  readonly range: KeyRange;
  readonly auth: { readonly user: string; readonly password: string | (() => unknown) } | undefined;
  readonly certificates: Certificates;
  readonly timeoutMs: number;
  /** How long the start keeps trying. */
  readonly waitMs: number;
  /** Whether it is an error to find no key. */
  readonly isRequired: boolean;
  readonly isSecret: boolean;
}

/** `reason` never quotes the option, which may hold a credential. */
function refuse(option: string, reason: string): never {
  throw new TypeError(`Cannot use the option "${option}": ${reason}`);
}

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const revealed = (value: unknown): unknown => isWrapped(value) ? value.reveal() : value;

function endpointsOf(given: EtcdSourceOptions["endpoints"], needsTls: boolean): string[] {
  const wanted = 'it takes a list of URLs such as "https://etcd-1.internal:2379"';
  if (!Array.isArray(given) || given.length === 0) refuse("endpoints", wanted);
  const urls = given.map((endpoint, index) => {
    const fail = (reason: string): never => refuse(`endpoints[${index}]`, reason);
    const url = URL.canParse(String(endpoint)) ? new URL(endpoint) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
      return fail('it is no URL such as "https://etcd-1.internal:2379"');
    }
    if (url.username || url.password) fail('it holds credentials; give them in "auth"');
    if (needsTls && url.protocol !== "https:") fail('it is not https, so "tls" would not apply');
    return url.origin + url.pathname.replace(/\/$/, "");
  });
  return [...new Set(urls)];
}

function keysOf({ prefix, key, format }: EtcdSourceOptions): Pick<Target, "key" | "format"> {
  if ((prefix === undefined) === (key === undefined)) {
    throw new TypeError('Cannot use etcdSource: it takes either "prefix" or "key"');
  }
  if (key === undefined) {
    if (!isText(prefix)) refuse("prefix", 'it takes text such as "/shop/"');
    if (format !== undefined) refuse("format", 'it goes with "key", and not with "prefix"');
    // `/shopping/cart` is no key of `/shop`.
    return { key: /[\p{L}\p{N}]$/u.test(prefix) ? `${prefix}/` : prefix, format };
  }
  if (!isText(key)) refuse("key", 'it takes text such as "/shop/app.yaml"');
  checkChoice("format", format, FORMATS);
  const remedy = `its name shows no format; pass the format option (${FORMATS.join(", ")})`;
  return { key, format: format ?? formatOf(key) ?? refuse("key", remedy) };
}

function authOf(auth: EtcdSourceOptions["auth"]): Target["auth"] {
  if (auth === undefined) return undefined;
  checkNames("auth", auth, ["user", "password"]);
  const password = revealed(auth.password);
  const isUsable = isText(password) || typeof password === "function";
  if (isText(auth.user) && isUsable) return { user: auth.user, password } as Target["auth"];
  return refuse("auth", "it takes a user and a password, and neither may be empty");
}

function certificatesOf(tls: EtcdSourceOptions["tls"] = {}): Certificates {
  checkNames("tls", tls, ["ca", "cert", "key"]);
  if ((tls.cert === undefined) !== (tls.key === undefined)) {
    refuse("tls", "it takes cert and key together");
  }
  const given = Object.entries(tls).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => {
    const bare = revealed(value);
    const text = bare instanceof Uint8Array ? new TextDecoder().decode(bare) : bare;
    const label = name === "key" ? "PRIVATE KEY" : "CERTIFICATE";
    if (isText(text) && text.includes(`${label}-----`)) return [name, text];
    return refuse(`tls.${name}`, `it takes the text of a PEM ${label.toLowerCase()}, not a path`);
  }));
}

export function targetOf(options: EtcdSourceOptions): Target {
  checkNames("etcdSource", options, OPTIONS);
  const { timeout = 5000, wait, required = true, secret = false } = options;
  checkSwitch("required", required);
  checkSwitch("secret", secret);
  const endpoints = endpointsOf(options.endpoints, options.tls !== undefined);
  const { key, format } = keysOf(options);
  if (format && !required) refuse("required", 'a "key" must always exist');
  return {
    name: `etcd ${maskText(key)}`,
    endpoints,
    key,
    format,
    range: rangeOf(key, format === undefined),
    auth: authOf(options.auth),
    certificates: certificatesOf(options.tls),
    timeoutMs: timerOption("timeout", timeout),
    waitMs: wait === undefined ? 0 : timerOption("wait", wait),
    isRequired: required,
    isSecret: secret,
  };
}
