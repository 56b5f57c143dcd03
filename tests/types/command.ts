// Checked by the compiler, and never run: what a script may write, and what it may not.
import {
  cmd,
  type CommandPipeline,
  CommandRunner,
  run,
  type RunOptions,
  Secret,
  start,
} from "@keelson/kit/command";

const pipeline: CommandPipeline = cmd`a`.pipe(cmd`b`).pipe(cmd`c`.pipe(cmd`d`));
const options: RunOptions = {
  stdout: { file: "out", append: true },
  stderr: "stdout",
  teeStderr: { file: new URL("file:///log") },
  keep: "tail",
  waitFor: "exit",
  successCodes: "any",
  localBin: true,
  env: { PORT: 80, TOKEN: new Secret("a"), GONE: undefined },
};
const output = await new CommandRunner(options).run(pipeline);
output.text() satisfies string;
output.lines() satisfies string[];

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
