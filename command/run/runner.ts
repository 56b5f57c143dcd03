import { mergeEnv } from "../describe/_env.ts";
import { applyOptions, DEFAULTS, type RunRules } from "../describe/_rules.ts";
import { type Command, type CommandPipeline, stagesOf } from "../describe/command.ts";
import type { RunOptions } from "../describe/options.ts";
import { launch } from "../launch/_launch.ts";
import type { Failure } from "../report/_failure.ts";
import { Reporter } from "../report/_reporter.ts";
import type { CommandOutput } from "../report/output.ts";
import { awaiting, Execution, type Setup } from "./_execution.ts";
import { running, type RunningCommand } from "./running.ts";

/**
 * Runs commands with shared options. It holds no other state, so it can run many at once.
 *
 * @example Share a timeout and a limit on output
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

  /**
   * Checks `options` at once, and keeps a copy.
   *
   * @throws {TypeError | RangeError} If an option is unknown or has a bad value.
   */
  constructor(options?: RunOptions) {
    this.#settings = applyOptions(DEFAULTS, options);
  }

  /**
   * As {@linkcode run}, with `options` laid over the runner's.
   *
   * @throws {CommandError} As a rejection, of the kinds that {@linkcode run} has.
   * @throws {TypeError | RangeError} As a rejection, if an option is unknown or has a bad value.
   */
  async run(command: Command | CommandPipeline, options?: RunOptions): Promise<CommandOutput> {
    const setup = this.#prepare(command, options, false);
    return await awaiting(setup.settings, async () => {
      const launched = launch(setup.commands, setup.settings, false);
      if ("stages" in launched) return await new Execution(launched, setup).supervise();
      await launched.gone;
      throw startError(launched.failure, setup);
    });
  }

  /**
   * As {@linkcode start}, with `options` laid over the runner's.
   *
   * @throws {CommandError} If it cannot start, as {@linkcode start} does.
   * @throws {TypeError | RangeError} If an option is unknown or has a bad value.
   */
  start(command: Command | CommandPipeline, options?: RunOptions): RunningCommand {
    const setup = this.#prepare(command, options, true);
    const launched = launch(setup.commands, setup.settings, true);
    if ("stages" in launched) return running(new Execution(launched, setup));
    throw startError(launched.failure, setup);
  }

  #prepare(
    command: Command | CommandPipeline,
    options: RunOptions | undefined,
    live: boolean,
  ): Setup {
    const stages = stagesOf("the command", command);
    const settings = applyOptions(this.#settings, options);
    const { env } = settings;
    // As a part of each command, the runner's variables are masked like its own.
    const commands = env ? stages.map((one) => one.with({ env: mergeEnv(env, one.env) })) : stages;
    const reporter = new Reporter(commands, settings);
    return { commands, settings, reporter, live, startedAt: performance.now() };
  }
}

function startError(failure: Failure, { reporter }: Setup): Error {
  reporter.log("error", failure.problem, failure.stage);
  return reporter.toError(failure);
}

/**
 * Runs a command or a pipeline until it has exited and its output has ended.
 *
 * @example With input and a timeout
 * ```ts
 * import { cmd, run } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const output = await run(cmd`sort`.with({ stdin: { text: "b\na\n" } }), { timeout: "10s" });
 * assertEquals(output.stdoutText(), "a\nb\n");
 * ```
 *
 * @throws {CommandError} As a rejection: `SpawnFailed` if it cannot start, `UnexpectedExit` if it
 * ends with a code that is no success or by a signal, and `TimedOut` or `Aborted` if it is cut
 * short. The other kinds, such as `OpenInputFailed`, name the step of input, output or waiting that
 * failed.
 * @throws {TypeError | RangeError} As a rejection, if an option is unknown or has a bad value.
 */
export function run(
  command: Command | CommandPipeline,
  options?: RunOptions,
): Promise<CommandOutput> {
  return new CommandRunner().run(command, options);
}

/**
 * Starts a command or a pipeline, and returns while it runs.
 *
 * @example A server that ends with the block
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
 *
 * @throws {CommandError} If it cannot start: `SpawnFailed`, `OpenInputFailed` or
 * `OpenOutputFailed`, or `Aborted` if its signal is aborted already.
 * @throws {TypeError | RangeError} If an option is unknown or has a bad value.
 */
export function start(command: Command | CommandPipeline, options?: RunOptions): RunningCommand {
  return new CommandRunner().start(command, options);
}
