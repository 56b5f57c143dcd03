// What `$` adds to `cmd` and `run`.
import { isPlainObject } from "../../internal/objects.ts";
import type { StandardSchema } from "../../json/mod.ts";
import { isTemplate, readTemplate } from "../describe/_read_template.ts";
import type { RunRules } from "../describe/_rules.ts";
import { findControl, findExpansion } from "../describe/_shell_syntax.ts";
import { fail } from "../describe/_words.ts";
import type { Command, CommandPipeline } from "../describe/command.ts";
import type { RunOptions } from "../describe/options.ts";
import type { CommandOutput } from "../report/output.ts";

/** The command and the options of a call of `$`. Throws a `TypeError`. */
export function readCall(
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

/** Calls `run` with `options`, which lie over `settings`, and gives its promise the shortcuts. */
export function runWithShortcuts(
  run: (options: RunOptions | undefined) => Promise<CommandOutput>,
  settings: RunRules,
  options: RunOptions | undefined,
) {
  const stdout = options?.stdout ?? settings.stdout;
  let isRead = false;

  async function runOnceKnown(): Promise<CommandOutput> {
    await undefined; // A shortcut that is called at once comes before this goes on.
    if (!isRead) return await run(options);
    if (typeof stdout !== "object") return await run({ ...options, stdout: "capture" });
    // The file must still get its bytes, and there is only one tee to give them.
    const hasTee = (options?.teeStdout ?? settings.teeStdout) !== undefined;
    return await run(hasTee ? options : { ...options, stdout: "capture", teeStdout: stdout });
  }

  const output = stdout === "capture" ? run(options) : runOnceKnown();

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
