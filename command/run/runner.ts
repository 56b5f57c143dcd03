import type { JsonValue, StandardSchema } from "../../json/mod.ts";
import { refuseArgument } from "../describe/_check.ts";
import { mergeEnv } from "../describe/_env.ts";
import { applyOptions, DEFAULTS, type RunRules } from "../describe/_rules.ts";
import {
  type Command,
  type CommandArgument,
  type CommandPipeline,
  stagesOf,
  withDefaultInput,
} from "../describe/command.ts";
import type { RunOptions } from "../describe/options.ts";
import { shutdown } from "../end/_hold.ts";
import { Reporter } from "../report/_reporter.ts";
import type { CommandOutput } from "../report/output.ts";
import type { Child } from "../runtime/_interface.ts";
import { Feed } from "../stream/_feed.ts";
import { Writer } from "../stream/_writer.ts";
import { begin } from "./_begin.ts";
import type { Setup } from "./_execution.ts";
import { answer, tagFor } from "./_short_form.ts";
import { running, type RunningCommand } from "./running.ts";

/**
 * What runs commands. Code that takes one can be given a {@linkcode CommandRunner}, or in a test a
 * fake.
 *
 * @example A fake that starts nothing
 * ```ts
 * import { cmd, CommandOutput, type Runner } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const branch = async (runner: Runner) => (await runner.run(cmd`git branch --show-current`)).text();
 *
 * const fake: Runner = { run: () => Promise.resolve(CommandOutput.from({ stdout: "main\n" })) };
 * assertEquals(await branch(fake), "main");
 * ```
 */
