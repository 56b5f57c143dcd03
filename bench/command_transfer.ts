// One capture for command.ts, by the contender that the argument names. Needs Linux for the peak.
import { Command, run } from "@keelson/kit/command";
import { execa } from "execa";
import { x } from "tinyexec";

const SIZE = 256 * 1024 * 1024;

const contenders: Record<
  string,
  (args: string[]) => PromiseLike<{ stdout: ArrayLike<unknown> }>
> = {
  "Deno.Command output()": (args) => new Deno.Command("head", { args }).output(),
  keelson: (args) => run(new Command("head", { args })),
  tinyexec: (args) => x("head", args),
  execa: (args) => execa("head", args, { encoding: "buffer", maxBuffer: Infinity }),
};

async function capture(size: number): Promise<void> {
  const { stdout } = await contenders[Deno.args[0]!]!([
    "-c",
    String(size),
    "/dev/zero",
  ]);
  if (stdout.length !== size) {
    throw new Error(`Captured ${stdout.length} bytes of ${size}`);
  }
}

function memory(field: "VmRSS" | "VmHWM"): number {
  const status = Deno.readTextFileSync("/proc/self/status");
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]) * 1024;
}

await capture(1);
const idle = memory("VmRSS");
const start = performance.now();
await capture(SIZE);
const ms = performance.now() - start;
console.log(JSON.stringify({ ms, peak: (memory("VmHWM") - idle) / SIZE }));
