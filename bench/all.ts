// Runs the benchmarks named as arguments, or all of them, each in a process of its own.
import { scriptArgv } from "../tests/support/runtime.ts";

const ALL = [
  "cold",
  "sizes",
  "env",
  "config",
  "growth",
  "scaling",
  "json",
  "command",
  "run",
  "redact",
  "secrets",
  "fleet",
];

console.log(
  `Deno ${Deno.version.deno}, ${Deno.build.target}, ${navigator.hardwareConcurrency} cores`,
);
for (const name of Deno.args.length > 0 ? Deno.args : ALL) {
  if (!ALL.includes(name)) {
    throw new Error(
      `Cannot run "${name}": the benchmarks are ${ALL.join(", ")}`,
    );
  }
  const [deno, run, ...rest] = scriptArgv(
    new URL(`./${name}.ts`, import.meta.url),
  );
  const { code } = await new Deno.Command(deno, {
    args: [run, "--v8-flags=--expose-gc", ...rest],
  })
    .spawn().status;
  if (code !== 0) Deno.exit(code);
}
