// Runs the suite on Deno: `npm test [-- tests/config tests/json/exact_test.ts]`, and
// `npm run test:stress`. An argument such as `--filter=port` goes to `deno test`.
//
// Files run side by side, each in a process of its own. Under `deno test --parallel` they would
// share one environment, one working directory and one set of signal listeners.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import process from "node:process";
import { inRoot } from "./edition.mjs";
import { deno } from "./pinned_deno.mjs";
import { JOBS } from "./run.mjs";

/** Gigabytes of output, thousands of runs or generated cases, and inputs that fill a heap. */
const STRESS = [
  "tests/command/memory_test.ts",
  "tests/command/resources_test.ts",
  "tests/config/limits_test.ts",
  "tests/config/properties_test.ts",
  "tests/config/stacking_test.ts",
  "tests/config/verdicts_test.ts",
  "tests/config/watch_binding_test.ts",
  "tests/json/issues_test.ts",
  "tests/secrets/planted_test.ts",
].map((path) => inRoot(path));

function testsAt(path) {
  if (!statSync(path).isDirectory()) return [resolve(path)];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith("_test.ts"));
  if (names.length === 0) throw new Error(`Cannot run "${path}": it holds no *_test.ts file`);
  return names.sort().map((name) => resolve(join(path, name)));
}

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith("-") && arg !== "--stress");
const paths = args.filter((arg) => !arg.startsWith("-"));

function chosenFiles() {
  if (paths.length > 0) return paths.flatMap(testsAt);
  if (args.includes("--stress")) return STRESS;
  // The manual's test takes longest, so it starts first.
  const all = new Set([...testsAt(inRoot("tests/manual")), ...testsAt(inRoot("tests"))]);
  return [...all].filter((file) => !STRESS.includes(file));
}

/** Prints a line for a file that passes, and all that Deno said for one that fails. */
async function passes(file) {
  const child = spawn(...deno("test", "--allow-all", "--no-check", ...flags, file), {
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => output += text);
  }
  const [status] = await once(child, "close");
  const summary = /^.*\| \d+ passed.*/m.exec(output)?.[0];
  const hasPassed = status === 0 && summary !== undefined;
  console.log(`${relative(inRoot(), file)}: ${hasPassed ? summary : `\n${output}`}`);
  return hasPassed;
}

const files = chosenFiles();
const waiting = [...files];
const failed = [];
await Promise.all(Array.from({ length: JOBS }, async () => {
  while (waiting.length > 0) {
    const file = waiting.shift();
    if (!await passes(file)) failed.push(file);
  }
}));

console.log();
for (const file of failed) console.log(`FAILED ${relative(inRoot(), file)}`);
console.log(`files: ${files.length - failed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length > 0 ? 1 : 0;
