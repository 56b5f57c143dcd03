import type { SensitiveFields } from "../../internal/secrecy/mod.ts";

/** Hears what is run and how it ends, with secrets masked and without output. `console` is one. */
export interface CommandLogger {
  /** Gets a line when a command starts, and one when it succeeds or is killed on request. */
  debug(message: string): void;
  /** Gets a line when a command fails. */
  error(message: string): void;
}

/** How commands are run. A runner holds these, and each call can give its own. */
export interface RunOptions {
  /**
   * How long the run may take: milliseconds, text such as `"1m30s"`, or a duration. `null` turns
   * a runner's timeout off.
   * @default {null}
   */
  readonly timeout?: number | string | Temporal.Duration | null | undefined;
  /**
   * The time from SIGTERM to SIGKILL.
   * @default {1000}
   */
  readonly killGrace?: number | string | Temporal.Duration | undefined;
  /**
   * Whether ending the child ends its descendants too. With `false` the child keeps the terminal,
   * as `ssh` and `sudo` need.
   * @default {true}
   */
  readonly killTree?: boolean | undefined;
  /** Ends the run when it is aborted. A runner's signal and a call's both count. */
  readonly signal?: AbortSignal | undefined;
  /** The working directory of commands that have none of their own. */
  readonly cwd?: string | URL | undefined;
  /**
   * The exit codes that count as success. Death by a signal never does.
   * @default {[0]}
   */
  readonly successCodes?: readonly number[] | undefined;
  /** How many bytes to keep of each stream. The rest is read and dropped, which is no error. */
  readonly maxOutputBytes?: number | undefined;
  /** `maxOutputBytes` for stdout alone. */
  readonly maxStdoutBytes?: number | undefined;
  /** `maxOutputBytes` for stderr alone. */
  readonly maxStderrBytes?: number | undefined;
  /** A file that gets every byte of stdout, whatever the limit. It is emptied first. */
  readonly teeStdout?: string | URL | undefined;
  /** A file that gets every byte of stderr. It may be the same file as `teeStdout`. */
  readonly teeStderr?: string | URL | undefined;
  /**
   * Whether output also goes to the parent's stdout and stderr as it comes, unmasked.
   * @default {false}
   */
  readonly echo?: boolean | undefined;
  /** More names to mask, as in `{ tenant_option: "secret" }`. A call's add to a runner's. */
  readonly sensitiveFields?: SensitiveFields | undefined;
  /** Hears what is run and how it ends. */
  readonly logger?: CommandLogger | undefined;
}
