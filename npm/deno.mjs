// Runs the Deno of the `deno` npm package on the npm edition: `node npm/deno.mjs test tests/json`.
// It installs the pinned tools first if they are missing, so a fresh checkout needs one command.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const deno = path("../node_modules/deno/bin.cjs");

if (!existsSync(deno)) {
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--ignore-scripts"], {
    cwd: path(".."),
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}

const [command, ...rest] = process.argv.slice(2);
const edition = ["run", "test", "check", "doc"].includes(command)
  ? [`--import-map=${path("import_map.json")}`]
  : [];
if (edition.length > 0 && command !== "doc") edition.push("--node-modules-dir=manual");
// This rule would fetch from JSR; the dry run of `deno publish` checks the same thing.
if (command === "lint") edition.push("--rules-exclude=no-slow-types");
const { status } = spawnSync(process.execPath, [deno, command, ...edition, ...rest], {
  stdio: "inherit",
});
process.exit(status ?? 1);
