import type { SuccessCodes } from "../describe/_check.ts";
import type { Command } from "../describe/command.ts";
import { Failure } from "../report/_failure.ts";
import type { ExitStatus } from "../runtime/_interface.ts";

/** How the stages of a run have ended so far, and what that means for the run. */
export class Exits {
  readonly #statuses: (ExitStatus | undefined)[];
  readonly #cut = new Set<number>();
  readonly #commands: readonly Command[];
  readonly #codesOfRun: SuccessCodes;

  constructor(commands: readonly Command[], codesOfRun: SuccessCodes) {
    this.#statuses = commands.map(() => undefined);
    this.#commands = commands;
    this.#codesOfRun = codesOfRun;
  }

  record(stage: number, status: ExitStatus): void {
    this.#statuses[stage] = status;
  }

  /** Programs answer a closed pipe with all kinds of code, so this stage's will not count. */
  excuse(stage: number): void {
    if (!this.has(stage)) this.#cut.add(stage);
  }

  has(stage: number): boolean {
    return this.#statuses[stage] !== undefined;
  }

  /** The failure of the earliest stage that has one, since those after it had bad input. */
  failure(): Failure | undefined {
    const stage = this.#commands.findIndex((_, stage) => this.#hasFailed(stage));
    if (stage < 0) return undefined;
    const { code: exitCode, signal } = this.#statuses[stage]!;
    const expected = this.#expected(stage);
    const codes = expected === "any" ? undefined : expected;
    const problem = signal
      ? `was ended by ${signal}`
      : `exited with code ${exitCode}, expected ${codes!.join(" or ")}`;
    return new Failure("UnexpectedExit", problem, { exitCode, signal, expected: codes }, stage);
  }

  /** The status of `stage`, or else as a shell's `pipefail` has it: the last one that is not 0. */
  status(stage?: number): ExitStatus {
    if (stage !== undefined) return this.#statuses[stage] ?? {};
    const counted = this.#statuses.filter((_, stage) => !this.#cut.has(stage));
    return counted.map((status) => status ?? {}).findLast(({ code }) => code !== 0) ?? { code: 0 };
  }

  #expected(stage: number): SuccessCodes {
    return this.#commands[stage]!.successCodes ?? this.#codesOfRun;
  }

  #hasFailed(stage: number): boolean {
    const status = this.#statuses[stage];
    if (!status || this.#cut.has(stage)) return false;
    if (status.code === undefined) return true;
    // The codes of a run are meant for its last stage, so an earlier one may also exit with 0.
    const isEarlier = stage < this.#commands.length - 1;
    if (status.code === 0 && isEarlier && !this.#commands[stage]!.successCodes) return false;
    const expected = this.#expected(stage);
    return expected !== "any" && !expected.includes(status.code);
  }
}
