// Checked by the compiler, and never run: what a script may write, and what it may not.
import {
  $,
  cmd,
  type Command,
  CommandOutput,
  type CommandPipeline,
  CommandRunner,
  run,
  type Runner,
  type RunOptions,
  Secret,
  start,
} from "@keelson/kit/command";
import { t } from "@keelson/kit/value";

const pipeline: CommandPipeline = cmd`a`.pipe(cmd`b`).pipe(cmd`c`.pipe(cmd`d`));
const options: RunOptions = {
  stdout: { file: "out", append: true },
  stderr: "stdout",
  teeStderr: { file: new URL("file:///log") },
  keep: "tail",
  waitFor: "exit",
  successCodes: "any",
  localBin: true,
  cleanup: true,
  env: { PORT: 80, TOKEN: new Secret("a"), GONE: undefined },
};
const output = await new CommandRunner(options).run(pipeline);
output.text() satisfies string;
output.lines() satisfies string[];
[output.stdout, output.stderr] satisfies string[];
[output.stdoutBytes, output.stderrBytes] satisfies Uint8Array[];
// @ts-expect-error: json() takes no options
output.json(t.int, { extract: true });

await using child = start(cmd`a`.with({ stdin: "pipe" }).pipe(cmd`b`));
for await (const chunk of child.chunks("stderr")) await child.write(chunk);
await child.write(new Secret("a"));
await child.closeStdin();
child.signal("SIGUSR2");

// @ts-expect-error: a stage is a command, since no shell reads it
cmd`a`.pipe("b");
// @ts-expect-error: only stderr can be merged
run(pipeline, { stdout: "stdout" });
// @ts-expect-error: a file is { file }
run(pipeline, { stdout: "out.txt" });
// @ts-expect-error: a signal has its full name
child.signal("HUP");
// @ts-expect-error: kill() begins with a signal that ends a process
child.kill("SIGUSR2");

(await $`a ${1} ${["b", new Secret("c")]}`) satisfies CommandOutput;
(await $`a`.text()) satisfies string;
(await $(pipeline, options).lines()) satisfies string[];
(await $(cmd`a`.with({ successCodes: [0, 1] })).json(t.object({ id: t.int64 })))
  .id satisfies bigint;
const { $: shown } = new CommandRunner({ stdout: "inherit" });
shown satisfies typeof $;
cmd`a`.successCodes satisfies readonly number[] | "any" | undefined;

new CommandRunner({ stdio: "inherit", stdin: "null" }).run(pipeline, { stdin: { text: "a" } });
start(pipeline, { stdin: "pipe" });
// @ts-expect-error: data serves one run, so a runner takes none
new CommandRunner({ stdin: { text: "a" } });
// @ts-expect-error: each stream has an option of its own for that
run(pipeline, { stdio: "null" });

new CommandRunner() satisfies Runner;
({ run }) satisfies Runner;
({ run: () => Promise.resolve(CommandOutput.from({ stdout: "a", exitCode: 1 })) }) satisfies Runner;

// @ts-expect-error: a line is a template, since no shell reads a string
$("git status");
// @ts-expect-error: an output is no argument; its text() is
$`a ${output}`;
// @ts-expect-error: only a schema gives the data a type
const _id: number = await $`a`.json();
// @ts-expect-error: a stream is text or bytes
CommandOutput.from({ stdout: 1 });

(await $({ cwd: "web" })`a ${1}`.text()) satisfies string;
(await shown(options)({ stdin: { text: "a" } })(pipeline, options)) satisfies CommandOutput;
$({}) satisfies typeof $;
// @ts-expect-error: options alone run nothing
$({ cwd: "web" }).text();
// @ts-expect-error: no such option
$({ timeOut: 1 });

declare const maybe: string | undefined;
// The error must be on the line of the value. One that blames the whole call is on the first.
$`a ${1} ${
  // @ts-expect-error: it may be undefined
  maybe}`;
shown({ cwd: "web" })`a ${
  // @ts-expect-error: it may be undefined
  maybe}`;

// Wrappers of `$`.
const logged = (...call: Parameters<typeof $>): ReturnType<typeof $> => $(...call);
logged`a ${1}`.text();
logged(pipeline, options).text();
(<C extends Command | CommandPipeline>(command: C) => $(command, options).text())(pipeline);
$ satisfies (template: TemplateStringsArray, ...values: string[]) => Promise<CommandOutput>;
$ satisfies (command: Command, options?: RunOptions) => Promise<CommandOutput>;
