import { showAs } from "../../internal/inspect.ts";
import {
  decodeJson,
  JsonDecodeError,
  type JsonValue,
  type StandardSchema,
} from "../../json/mod.ts";
import type { ExitStatus } from "../runtime/_interface.ts";

interface Kept {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly truncated: boolean;
}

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

  /** The bytes that were kept of stdout, unmasked. */
  get stdout(): Uint8Array<ArrayBuffer> {
    return this.#result.stdout.bytes;
  }

  /** The bytes that were kept of stderr, unmasked. */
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
    const text = this.stdoutText();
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
   * @throws {CommandError} `InvalidOutput`, if stdout is truncated, is not JSON or does not fit.
   * Its `cause` is the `JsonDecodeError`, if there is one.
   * @throws {TypeError} If `schema` is not a synchronous Standard Schema.
   */
  json<T = JsonValue>(schema?: StandardSchema<T>): NoInfer<T> {
    if (this.stdoutTruncated) {
      throw this.#invalid(`gave no usable JSON: stdout was cut at ${this.stdout.length} bytes`);
    }
    try {
      return decodeJson(this.stdout, schema);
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

  #text(name: "stdout" | "stderr", fatal: boolean): string {
    const { bytes, truncated } = this.#result[name];
    // A character that the limit cut in two is left out. As a stream, the decoder holds back the last.
    const lacksStart = truncated && this.#result.keep === "tail";
    let start = 0;
    while (lacksStart && start < 3 && bytes[start]! >> 6 === 0b10) start++;
    try {
      return new TextDecoder("utf-8", { fatal, ignoreBOM: true })
        .decode(bytes.subarray(start), { stream: truncated && !lacksStart });
    } catch {
      // V8 has no longer string, and runtimes differ in the error that says so.
      throw this.#invalid(
        bytes.length > 2 ** 29 - 24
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
      return output;
    };
    showAs(this, (output) => output.toJSON());
  }
}
