// Folders outside the checkout, and the programs that the checks run in them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { inRoot } from "../edition.mjs";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "keelson-package-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const DENO = inRoot("npm/deno/node_modules/.bin/deno");
export const tool = (name) => inRoot(`npm/checks/node_modules/.bin/${name}`);

/** Runs a program, which must end with `status`, and gives its `stdout` and `stderr`. */
export function run([program, ...args], { env, status = 0, ...options }) {
  const result = spawnSync(program, args, {
    env: { ...process.env, NO_COLOR: "1", ...env },
    encoding: "utf8",
    timeout: 600_000,
    ...options,
  });
  assert.ifError(result.error);
  const command = [program, ...args].join(" ");
  assert.equal(result.status, status, `${command}\n${result.stdout}${result.stderr}`);
  return result;
}

export function emptyFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

// Taken once, so that an edit during the run cannot make two checks disagree.
const snapshot = emptyFolder("snapshot");
const list = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
for (const path of run(list, { cwd: inRoot() }).stdout.split("\0")) {
  if (path !== "" && existsSync(inRoot(path))) cpSync(inRoot(path), join(snapshot, path));
}

/** What a fresh clone would hold if the working tree were committed as it is. */
export function copyOfCheckout(name) {
  const folder = emptyFolder(name);
  cpSync(snapshot, folder, { recursive: true });
  return folder;
}
