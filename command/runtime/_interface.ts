import type { CommandSignal, KillSignal } from "./signal.ts";

/** The signals that ask a script to end, with the exit code that a shell reports for each. */
export const END_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
export type EndSignal = keyof typeof END_CODES;

export type StreamName = "stdout" | "stderr";
export type Stdio = "null" | "inherit" | "piped";

/** A pipe or a file that is being read. */
export interface ByteSource {
  /** The next bytes, or `undefined` at the end. They are valid only until the next call. */
  read(): Promise<Uint8Array | undefined>;
  /** Lets go at once, even while a read waits. */
  close(): void;
}

/** A pipe or a file that is being written. */
export interface ByteSink {
  /** Writes all of `bytes`. */
  write(bytes: Uint8Array): Promise<void>;
  /** Lets go without waiting. */
  close(): void;
}

export type OpenMode = "read" | "write" | "append";

export interface OpenFile extends ByteSource, ByteSink {
  /** The same for every name of one regular file. Devices and pipes have none. */
  readonly identity: string | undefined;
  readonly isDirectory: boolean;
  truncate(): void;
}

export interface SpawnRequest {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd?: string | URL | undefined;
  readonly env?: Readonly<Record<string, string>>;
  readonly clearEnv?: boolean;
  readonly stdin: Stdio;
  readonly stdout: Stdio;
  /** `"stdout"` is the parent's stdout. */
  readonly stderr: Stdio | "stdout";
  /** Makes the child the leader of a new session and process group. */
  readonly detached?: boolean;
  /** An uncaught error in the parent ends a child that is not detached, unless this is set. */
  readonly outlivesCrash?: boolean;
  /** On Windows, joins the arguments without quoting them. */
  readonly verbatim?: boolean;
}

export interface ExitStatus {
  readonly code?: number | undefined;
  readonly signal?: string | undefined;
}

export interface Child {
  readonly pid: number;
  readonly status: Promise<ExitStatus>;
  readonly stdin: ByteSink | undefined;
  readonly stdout: ByteSource | undefined;
  readonly stderr: ByteSource | undefined;
  /** Closes stdout while the child may be writing to it, as a reader that leaves does. */
  breakStdout(): Promise<void>;
  /** Whether a short write made now reaches the pipe before `write` returns. */
  writesAtOnce(): boolean;
  /** Does nothing once the child has exited. */
  kill(signal: CommandSignal): void;
  /** Lets the parent exit while the child runs, or while its pipes are read. */
  unref(): void;
}

/** All that the module needs of a runtime. Errors carry a `code`, which `reasonOf` explains. */
export interface Runtime {
  isWindows(): boolean;
  /** Whether `program`, or with none any program, can be run without a permission prompt. */
  mayRun(program?: string): boolean;
  /** Every variable, or a `NotCapable` error. Never a part of them. */
  inheritedEnv(): Record<string, string | undefined>;
  /** Every variable if they can be listed without a prompt, or else the readable ones of `names`. */
  readableEnv(names: readonly string[]): Record<string, string | undefined>;
  /** One variable. Deno may ask for the permission. */
  variable(name: string): string | undefined;
  /** The parent's working directory. */
  cwd(): string;
  spawn(request: SpawnRequest): Child;
  /** Signals a process group. Needs `mayRun()`. */
  killGroup(group: number, signal: KillSignal | 0): void;
  /** Opening for writing creates the file, and does not empty it. */
  open(path: string | URL, mode: OpenMode): OpenFile;
  /** Writes all of `bytes` to one of the parent's streams. */
  echo(stream: StreamName, bytes: Uint8Array): Promise<void>;
  /** The identity of the regular file that one of the parent's streams goes to, if it can be told. */
  identityOf(stream: StreamName): string | undefined;
  /** Whether any of the parent's three streams is a terminal. */
  hasTerminal(): boolean;
  /** Whether this is process 1, as in a container. No signal ends that unless it listens. */
  isInit(): boolean;
  /**
   * Calls `listener` for each `signal` that the program has no listener of its own for. Gives a
   * function that stops, or `undefined` if it cannot listen beside the program.
   */
  onSignal(signal: EndSignal, listener: () => void): (() => void) | undefined;
  /** Waits, if `signal` may be the one with which `deno --watch` announces a restart. */
  awaitRestart?(signal: EndSignal): Promise<void>;
  /** Sends `signal` to this process. Needs `mayRun()`. */
  raise(signal: string): void;
  exit(code: number): void;
  /** Calls `action` when this process exits. Gives a function that cancels it. */
  onExit(action: () => void): () => void;
}

/** The size of one read, which is also what a pipe holds on Linux. */
export const CHUNK_SIZE = 64 * 1024;

export function ignore(): void {}

/** An error with nothing but a code. A runtime's own errors can quote arguments. */
export function codedError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

export function codeOf(error: unknown): string | undefined {
  const { code, name } = Object(error);
  if (name === "NotCapable") return name;
  return typeof code === "string" ? code : undefined;
}

/** Repeats a `write` that may take only part of the bytes. */
export async function writeAll(
  write: (bytes: Uint8Array) => Promise<number>,
  bytes: Uint8Array,
): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await write(bytes.subarray(done));
}
