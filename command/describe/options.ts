import type { SensitiveFields } from "../../internal/secrecy/mod.ts";
import type { CommandArgument } from "./command.ts";
import type { CommandInput } from "./stdin.ts";

/** A file that takes output. A relative path starts from the parent's directory. */
export interface CommandFile {
  /** A path or a `file:` URL. */
  readonly file: string | URL;
  /**
   * Whether to add to the file, and not empty it first.
   * @default {false}
   */
  readonly append?: boolean | undefined;
}

/** Where a stream goes: into the output, to the parent's own stream, nowhere, or into a file. */
export type CommandDestination = "capture" | "inherit" | "null" | CommandFile;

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
   * The time from SIGTERM to SIGKILL. Under `cleanup`, one that is given also counts from the first
   * Ctrl-C for a child that has the terminal.
   * @default {1000}
   */
  readonly killGrace?: number | string | Temporal.Duration | undefined;
  /**
   * Whether ending the child ends its descendants too. With `false` the child keeps the terminal
   * even while its output is captured, as `ssh` and `sudo` need.
   * @default {true}
   */
  readonly killTree?: boolean | undefined;
  /**
   * Whether the child's tree ends when the script does, by `exit`, a crash or a signal. SIGINT,
   * SIGTERM and SIGHUP are passed on, and the script waits up to `killGrace` before it ends by
   * them. After Ctrl-C it waits for a child that has the terminal, until a second Ctrl-C starts
   * `killGrace`. A signal that the script listens for itself is left to it.
   * @default {false}
   */
  readonly cleanup?: boolean | undefined;
  /** Ends the run when it is aborted. A runner's signal and a call's both count. */
  readonly signal?: AbortSignal | undefined;
  /** The working directory of commands that have none of their own. */
  readonly cwd?: string | URL | undefined;
  /** Variables for every command, under a command's own. A call's add to a runner's. */
  readonly env?: Readonly<Record<string, CommandArgument | undefined>> | undefined;
  /**
   * Whether each `node_modules/.bin` from the child's directory upward comes first on its `PATH`.
   * @default {false}
   */
  readonly localBin?: boolean | undefined;
  /**
   * `"inherit"` gives the child the parent's stdin, stdout and stderr. A stream's own option, given
   * beside it, wins.
   */
  readonly stdio?: "inherit" | undefined;
  /**
   * What a command reads that has no `stdin` of its own. In a pipeline it serves the first stage. A
   * runner takes only `"inherit"` or `"null"`.
   * @default {"null"}
   */
  readonly stdin?: CommandInput | undefined;
  /**
   * Where stdout goes. With `"inherit"` the child has the parent's terminal.
   * @default {"capture"}
   */
  readonly stdout?: CommandDestination | undefined;
  /**
   * Where stderr goes. `"stdout"` merges it into stdout.
   * @default {"capture"}
   */
  readonly stderr?: CommandDestination | "stdout" | undefined;
  /**
   * When the run is over: once the child has exited and its `"output"` has ended, or at its
   * `"exit"`, for a child that leaves a daemon behind.
   * @default {"output"}
   */
  readonly waitFor?: "output" | "exit" | undefined;
  /**
   * The exit codes that count as success, or `"any"`. Death by a signal never does. A command's
   * own win over these.
   * @default {[0]}
   */
  readonly successCodes?: readonly number[] | "any" | undefined;
  /** How many bytes to keep of each stream. The rest is read and dropped, which is no error. */
  readonly maxOutputBytes?: number | undefined;
  /** `maxOutputBytes` for stdout alone. */
  readonly maxStdoutBytes?: number | undefined;
  /** `maxOutputBytes` for stderr alone. */
  readonly maxStderrBytes?: number | undefined;
  /**
   * Which end of a stream a limit keeps.
   * @default {"head"}
   */
  readonly keep?: "head" | "tail" | undefined;
  /** A file that gets every byte of stdout, whatever the limit. A bare path is emptied first. */
  readonly teeStdout?: string | URL | CommandFile | undefined;
  /** A file that gets every byte of stderr. It may be the same file as `teeStdout`. */
  readonly teeStderr?: string | URL | CommandFile | undefined;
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
