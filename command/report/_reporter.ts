import { isDistinct, secretsIn } from "../../internal/secrecy/mod.ts";
import { reveal } from "../describe/_check.ts";
import { maskCommand, type MaskedCommand } from "../describe/_masked.ts";
import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { runtime } from "../runtime/_current.ts";
import { Failure } from "./_failure.ts";
import { stderrExcerpt } from "./_stderr_excerpt.ts";
import { CommandError } from "./error.ts";
import type { CommandOutput } from "./output.ts";

/** The end of a stream. `isWhole` says that its bytes begin where the stream did. */
interface StreamEnd {
  readonly isWhole: boolean;
  bytes(): Uint8Array;
}

/** Words the errors and log lines of one run. A quiet success never pays for masking. */
export class Reporter {
  readonly #command: Command;
  readonly #settings: RunRules;
  #cached: MaskedCommand | undefined;

  constructor(command: Command, settings: RunRules) {
    this.#command = command;
    this.#settings = settings;
  }

  get #masked(): MaskedCommand {
    return this.#cached ??= maskCommand(this.#command, this.#settings.sensitiveFields);
  }

  /** What the command hides, and the secrets among the variables that its child inherits. */
  #secrets(): Set<string> {
    const { args, clearEnv } = this.#command;
    const fields = this.#settings.sensitiveFields;
    const mentioned = args.flatMap((arg) => reveal(arg).match(/(?<=[$%]\{?)\w+/g) ?? []);
    const inherited = Object.entries(clearEnv ? {} : runtime.readableEnv(mentioned))
      .flatMap(([name, value = ""]) => secretsIn(value, { names: [[name]], fields }))
      .filter(isDistinct);
    return new Set([...this.#masked.hidden, ...inherited]);
  }

  log(level: "debug" | "error", event: string): void {
    try {
      this.#settings.logger?.[level](`Command ${this.#masked.text} ${event}`);
    } catch {
      // A broken logger must not leave a child running, or hide how it ended.
    }
  }

  readonly invalidOutput = (problem: string, output: CommandOutput, cause?: Error): CommandError =>
    this.toError(new Failure("InvalidOutput", problem, { cause }), output);

  readonly toError = (
    failure: Failure,
    output?: CommandOutput,
    stderr?: StreamEnd,
  ): CommandError => {
    const { kind, problem, details } = failure;
    const { text } = this.#masked;
    const excerpt = stderr && (kind === "UnexpectedExit" || kind === "TimedOut")
      ? stderrExcerpt(
        stderr.bytes(),
        stderr.isWhole,
        this.#secrets(),
        this.#settings.sensitiveFields,
      )
      : [];
    const message = [`Command ${text} ${problem}`, ...excerpt].join("\n  stderr: ");
    return new CommandError(kind, message, { command: text, ...details, output });
  };
}
