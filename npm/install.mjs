// Installs the pinned packages of a folder when they are missing or stale, so that every command
// works alone in a fresh checkout.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { runOrExit } from "./run.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isCurrent(folder) {
  const { packages } = readJson(join(folder, "package-lock.json"));
  return Object.entries(packages).every(([path, { version, optional }]) => {
    if (path === "") return true;
    const manifest = join(folder, path, "package.json");
    // The optional packages are binaries, most of them for other platforms.
    return existsSync(manifest) ? readJson(manifest).version === version : optional;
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
