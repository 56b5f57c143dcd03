// The Deno of the `deno` npm package, set up for the npm edition. It installs the pinned tools first
// if they are missing, so a fresh checkout needs one command.
import { existsSync } from "node:fs";
import process from "node:process";
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";
import { runOrExit } from "./run.mjs";

const IMPORT_MAP = `--import-map=${inRoot("npm/import_map.json")}`;
const EDITION = [IMPORT_MAP, "--node-modules-dir=manual"];
const FLAGS = {
  run: EDITION,
  test: EDITION,
  check: EDITION,
  bench: EDITION,
  // `doc` ignores --node-modules-dir, and would download every package again. No public type is
  // from a package, so it does without them, and warns about the three parsers.
  doc: [IMPORT_MAP, "--no-npm"],
  // This rule would fetch from JSR; the dry run of `deno publish` checks the same thing.
  lint: ["--rules-exclude=no-slow-types"],
};

install(inRoot());
install(inRoot("npm/deno"));

const FOLDER = inRoot("npm/deno/node_modules/deno");
const BINARY = `${FOLDER}/${process.platform === "win32" ? "deno.exe" : "deno"}`;
// The package's launcher puts the binary in place when it first runs.
if (!existsSync(BINARY)) {
  runOrExit(process.execPath, [`${FOLDER}/bin.cjs`, "--version"], {
    stdio: ["ignore", "ignore", 2],
  });
}

/** The program and the arguments for a command such as `test`. */
export const deno = (command, ...args) => [BINARY, [command, ...FLAGS[command] ?? [], ...args]];
