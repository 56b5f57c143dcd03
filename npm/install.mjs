// Installs the pinned packages of a folder when they are missing or stale, so that every command
// works alone in a fresh checkout.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { runOrExit } from "./run.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

// The optional packages are binaries for each platform. Only Deno's is known to be needed here.
const DENO_BINARY = `node_modules/@deno/${process.platform}-${process.arch}`;

function isCurrent(folder) {
  const { packages } = readJson(join(folder, "package-lock.json"));
  return Object.entries(packages).every(([path, { version, optional }]) => {
    if (path === "") return true;
    const manifest = join(folder, path, "package.json");
    if (existsSync(manifest)) return readJson(manifest).version === version;
    return optional && !path.startsWith(DENO_BINARY);
  });
}

export function install(folder, { scripts = false } = {}) {
  if (isCurrent(folder)) return;
  // npm hands its flags down to scripts, and those of `npm pack --dry-run` must not apply here.
  const flags = ["--include=dev", "--include=optional", "--no-dry-run", "--no-global", "--no-json"];
  runOrExit("npm", ["ci", ...flags, "--no-audit", "--no-fund", `--ignore-scripts=${!scripts}`], {
    cwd: folder,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
}
