import { refuse } from "../describe/_check.ts";
import { applyOptions, DEFAULTS, type RunRules } from "../describe/_rules.ts";
import { Command } from "../describe/command.ts";
import type { RunOptions } from "../describe/options.ts";
import type { CommandOutput } from "../report/output.ts";
import { Execution } from "./_execution.ts";
import { running, type RunningCommand } from "./running.ts";

/**
 * Runs commands with shared options. It holds no other state, so it can run many at once.
 *
 * @example
 * ```ts
 * import { cmd, CommandRunner } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const runner = new CommandRunner({ timeout: "10s", maxOutputBytes: 5 });
 * const output = await runner.run(cmd`echo hello world`);
 * assertEquals([output.stdoutText(), output.stdoutTruncated], ["hello", true]);
 * ```
 */
export class CommandRunner {
  readonly #settings: RunRules;

  /** Checks `options` at once, and keeps a copy. */
  constructor(options?: RunOptions) {
    this.#settings = applyOptions(DEFAULTS, options);
  }

  /** As {@linkcode run}, with `options` laid over the runner's. */
  async run(command: Command, options?: RunOptions): Promise<CommandOutput> {
    return await this.#execute(command, options, false).supervise();
  }

  /** As {@linkcode start}, with `options` laid over the runner's. */
  start(command: Command, options?: RunOptions): RunningCommand {
    return running(this.#execute(command, options, true));
  }

  #execute(command: Command, options: RunOptions | undefined, live: boolean): Execution {
    if (!(command instanceof Command)) {
      refuse("the command", "a Command, from new Command(), cmd`…` or Command.shell()", command);
    }
    return new Execution(command, applyOptions(this.#settings, options), live);
  }
}

/**
 * Runs a command until it has exited and its output has ended. Rejects with a
 * {@linkcode CommandError} if it fails.
 *
 * @example
 * ```ts
 * import { cmd, run } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const output = await run(cmd`sort`.with({ stdin: { text: "b\na\n" } }), { timeout: "10s" });
 * assertEquals(output.stdoutText(), "a\nb\n");
 * ```
 */
export function run(command: Command, options?: RunOptions): Promise<CommandOutput> {
  return new CommandRunner().run(command, options);
}

/**
 * Starts a command and returns while it runs. Throws a {@linkcode CommandError} if it cannot start.
 *
 * @example
 * ```ts
 * import { Command, start } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * await using server = start(Command.shell("echo ready; sleep 60"));
 * for await (const line of server.lines()) {
 *   assertEquals(line, "ready");
 *   break;
 * }
 * ```
 */
export function start(command: Command, options?: RunOptions): RunningCommand {
  return new CommandRunner().start(command, options);
}
