import type { CommandOutput } from "./output.ts";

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
