// What running programs costs, beside raw `Deno.Command`, execa, tinyexec and dax.
import { fileURLToPath } from "node:url";
import { $, cmd, Command, run } from "@keelson/kit/command";
import { t } from "@keelson/kit/value";
import { execa } from "execa";
import { x } from "tinyexec";
import { endTrees } from "./command_trees.ts";
import { measure, report } from "./measure.ts";

// Contenders take turns spawn by spawn, so that a busy moment hits every contender alike.
const SPAWNS = { rounds: 300 };
const TIMEOUT = 60_000;

report(
  "300 short spawns, time for one",
  await measure({
    "Deno.Command output()": () => new Deno.Command("true").output(),
    keelson: () => run(new Command("true")),
    "keelson, as $`true`": () => $`true`,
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
    "keelson (cleanup)": () => run(new Command("true"), { cleanup: true }),
    "tinyexec (child only)": async () => await x("true", [], { timeout: TIMEOUT }),
    "execa (child only)": async () => await execa("true", { timeout: TIMEOUT }),
  }, SPAWNS),
);

await endTrees();

// A process has one peak, so each transfer gets a process of its own.
const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const flags = [`--import-map=${path("../npm/import_map.json")}`, "--node-modules-dir=manual"];
const SAMPLE = t.object({ ms: t.float64, peak: t.float64 });

async function transfers(task: string, title: string, names: string[]): Promise<void> {
  const samples = names.map((): { ms: number; peak: number }[] => []);
  for (let round = 0; round < 3; round++) {
    for (const [index, name] of names.entries()) {
      const script = cmd`${Deno.execPath()} run -A ${flags} ${
        path("./command_transfer.ts")
      } ${task} ${name}`;
      samples[index]!.push((await run(script)).json(SAMPLE));
    }
  }
  const medians = (field: "ms" | "peak") =>
    names.map((name, index): [string, number] => {
      const sorted = samples[index]!.map((sample) => sample[field]).sort((a, b) => a - b);
      return [name, sorted[sorted.length >> 1]!];
    });
  report(title, Object.fromEntries(medians("ms")));
  console.log("  Peak memory above the idle process");
  for (const [name, peak] of medians("peak")) {
    console.log(`  ${name.padEnd(34)}${(peak / 2 ** 20).toFixed(0).padStart(9)} MiB`);
  }
}

await transfers("capture", "Capturing 256 MiB", [
  "Deno.Command output()",
  "keelson",
  "tinyexec",
  "execa",
]);
await transfers("pipeline", "1 GiB through three stages", ["keelson", "execa", "dax", "sh"]);