export interface Runner {
  /** Runs a command or a pipeline, as {@linkcode run} does. */
  run(command: Command | CommandPipeline, options?: RunOptions): Promise<CommandOutput>;
}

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
 * assertEquals([output.stdout, output.stdoutTruncated], ["hello", true]);
 * ```
 */
export class CommandRunner implements Runner {
  readonly #settings: RunRules;

  /** As {@linkcode $}, with the runner's options. It may be taken off: `const { $ } = runner`. */
  readonly $: typeof $;

  /**
   * Checks `options` at once, and keeps a copy. Its `stdin` is `"inherit"` or `"null"`: data is for
   * one command or one call.
   *
   * @throws {TypeError | RangeError} If an option is unknown or has a bad value.
   */
  constructor(
    // The compiler checks a literal's `stdin` against the first form. A `RunOptions` fits the second.
    options?:
      | RunOptions & { readonly stdin?: "inherit" | "null" | undefined }
      | Omit<RunOptions, "stdin">,
  ) {
    this.#settings = applyOptions(DEFAULTS, options);
    // It goes through `run`, which a subclass may replace.
    this.$ = tagFor(this.#settings, (command, options) => this.run(command, options)) as typeof $;
    const { stdin = "null" } = this.#settings;
    if (stdin === "inherit" || stdin === "null") return;
    const hint = "; give any other input to a command or a call";
    refuseArgument('"stdin" for a runner', '"inherit" or "null"', stdin, hint);
  }

  /**
   * As {@linkcode run}, with `options` laid over the runner's.
   *
   * @throws {CommandError} As a rejection, of the kinds that {@linkcode run} has.
   * @throws {TypeError | RangeError} As a rejection, if an option is unknown or has a bad value.
   */
  run(command: Command | CommandPipeline, options?: RunOptions): Promise<CommandOutput> {
    return runWith(this.#settings, command, options);
  }

  /**
   * As {@linkcode start}, with `options` laid over the runner's.
   *
   * @throws {CommandError} If it cannot start, as {@linkcode start} does.
   * @throws {TypeError | RangeError} If an option is unknown or has a bad value.
   */
  start(command: Command | CommandPipeline, options?: RunOptions): RunningCommand {
    return startWith(this.#settings, command, options);
  }
}

// These functions use no `CommandRunner`, so that a bundle holds only the ones that it calls.

/** Runs a command or a pipeline at once, and gives what a line does. */
export function $(command: Command | CommandPipeline): ReturnType<typeof $>;
/**
 * Gives a `$` with `options` added. It takes more options in the same way.
 *
 * @example One line in another folder
 * ```ts
 * import { $ } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await $({ cwd: "/" })`pwd`.text(), "/");
 * ```
 *
 * @throws {TypeError | RangeError} At once, if an option is unknown or has a bad value.
 */
export function $(options: RunOptions): typeof $;
/**
 * Runs a command at once. As a template tag it reads the line as {@linkcode cmd} does. As a
 * function it takes what {@linkcode run} does.
 *
 * The promise of the output has three shortcuts. One that is called at once captures stdout, even
 * where the options send it elsewhere.
 *
 * @example A line, and a pipeline with options
 * ```ts
 * import { $, cmd } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const file = "my notes.md";
 * assertEquals(await $`basename ${file} .md`.text(), "my notes");
 * assertEquals(await $(cmd`seq 9`.pipe(cmd`tail -n 2`), { timeout: "10s" }).lines(), ["8", "9"]);
 * ```
 *
 * @throws {TypeError} At once, if the template cannot be used.
 * @throws {CommandError | TypeError | RangeError} As a rejection, as {@linkcode run} does.
 */
export function $<Raw, Pipe = never>(
  // Only a template has `raw`, and only a command has `pipe`. So a line is checked against its own
  // form alone, and the compiler points to the value that is wrong. Any other call, such as a
  // wrapper's `$(...call)`, is checked against both.
  ...call: [Raw, Pipe] extends [readonly string[], never] ? [
      template: TemplateStringsArray & { raw: Raw },
      ...values: (CommandArgument | readonly CommandArgument[])[],
    ]
    :
      | [
        template: TemplateStringsArray,
        ...values: (CommandArgument | readonly CommandArgument[])[],
      ]
      | [command: (Command | CommandPipeline) & { pipe: Pipe }, options?: RunOptions | undefined]
): Promise<CommandOutput> & {
  /** Stdout as text, less one final line ending. */
  text(): Promise<string>;
  /** The lines of stdout, without their endings. */
  lines(): Promise<string[]>;
  /** Stdout as JSON, typed by `schema` if there is one. */
  json<T = JsonValue>(schema?: StandardSchema<T>): Promise<NoInfer<T>>;
};
export function $(...call: unknown[]): unknown {
  return answer(call, DEFAULTS, run);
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
 * assertEquals(output.stdout, "a\nb\n");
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
  return runWith(DEFAULTS, command, options);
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
  return startWith(DEFAULTS, command, options);
}

async function runWith(
  base: RunRules,
  command: Command | CommandPipeline,
  options: RunOptions | undefined,
): Promise<CommandOutput> {
  const setup = prepare(base, command, options);
  if (shutdown()) await shutdown();
  const begun = begin(setup);
  if ("outcome" in begun) return await begun.outcome;
  await begun.gone;
  throw begun.error;
}

/** As `start`, but `takePipes` gets the child, to read and close its output as a shell's pipe would. */
export function startUnread(
  command: Command,
  options: RunOptions,
  takePipes: (child: Child) => void,
): RunningCommand {
  return startWith(DEFAULTS, command, options, takePipes);
}

function startWith(
  base: RunRules,
  command: Command | CommandPipeline,
  options: RunOptions | undefined,
  takePipes?: (child: Child) => void,
): RunningCommand {
  const begun = begin({ ...prepare(base, command, options), live: { Feed, Writer, takePipes } });
  if ("outcome" in begun) return running(begun);
  throw begun.error;
}

function prepare(
  base: RunRules,
  command: Command | CommandPipeline,
  options: RunOptions | undefined,
): Setup {
  const stages = stagesOf("the command", command);
  const settings = applyOptions(base, options);
  const { env, stdin } = settings;
  // As a part of a command, the run's variables and input are masked like its own.
  const commands = stages.map((one) => env ? one.with({ env: mergeEnv(env, one.env) }) : one);
  if (stdin) commands[0] = withDefaultInput(commands[0]!, stdin);
  const reporter = new Reporter(commands, settings);
  return { commands, settings, reporter, startedAt: performance.now() };
}
