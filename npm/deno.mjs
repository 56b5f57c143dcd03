// Runs the pinned Deno on the npm edition: `node npm/deno.mjs test tests/json`.
import process from "node:process";
import { deno } from "./pinned_deno.mjs";
import { runOrExit } from "./run.mjs";

const [command = "--help", ...rest] = process.argv.slice(2);
runOrExit(...deno(command, ...rest));
