// What `$` adds to `cmd` and `run`.
import { isPlainObject } from "../../internal/objects.ts";
import type { StandardSchema } from "../../json/mod.ts";
import { isTemplate, readTemplate } from "../describe/_read_template.ts";
import { applyOptions, joinOptions, type RunRules } from "../describe/_rules.ts";
import { findControl, findDoubt, findExpansion } from "../describe/_shell_syntax.ts";
import { type Callee, placeOfCall, warn } from "../describe/_warning.ts";
import { fail, outline } from "../describe/_words.ts";
import type { Command, CommandPipeline } from "../describe/command.ts";
import type { CommandDestination, RunOptions } from "../describe/options.ts";
import type { CommandOutput } from "../report/output.ts";

type Run = (command: Command | CommandPipeline, options?: RunOptions) => Promise<CommandOutput>;

/** The language makes one template object for each place in the source. */
const checked = new WeakSet<TemplateStringsArray>();

/** A `$` over `run`, whose own options are `settings`. */
export function tagFor(settings: RunRules, run: Run): (...call: unknown[]) => unknown {
  return function $(...call) {
    return answer(call, settings, run, $);
  };
}

/** Answers a call of `tag`, which is a `$` over `run`. Throws a `TypeError` or a `RangeError`. */
export function answer(
  [first, ...rest]: readonly unknown[],
  settings: RunRules,
  run: Run,
  tag: Callee,
): unknown {
  if (typeof first === "string") fail("$ is a template tag, as in $`git status`");
  if (isTemplate(first)) return runAtOnce(readLine(first, rest, tag), undefined, settings, run);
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

function readLine(template: TemplateStringsArray, values: unknown[], tag: Callee): Command {
  const { command, lines } = readTemplate(template, values);
  if (checked.has(template)) return command;
  const outlines = lines.map((words) => words.map((word) => outline(word)));
  const problem = findControl(outlines) ?? findExpansion(outlines);
  if (problem) fail(`the template ${problem}`);
  checked.add(template);
  const doubt = findDoubt(outlines.flat(), lines.flat().map((word) => outline(word, '"')));
  if (doubt) warn(`$\`…\`${placeOfCall(tag)} ${doubt}`);
  return command;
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
