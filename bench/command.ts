// What running a program costs, beside raw `Deno.Command`, execa and tinyexec.
import { fileURLToPath } from "node:url";
import { cmd, Command, run } from "@keelson/kit/command";
import { t } from "@keelson/kit/value";
import { execa } from "execa";
import { x } from "tinyexec";
import { measure, report } from "./measure.ts";

// Contenders take turns spawn by spawn, so that a busy moment hits every contender alike.
const SPAWNS = { rounds: 300 };
const TIMEOUT = 60_000;

report(
  "300 short spawns, time for one",
  await measure({
    "Deno.Command output()": () => new Deno.Command("true").output(),
    keelson: () => run(new Command("true")),
    tinyexec: async () => await x("true"),
    execa: async () => await execa("true"),
  }, SPAWNS),
);

const DETACHED = {
  detached: true,
  stdin: "null",
  stdout: "piped",
  stderr: "piped",
} as const;
report(
  "300 short spawns with a timeout, time for one",
  await measure({
    "Deno.Command detached": () => new Deno.Command("true", DETACHED).spawn().output(),
    "keelson (ends the tree)": () => run(new Command("true"), { timeout: TIMEOUT }),
    "keelson (child only)": () => run(new Command("true"), { timeout: TIMEOUT, killTree: false }),
    "tinyexec (child only)": async () => await x("true", [], { timeout: TIMEOUT }),
    "execa (child only)": async () => await execa("true", { timeout: TIMEOUT }),
  }, SPAWNS),
);

// A process has one peak, so each capture gets a process of its own.
const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const flags = [`--import-map=${path("../npm/import_map.json")}`, "--node-modules-dir=manual"];
const script = path("./command_capture.ts");
const captures: Record<string, { ms: number; peak: number }[]> = {};
for (let round = 0; round < 5; round++) {
  for (
    const name of ["Deno.Command output()", "keelson", "tinyexec", "execa"]
  ) {
    const output = await run(cmd`${Deno.execPath()} run -A ${flags} ${script} ${name}`);
    (captures[name] ??= []).push(output.json(t.object({ ms: t.float64, peak: t.float64 })));
  }
}

function medians(field: "ms" | "peak"): [string, number][] {
  return Object.entries(captures).map(([name, samples]) => [
    name,
    samples.map((sample) => sample[field]).sort((a, b) => a - b)[samples.length >> 1]!,
  ]);
}

report("Capturing 256 MiB", Object.fromEntries(medians("ms")));
console.log(
  "\nPeak memory above the idle process, as a multiple of those 256 MiB",
);
for (const [name, peak] of medians("peak")) {
  console.log(`  ${name.padEnd(34)}${peak.toFixed(2).padStart(8)}x`);
}
