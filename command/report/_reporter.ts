import type { Command } from "../describe/_command.ts";
import type { Settings } from "../describe/_settings.ts";
import type { Tail } from "../stream/_tail.ts";
import { CommandError } from "./_error.ts";
import type { Failure } from "./_failure.ts";
import { maskCommand, type MaskedCommand } from "./_mask_command.ts";
import type { CommandOutput } from "./_output.ts";
import { stderrExcerpt } from "./_stderr_excerpt.ts";

/** Words the errors and log lines of one run. A quiet success never pays for masking. */
export class Reporter {
  readonly #command: Command;
  readonly #settings: Settings;
  #cached: MaskedCommand | undefined;

  constructor(command: Command, settings: Settings) {
    this.#command = command;
    this.#settings = settings;
  }

  get #masked(): MaskedCommand {
    return this.#cached ??= maskCommand(this.#command, this.#settings.sensitiveFields);
  }

  log(level: "debug" | "error", event: string): void {
    try {
      this.#settings.logger?.[level](`Command ${this.#masked.text} ${event}`);
    } catch {
      // A broken logger must not leave a child running, or hide how it ended.
    }
  }

  readonly toError = (failure: Failure, output?: CommandOutput, stderr?: Tail): CommandError => {
    const { kind, problem, details } = failure;
    const { text, hidden } = this.#masked;
    const excerpt = stderr && (kind === "UnexpectedExit" || kind === "TimedOut")
      ? stderrExcerpt(stderr.bytes(), stderr.isWhole, hidden, this.#settings.sensitiveFields)
      : [];
    const message = [`Command ${text} ${problem}`, ...excerpt].join("\n  stderr: ");
    return new CommandError(kind, message, { command: text, ...details, output });
  };
}
