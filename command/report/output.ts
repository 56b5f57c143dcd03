// The two outcomes of a run. They share a file because an error holds an output, and an output's
// methods throw errors.
import { showAs } from "../../internal/inspect.ts";
import { checkNames } from "../../internal/options.ts";
import type { JsonValue, StandardSchema } from "../../json/mod.ts";
import { checkSchema, decodeByDefault, JsonDecodeError } from "../../json/siblings.ts";
import { refuseArgument, refuseExtra, refuseMembers } from "../describe/_check.ts";
import type { ExitStatus, StreamName } from "../runtime/_interface.ts";
import { decodeKept, type Kept, keptFrom, LONGEST_TEXT } from "./_kept.ts";

interface Result {
  readonly status: ExitStatus;
  readonly elapsed: number;
  readonly stdout: Kept;
  readonly stderr: Kept;
  /** The end of a stream that a limit keeps. */
  readonly keep: "head" | "tail";
  /** Makes the `InvalidOutput` error. */
  readonly invalid: (problem: string, output: CommandOutput, cause?: Error) => Error;
  /** A `catch` that reads the output of its error must not throw in its turn. */
  readonly isOfError?: boolean;
}

export let createOutput: (result: Result) => CommandOutput;

/**
 * What a child wrote and how it ended. Printing it shows the sizes of the streams, not their bytes.
 *
 * Every read of stdout throws `InvalidOutput` if stdout was not captured, or was cut by a limit that
 * you did not set. The `output` of a {@linkcode CommandError} gives what there is instead, with
 * U+FFFD for invalid UTF-8.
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
  #stdout: string | undefined;
  #stderr: string | undefined;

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

  /**
   * Stdout as text, untrimmed and unmasked.
   *
   * @throws {CommandError} `InvalidOutput`, if it is not UTF-8.
   */
  get stdout(): string {
    return this.#stdout ??= this.#text("stdout", true);
  }

  /** Stderr as text, untrimmed and unmasked, with U+FFFD for invalid UTF-8. It never throws. */
  get stderr(): string {
    return this.#stderr ??= this.#text("stderr", false);
  }

  /** The bytes that were kept of stdout, unmasked. */
  get stdoutBytes(): Uint8Array<ArrayBuffer> {
    return this.#kept("stdout").bytes;
  }

  /** The bytes that were kept of stderr, unmasked. */
  get stderrBytes(): Uint8Array<ArrayBuffer> {
    return this.#kept("stderr").bytes;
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
   * Stdout as text, less one final `\n` or `\r\n`.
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
    refuseExtra("text()", arguments[0], "it reads stdout as UTF-8; see stderr and stdoutBytes");
    const text = this.stdout;
    return text.endsWith("\n") ? text.slice(0, text.endsWith("\r\n") ? -2 : -1) : text;
  }

  /**
   * The lines of stdout, without their endings. Empty output has none.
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
    refuseExtra("lines()", arguments[0], "for other parts, split stdout or stderr yourself");
    const lines = this.stdout.split(/\r?\n/);
    if (lines.at(-1) === "") lines.pop();
    return lines;
  }

  /** The same as `stdout`. */
  stdoutText(): string {
    return this.stdout;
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

  /** The same as `stderr`. */
  stderrLossyText(): string {
    return this.stderr;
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
   * @throws {CommandError} `InvalidOutput`, if stdout is truncated, is not JSON or does not fit.
   * Its `cause` is the `JsonDecodeError`, if there is one.
   * @throws {TypeError} If `schema` is not a synchronous Standard Schema, or options follow it.
   */
  json<T = JsonValue>(schema?: StandardSchema<T>): NoInfer<T> {
    refuseExtra("json()", arguments[1], "for options, give stdout to a LenientJsonDecoder");
    if (schema !== undefined) checkSchema(schema);
    const { bytes, truncated } = this.#kept("stdout");
    if (truncated) {
      throw this.#invalid(`gave no usable JSON: stdout was cut at ${bytes.length} bytes`);
    }
    try {
      // `decodeJson` would bring the extractor into every bundle that runs a command.
      return decodeByDefault(bytes, schema) as T;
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
      stdoutBytes: this.#result.stdout.bytes.length,
      stderrBytes: this.#result.stderr.bytes.length,
      ...(stdoutTruncated && { stdoutTruncated }),
      ...(stderrTruncated && { stderrTruncated }),
    };
  }

  /**
   * An output is no text, and its stdout may be a secret.
   *
   * @throws {TypeError} Always. Use `text()`.
   */
  toString(): never {
    throw new TypeError("Cannot use the output of a command as text; use its text()");
  }

  #kept(name: StreamName): Kept {
    const kept = this.#result[name];
    if (!kept.gap || name === "stderr" || this.#result.isOfError) return kept;
    throw this.#invalid(`gave no usable stdout: it ${kept.gap}`);
  }

  #text(name: StreamName, isStrict: boolean): string {
    const { keep, isOfError } = this.#result;
    const kept = this.#kept(name);
    if (isOfError || (name === "stderr" && !isStrict)) {
      return decodeKept({ ...kept, bytes: kept.bytes.subarray(0, LONGEST_TEXT) }, keep, false);
    }
    try {
      return decodeKept(kept, keep, isStrict);
    } catch {
      throw this.#invalid(
        kept.bytes.length > LONGEST_TEXT
          ? `wrote more to ${name} than a string can hold; use ${name}Bytes, or start().lines()`
          : `wrote invalid UTF-8 to ${name}; use ${name}LossyText() or ${name}Bytes`,
      );
    }
  }

  #invalid(problem: string, cause?: Error): Error {
    return this.#result.invalid(problem, createOutput({ ...this.#result, isOfError: true }), cause);
  }

  static {
    createOutput = (result) => {
      const output = new CommandOutput();
      output.#result = result;
      return output;
    };
    refuseMembers(this.prototype, ["code", "ok", "failed"], "read exitCode");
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
  /** For `SpawnFailed`: the cause in words, without the command or advice. */
  declare readonly reason?: string;
  /** For `SpawnFailed`: whether the program or its interpreter is missing, a shell's code 127. */
  declare readonly notFound?: boolean;

  /** Creates an error of `kind`, with the fields that go with that kind. */
  constructor(
    kind: CommandErrorKind,
    message: string,
    details: Omit<CommandError, "kind" | "name" | "message" | "stack">,
  ) {
    const { cause, ...fields } = details;
    super(message, cause === undefined ? {} : { cause });
    this.kind = kind;
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined) Object.assign(this, { [name]: value });
    }
  }
}
