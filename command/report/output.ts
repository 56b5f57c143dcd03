// The two outcomes of a run. They share a file because an error holds an output, and an output's
// methods throw errors.
import { showAs } from "../../internal/inspect.ts";
import { checkNames } from "../../internal/options.ts";
import { JsonDecodeError, type JsonValue, type StandardSchema } from "../../json/mod.ts";
import { checkSchema, decodeByDefault } from "../../json/siblings.ts";
import { refuseArgument } from "../describe/_check.ts";
import { placeOfCall, warnOnce } from "../describe/_warning.ts";
import type { ExitStatus, StreamName } from "../runtime/_interface.ts";
import { decodeKept, type Kept, keptFrom, showKeptAsText, warnOfGap } from "./_kept.ts";

interface Result {
  readonly status: ExitStatus;
  readonly elapsed: number;
  readonly stdout: Kept;
  readonly stderr: Kept;
  /** The end of a stream that a limit keeps. */
  readonly keep: "head" | "tail";
  /** Makes the `InvalidOutput` error. */
  readonly invalid: (problem: string, output: CommandOutput, cause?: Error) => Error;
}

export let createOutput: (result: Result) => CommandOutput;

/**
 * What a child wrote and how it ended. Printing it shows the sizes of the streams, not their bytes.
 *
 * @example The exit code and the data of a run
 * ```ts
 * import { cmd, run } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const output = await run(cmd`echo ${'{"id": 9007199254740993}'}`);
 * assertEquals(output.exitCode, 0);
 * assertEquals(output.json(), { id: 9007199254740993n });
 * ```
 */
export class CommandOutput {
  #result!: Result;

  private constructor() {}

  /**
   * The output of a run that never took place, for a fake {@linkcode Runner} in a test. The streams
   * are empty and the exit code is 0 unless they are given.
   *
   * @example What git might have printed
   * ```ts
   * import { CommandOutput } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals(CommandOutput.from({ stdout: "main\n" }).text(), "main");
   * ```
   *
   * @throws {TypeError} If a field is unknown or has a bad value.
   */
  static from(fields: {
    readonly stdout?: string | Uint8Array | undefined;
    readonly stderr?: string | Uint8Array | undefined;
    readonly exitCode?: number | undefined;
  } = {}): CommandOutput {
    checkNames("CommandOutput.from()", fields, ["stdout", "stderr", "exitCode"]);
    const { stdout = "", stderr = "", exitCode = 0 } = fields;
    if (!Number.isInteger(exitCode)) refuseArgument('"exitCode"', "an integer", exitCode);
    return createOutput({
      status: { code: exitCode },
      elapsed: 0,
      stdout: keptFrom("stdout", stdout),
      stderr: keptFrom("stderr", stderr),
      keep: "head",
      invalid: (problem, output, cause) =>
        new CommandError("InvalidOutput", `Command ${problem}`, { command: "[]", output, cause }),
    });
  }

  /** The exit code, or `undefined` if a signal ended the child. */
  get exitCode(): number | undefined {
    return this.#result.status.code;
  }

  /** The name of the signal that ended the child, if one did. */
  get signal(): string | undefined {
    return this.#result.status.signal;
  }

  /** How long the run took, in milliseconds. */
  get elapsed(): number {
    return this.#result.elapsed;
  }

  /** The bytes that were kept of stdout, unmasked. As a string they are their text, untrimmed. */
  get stdout(): Uint8Array<ArrayBuffer> {
    return this.#result.stdout.bytes;
  }

  /** The bytes that were kept of stderr, unmasked. As a string they are their text, untrimmed. */
  get stderr(): Uint8Array<ArrayBuffer> {
    return this.#result.stderr.bytes;
  }

  /** Whether a limit dropped bytes of stdout. */
  get stdoutTruncated(): boolean {
    return this.#result.stdout.truncated;
  }

  /** Whether a limit dropped bytes of stderr. */
  get stderrTruncated(): boolean {
    return this.#result.stderr.truncated;
  }

