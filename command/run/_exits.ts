import type { RunRules } from "../describe/_rules.ts";
import { Failure } from "../report/_failure.ts";
import type { ExitStatus } from "../runtime/_interface.ts";

/** How the stages of a run have ended so far, and what that means for the run. */
export class Exits {
  readonly #statuses: (ExitStatus | undefined)[];
  readonly #cut = new Set<number>();
  readonly #expected: RunRules["successCodes"];

  constructor(count: number, expected: RunRules["successCodes"]) {
    this.#statuses = Array.from({ length: count });
    this.#expected = expected;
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

  get areAllIn(): boolean {
    return !this.#statuses.includes(undefined);
  }

  /** The failure of the earliest stage that has one, since those after it had bad input. */
  failure(): Failure | undefined {
    const expected = this.#expected;
    const stage = this.#statuses.findIndex((status, stage) => {
      if (!status || this.#cut.has(stage)) return false;
      if (status.code === undefined) return true;
      if (status.code === 0 && stage < this.#statuses.length - 1) return false;
      return expected !== "any" && !expected.includes(status.code);
    });
    if (stage < 0) return undefined;
    const { code: exitCode, signal } = this.#statuses[stage]!;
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
}
