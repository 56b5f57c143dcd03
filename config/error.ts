import { printable } from "../internal/text.ts";

/** Where a value came from. */
export interface Origin {
  /** A file's path as it was given, a variable's name, a flag, or a source's name. */
  readonly source: string;
  /** The line in that file, from 1. */
  readonly line?: number;
}

/** What went wrong in a {@linkcode ConfigError}. */
export type ConfigErrorKind =
  | "PropertyNotFound"
  | "PropertyHasNoValue"
  | "TypeMismatch"
  | "ConversionError"
  | "IndexOutOfBounds"
  | "SubstitutionError"
  | "SubstitutionDepthExceeded"
  | "MergeError"
  | "PropertyIsFinal"
  | "IoError"
  | "ParseError"
  | "LimitExceeded"
  | "ValidationError";

/** One of the problems that `bind` found, or one of its warnings. */
export interface ConfigIssue {
  /** What went wrong. `"ValidationError"` is the verdict of another library's validator. */
  readonly kind: ConfigErrorKind | "UnknownKey" | "LikelyMistake" | "RenamedKey";
  /** The full key. */
  readonly key: string;
  /** The cause, such as `70000 is above 65535 (uint16)`. It shows no secret. */
  readonly message: string;
  /** Where the value came from; `undefined` if there is none. */
  readonly origin: Origin | undefined;
}

/**
 * The one error that the `config` module throws for bad settings. It shows no secret.
 *
 * @example Tell a missing key from a bad value
 * ```ts
 * import { Config, ConfigError, t } from "@keelson/kit/config";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const config = new Config().set("port", "http");
 * const missing = assertThrows(() => config.get("host"), ConfigError);
 * const bad = assertThrows(() => config.get("port", t.uint16), ConfigError);
 * assertEquals([missing.kind, missing.key], ["PropertyNotFound", "host"]);
 * assertEquals([bad.kind, bad.key], ["ConversionError", "port"]);
 * ```
 */
export class ConfigError extends Error {
  /** Always `"ConfigError"`. */
  override readonly name = "ConfigError";
  /** What went wrong, to switch on. */
  readonly kind: ConfigErrorKind;
  /** The full key at fault, if there is one. */
  readonly key: string | undefined;
  /** Where the fault is, if it has a place. */
  readonly origin: Origin | undefined;
  /** Every problem of a `ValidationError`. Empty for the other kinds. */
  declare readonly issues: readonly ConfigIssue[];

  /** Makes an error of `kind`. */
  constructor(kind: ConfigErrorKind, message: string, details: {
    readonly key?: string | undefined;
    readonly origin?: Origin | undefined;
    readonly issues?: readonly ConfigIssue[];
    readonly cause?: Error | undefined;
  } = {}) {
    super(message, details.cause && { cause: details.cause });
    this.kind = kind;
    this.key = details.key;
    this.origin = details.origin;
    // The message lists them already, so an uncaught error need not print them again.
    Object.defineProperty(this, "issues", { value: Object.freeze(details.issues ?? []) });
  }

  /** The error as data, for a structured log. */
  toJSON(): Record<string, unknown> {
    const { name, kind, message, key, origin, issues } = this;
    return { name, kind, message, key, origin, issues };
  }
}

/** `app.toml:3`, or `APP_PORT`. */
export function formatOrigin({ source, line }: Origin): string {
  return printable(line === undefined ? source : `${source}:${line}`);
}

/** An error about one key: `Cannot read "port": it is missing`. */
export function keyError(
  kind: ConfigErrorKind,
  action: string,
  key: string,
  cause: string,
  origin?: Origin,
): ConfigError {
  const place = origin ? `, from ${formatOrigin(origin)}` : "";
  const message = `Cannot ${action} "${printable(key)}": ${cause}${place}`;
  return new ConfigError(kind, message, { key, origin });
}

/** An error about a source: `Cannot load app.toml:3: a string is not closed`. */
export function loadError(
  kind: ConfigErrorKind,
  origin: Origin,
  reason: string,
  cause?: Error,
): ConfigError {
  return new ConfigError(kind, `Cannot load ${formatOrigin(origin)}: ${reason}`, { origin, cause });
}
