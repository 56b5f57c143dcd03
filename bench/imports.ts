// The time of one import in a new process: the built npm package on Node, and the source on Deno.
import { fileURLToPath } from "node:url";
import { scriptArgv } from "../tests/support/runtime.ts";
import { report } from "./measure.ts";

const ROUNDS = 21;
const script = new URL("./import_one.mjs", import.meta.url);
const local = (path: string): string => new URL(`../${path}`, import.meta.url).href;

function timeOf([program, ...args]: string[]): number {
  const { success, stdout } = new Deno.Command(program!, { args, stderr: "inherit" }).outputSync();
  if (!success) throw new Error(`Cannot import ${args.at(-1)}`);
  return Number(new TextDecoder().decode(stdout));
}

const runtimes = {
  "Node, the npm package": (
    name: string,
    module?: string,
  ) => ["node", fileURLToPath(script), module ? local(`dist/${module}/mod.js`) : name],
  "Deno, the source": (name: string) => scriptArgv(script, { args: [name] as never[] }),
};

for (const [runtime, argvOf] of Object.entries(runtimes)) {
  for (const [module, peer] of [["config", "c12"], ["command", "execa"]] as const) {
    const own = `@keelson/kit/${module}`;
    const rounds = Array.from(
      { length: ROUNDS },
      () => [timeOf(argvOf(peer)), timeOf(argvOf(own, module))],
    );
    const median = (column: number): number =>
      rounds.map((row) => row[column]!).sort((a, b) => a - b)[ROUNDS >> 1]!;
    report(`Importing ${module}: ${runtime}`, { [peer]: median(0), [own]: median(1) });
  }
}
