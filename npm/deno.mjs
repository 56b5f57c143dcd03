// Runs the Deno of the `deno` npm package on the npm edition: `node npm/deno.mjs test tests/json`.
// It installs the pinned tools first if they are missing, so a fresh checkout needs one command.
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
const [command = "--help", ...rest] = process.argv.slice(2);
const deno = inRoot("npm/deno/node_modules/deno/bin.cjs");
runOrExit(process.execPath, [deno, command, ...FLAGS[command] ?? [], ...rest]);
