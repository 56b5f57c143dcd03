// What `$` adds to `cmd` and `run`.
import { isPlainObject } from "../../internal/objects.ts";
import type { StandardSchema } from "../../json/mod.ts";
import { isTemplate, readTemplate } from "../describe/_read_template.ts";
import type { RunRules } from "../describe/_rules.ts";
import { findControl, findExpansion } from "../describe/_shell_syntax.ts";
import { fail } from "../describe/_words.ts";
import type { Command, CommandPipeline } from "../describe/command.ts";
import type { CommandDestination, RunOptions } from "../describe/options.ts";
import type { CommandOutput } from "../report/output.ts";

/** The command and the options of a call of `$`. Throws a `TypeError`. */
function readCall(
  [first, ...rest]: readonly unknown[],
): [Command | CommandPipeline, RunOptions | undefined] {
  if (typeof first === "string") fail("$ is a template tag, as in $`git status`");
  if (isPlainObject(first)) {
    fail("options follow the command, as in $(cmd`make`, options), or go to new CommandRunner()");
  }
  if (!isTemplate(first)) return [first as Command, rest[0] as RunOptions | undefined];
  const { command, outlines } = readTemplate(first, rest);
  const lines = outlines();
  const problem = findControl(lines) ?? findExpansion(lines);
  if (problem) fail(`the template ${problem}`);
  return [command, undefined];
}

/** Answers a call of `$` with the promise of `run`, whose own options are `settings`. */
export function runAtOnce(
  call: readonly unknown[],
  settings: RunRules,
  run: (command: Command | CommandPipeline, options?: RunOptions) => Promise<CommandOutput>,
) {
  const [command, options] = readCall(call);
  const stdout = stdoutOf(options, settings);
  let isRead = false;

  // A shortcut that is called at once comes before the microtask.
  const output = stdout === "capture"
    ? run(command, options)
    : Promise.resolve().then(() => run(command, isRead ? capturing(options, settings) : options));

  function read<T>(take: (output: CommandOutput) => T): Promise<T> {
    isRead = true;
    return output.then(take);
  }

  return Object.assign(output, {
    text: () => read((output) => output.text()),
    lines: () => read((output) => output.lines()),
    json: <T>(schema?: StandardSchema<T>) => read((output) => output.json(schema)),
  });
}

function stdoutOf(options: RunOptions | undefined, settings: RunRules): CommandDestination {
  return options?.stdout ?? options?.stdio ?? settings.stdout;
}

function capturing(options: RunOptions | undefined, settings: RunRules): RunOptions | undefined {
  const stdout = stdoutOf(options, settings);
  if (typeof stdout !== "object") return { ...options, stdout: "capture" };
  // The file must still get its bytes, and there is only one tee to give them.
  const hasTee = (options?.teeStdout ?? settings.teeStdout) !== undefined;
  return hasTee ? options : { ...options, stdout: "capture", teeStdout: stdout };
}
