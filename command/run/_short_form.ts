// What `$` adds to `cmd` and `run`.
import { isPlainObject } from "../../internal/objects.ts";
import { refuseMembers } from "../describe/_check.ts";
import { applyOptions, joinOptions, type RunRules } from "../describe/_rules.ts";
import { fail } from "../describe/_words.ts";
import type { Command, CommandArgument, CommandPipeline } from "../describe/command.ts";
import type { CommandDestination, RunOptions } from "../describe/options.ts";
import { cmd, isTemplate } from "../describe/template.ts";
import type { CommandOutput } from "../report/output.ts";

type Run = (command: Command | CommandPipeline, options?: RunOptions) => Promise<CommandOutput>;

/** A `$` over `run`, whose own options are `settings`. */
export function tagFor(settings: RunRules, run: Run): (...call: unknown[]) => unknown {
  return (...call) => answer(call, settings, run);
}

/** Answers a call of a `$` over `run`. Throws a `TypeError` or a `RangeError`. */
export function answer([first, ...rest]: unknown[], settings: RunRules, run: Run): unknown {
  if (typeof first === "string") fail("$ is a template tag, as in $`git status`");
  if (isTemplate(first)) {
    return runAtOnce(cmd(first, ...rest as CommandArgument[]), undefined, settings, run);
  }
  if (!isPlainObject(first)) {
    return runAtOnce(first as Command, rest[0] as RunOptions | undefined, settings, run);
  }
  if (rest.length > 0) fail("options stand alone, as in $(options)`make` or $(options)(command)");
  const added = joinOptions(first);
  return tagFor(
    applyOptions(settings, added),
    async (command, options) => await run(command, joinOptions(added, options)),
  );
}

function runAtOnce(
  command: Command | CommandPipeline,
  options: RunOptions | undefined,
  settings: RunRules,
  run: Run,
) {
  let isRead = false;

  // A shortcut that is called at once comes before the microtask.
  const output = stdoutOf(options, settings) === "capture"
    ? run(command, options)
    : Promise.resolve().then(() => run(command, isRead ? capturing(options, settings) : options));

  const shortcut = (name: "text" | "lines" | "json") => (...args: []) => {
    isRead = true;
    return output.then((output) => output[name](...args));
  };
  // Reading `pipe` throws, so the line in its parentheses does not start with no input.
  refuseMembers(output, ["pipe"], "$ runs its line at once, so write $(cmd`a`.pipe(cmd`b`))");
  refuseMembers(output, ["exitCode", "nothrow", "noThrow"], 'await $({ successCodes: "any" })`…`');
  return Object.assign(output, {
    text: shortcut("text"),
    lines: shortcut("lines"),
    json: shortcut("json"),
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
