// How time and memory grow from 1,000 to 100,000 keys, and how soon excessive input is refused.
// Run with --v8-flags=--expose-gc.
import { Config, envSource, type Format, t, textSource } from "@keelson/kit/config";
import { runScript } from "../tests/support/runtime.ts";
import { measure } from "./measure.ts";
import { settingsOf, WRITERS } from "./settings.ts";

function heapAfterGc(): number {
  (globalThis as unknown as { gc(): void }).gc();
  return Deno.memoryUsage().heapUsed;
}

/** The bytes that the result of `make` keeps alive. */
function bytesOf(make: () => unknown, copies: number): number {
  const before = heapAfterGc();
  const kept = Array.from({ length: copies }, make);
  return (heapAfterGc() - before) / kept.length;
}

const shapes = {
  ...Object.fromEntries(
    Object.entries(WRITERS).map(([format, write]) => [format, (keys: number) => {
      const { data, schema } = settingsOf(keys);
      return { source: textSource(write(data), { format: format as Format }), schema };
    }]),
  ),
  "toml, one table"(keys: number) {
    const text = Array.from({ length: keys }, (_, index) => `key${index} = ${index}`).join("\n");
    return { source: textSource(text, { format: "toml" }), schema: t.record(t.int) };
  },
  "env, references"(keys: number) {
    const lines = Array.from({ length: keys }, (_, index) => `APP_KEY${index}=\${APP_B}`);
    const source = textSource(["APP_B=1", ...lines].join("\n"), { format: "env", prefix: "APP_" });
    return { source, schema: t.record(t.int) };
  },
  "variables"(keys: number) {
    const { data, schema } = settingsOf(keys);
    const pairs = WRITERS.env(data).trim().split("\n").map((line) => line.split("="));
    const env = Object.fromEntries(
      pairs.map(([key, value]) => [`APP_${key!.replace(".", "_").toUpperCase()}`, value]),
    );
    return { source: envSource({ prefix: "APP_", env }), schema };
  },
};

console.log("\nFor each key, at 1,000 / 10,000 / 100,000 keys: µs and bytes kept");
for (const [name, shape] of Object.entries(shapes)) {
  const rows: Record<string, [string[], string[]]> = {};
  for (const keys of [1000, 10_000, 100_000]) {
    const { source, schema } = shape(keys);
    const config = Config.from(source);
    const steps = {
      load: () => Config.from(source),
      bind: () => config.bind(schema),
      explainAll: () => config.explainAll(),
    };
    const times = await measure(steps, { rounds: keys < 100_000 ? 9 : 3 });
    for (const [step, run] of Object.entries(steps)) {
      const [time, memory] = rows[step] ??= [[], []];
      time.push((1000 * times[step]! / keys).toFixed(2));
      memory.push((bytesOf(run, keys < 100_000 ? 20_000 / keys : 1) / keys).toFixed(0));
    }
  }
  for (const [step, [time, memory]] of Object.entries(rows)) {
    console.log(
      `  ${`${name}: ${step}`.padEnd(30)}${time.join(" / ").padEnd(26)}${memory.join(" / ")}`,
    );
  }
}

const script = new URL("../tests/config/fixtures/excessive.ts", import.meta.url);
const { results } = JSON.parse(runScript(script, { heapMiB: 512 }).stdout);
console.log("\nRefusals in a heap of 512 MiB");
for (const [name, { ms }] of Object.entries<{ ms: number }>(results)) {
  console.log(`  ${name.padEnd(34)}${ms} ms`);
}