  /**
   * Stdout as text, less one final `\n` or `\r\n`. It warns if stdout was not captured, or was cut
   * by a limit that you did not set.
   *
   * @throws {CommandError} `InvalidOutput`, if it is not UTF-8.
   *
   * @example The answer of a program
   * ```ts
   * import { cmd, run } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals((await run(cmd`basename src/main.ts .ts`)).text(), "main");
   * ```
   */
  text(): string {
    warnOfGap(this.#result.stdout, "text()", this.text);
    const text = this.stdoutText();
    return text.endsWith("\n") ? text.slice(0, text.endsWith("\r\n") ? -2 : -1) : text;
  }

  /**
   * The lines of stdout, without their endings. Empty output has none. It warns as `text` does.
   *
   * @example One item for each line
   * ```ts
   * import { cmd, run } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * assertEquals((await run(cmd`seq 3`)).lines(), ["1", "2", "3"]);
   * ```
   *
   * @throws {CommandError} `InvalidOutput`, if it is not UTF-8.
   */
  lines(): string[] {
    warnOfGap(this.#result.stdout, "lines()", this.lines);
    const lines = this.stdoutText().split(/\r?\n/);
    if (lines.at(-1) === "") lines.pop();
    return lines;
  }

  /**
   * Stdout as text, untrimmed.
   *
   * @throws {CommandError} `InvalidOutput`, if it is not UTF-8.
   */
  stdoutText(): string {
    return this.#text("stdout", true);
  }

  /**
   * Stderr as text, untrimmed.
   *
   * @throws {CommandError} `InvalidOutput`, if it is not UTF-8.
   */
  stderrText(): string {
    return this.#text("stderr", true);
  }

  /** Stdout as text, with U+FFFD in place of invalid UTF-8. */
  stdoutLossyText(): string {
    return this.#text("stdout", false);
  }

  /** Stderr as text, with U+FFFD in place of invalid UTF-8. */
  stderrLossyText(): string {
    return this.#text("stderr", false);
  }

  /**
   * Stdout as JSON, typed by `schema` if there is one.
   *
   * @example Check what a program reports
   * ```ts
   * import { cmd, run } from "@keelson/kit/command";
   * import { t } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const output = await run(cmd`echo ${'{"name": "web", "replicas": 3}'}`);
   * const { replicas } = output.json(t.object({ name: t.string, replicas: t.uint8 }));
   * assertEquals(replicas, 3);
   * ```
   *
   * @throws {CommandError} `InvalidOutput`, if stdout was not captured, is truncated, is not JSON
   * or does not fit. Its `cause` is the `JsonDecodeError`, if there is one.
   * @throws {TypeError} If `schema` is not a synchronous Standard Schema.
   */
  json<T = JsonValue>(schema?: StandardSchema<T>): NoInfer<T> {
    if (this.#result.stdout.gap === "uncaptured") {
      throw this.#invalid('gave no usable JSON: stdout was not captured; use stdout: "capture"');
    }
    if (this.stdoutTruncated) {
      throw this.#invalid(`gave no usable JSON: stdout was cut at ${this.stdout.length} bytes`);
    }
    if (schema !== undefined) checkSchema(schema);
    try {
      // `decodeJson` would bring the extractor into every bundle that runs a command.
      return decodeByDefault(this.stdout, schema) as T;
    } catch (error) {
      if (!(error instanceof JsonDecodeError)) throw error;
      throw this.#invalid(`gave no usable JSON: ${error.message}`, error);
    }
  }

  /** How the child ended and how much was kept, without the bytes. */
  toJSON(): Record<string, string | number | boolean> {
    const { exitCode, signal, elapsed, stdoutTruncated, stderrTruncated } = this;
    return {
      ...(exitCode !== undefined && { exitCode }),
      ...(signal !== undefined && { signal }),
      elapsed: Math.round(elapsed),
      stdoutBytes: this.stdout.length,
      stderrBytes: this.stderr.length,
      ...(stdoutTruncated && { stdoutTruncated }),
      ...(stderrTruncated && { stderrTruncated }),
    };
  }

  /** `"[object Object]"`, with a warning. It leaves the output out, since that may be a secret. */
  toString(): string {
    warnOnce(
      `the output of a command was used as text${placeOfCall(this.toString)}, which gives ` +
        "[object Object]. Use its text()",
    );
    return "[object Object]";
  }

  #text(name: StreamName, fatal: boolean): string {
    const kept = this.#result[name];
    try {
      return decodeKept(kept, this.#result.keep, fatal);
    } catch {
      // V8 has no longer string, and runtimes differ in the error that says so.
      throw this.#invalid(
        kept.bytes.length > 2 ** 29 - 24
          ? `wrote more to ${name} than a string can hold; use the bytes, or lines()`
          : `wrote invalid UTF-8 to ${name}; use ${name}LossyText() or the bytes`,
      );
    }
  }

  #invalid(problem: string, cause?: Error): Error {
    return this.#result.invalid(problem, this, cause);
  }

  static {
    createOutput = (result) => {
      const output = new CommandOutput();
      output.#result = result;
      showKeptAsText("stdout", result.stdout, result.keep);
      showKeptAsText("stderr", result.stderr, result.keep);
      return output;
    };
    showAs(this, (output) => output.toJSON());
  }
}

/** Why a command failed. */
export type CommandErrorKind =
  | "SpawnFailed"
  | "TimedOut"
  | "Aborted"
  | "UnexpectedExit"
  | "OpenInputFailed"
  | "WriteInputFailed"
  | "OpenOutputFailed"
  | "WriteOutputFailed"
  | "ReadOutputFailed"
  | "WaitFailed"
  | "InvalidOutput";

/**
 * The error of every failed command. Printing it shows no secret of the command, and neither the
 * input nor the captured bytes.
 *
 * @example Read the exit code of a failure
 * ```ts
 * import { Command, CommandError, run } from "@keelson/kit/command";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const error = await assertRejects(() => run(Command.shell("exit 7")), CommandError);
 * assertEquals([error.kind, error.exitCode, error.expected], ["UnexpectedExit", 7, [0]]);
 * ```
 */
export class CommandError extends Error {
  /** Always `"CommandError"`. */
  override readonly name = "CommandError";
  /** What went wrong first. */
  readonly kind: CommandErrorKind;
  /** The program and its arguments as a masked list. In a pipeline, the stage to blame or all. */
  declare readonly command: string;
  /** What the child wrote and how it ended. Absent if it never started. */
  declare readonly output?: CommandOutput;
  /** For `UnexpectedExit`: the exit code, unless a signal ended the child. */
  declare readonly exitCode?: number;
  /** For `UnexpectedExit`: the signal that ended the child, if one did. */
  declare readonly signal?: string;
  /** For `UnexpectedExit`: the codes that count as success. */
  declare readonly expected?: readonly number[];

  /** Creates an error of `kind`, with the fields that go with that kind. */
  constructor(
    kind: CommandErrorKind,
    message: string,
    details:
      & Pick<CommandError, "command">
      & Partial<Pick<CommandError, "output" | "exitCode" | "signal" | "expected" | "cause">>,
  ) {
    const { cause, ...fields } = details;
    super(message, cause === undefined ? {} : { cause });
    this.kind = kind;
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined) Object.assign(this, { [name]: value });
    }
  }
}
