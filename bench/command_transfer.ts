// One transfer for command.ts: the arguments name the task and the contender. Needs Linux for the peak.
import { cmd, Command, run } from "@keelson/kit/command";
import $ from "dax";
import { execa } from "execa";
import { x } from "tinyexec";

const MIB = 1024 * 1024;

/** Has `head` write zeros, and gives the number of bytes that arrived. */
type Contender = (args: string[]) => Promise<number>;

const TASKS: Record<string, { size: number; contenders: Record<string, Contender> }> = {
  capture: {
    size: 256 * MIB,
    contenders: {
      "Deno.Command output()": async (args) =>
        (await new Deno.Command("head", { args }).output()).stdout.length,
      keelson: async (args) => (await run(new Command("head", { args }))).stdoutBytes.length,
      tinyexec: async (args) => (await x("head", args)).stdout.length,
      execa: async (args) =>
        (await execa("head", args, { encoding: "buffer", maxBuffer: Infinity })).stdout.length,
    },
  },
  pipeline: {
    size: 1024 * MIB,
    contenders: {
      keelson: async (args) =>
        Number((await run(cmd`head ${args}`.pipe(cmd`cat`).pipe(cmd`wc -c`))).text()),
      // By default execa would also keep all that each stage writes.
      execa: async (args) =>
        Number(
          (await execa("head", args, { buffer: false }).pipe("cat", { buffer: false }).pipe("wc", [
            "-c",
          ])).stdout,
        ),
      // By its bare name, `cat` is a function of dax and no process.
      dax: async (args) => Number(await $`head ${args}`.pipe($`/bin/cat`).pipe($`wc -c`).text()),
      sh: async (args) =>
        Number((await run(Command.shell('head "$@" | cat | wc -c', { args }))).text()),
    },
  },
};

const { size, contenders } = TASKS[Deno.args[0]!]!;

async function transfer(size: number): Promise<void> {
  const count = await contenders[Deno.args[1]!]!(["-c", String(size), "/dev/zero"]);
  if (count !== size) throw new Error(`${count} bytes of ${size} arrived`);
}

function memory(field: "VmRSS" | "VmHWM"): number {
  const status = Deno.readTextFileSync("/proc/self/status");
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]) * 1024;
}

await transfer(1);
const idle = memory("VmRSS");
const start = performance.now();
await transfer(size);
const ms = performance.now() - start;
console.log(JSON.stringify({ ms, peak: memory("VmHWM") - idle }));
