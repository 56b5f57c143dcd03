// Runs the suite on this Node: `npm run test:node [-- tests/config tests/json/exact_test.ts]`.
// An argument such as `--test-name-pattern=port` goes to `node --test`.
import { join, relative, sep } from "node:path";
import process from "node:process";
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";
import { JOBS, runOrExit } from "./run.mjs";

install(inRoot());
const { buildTree, TREE } = await import("./build/tree.mjs");

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith("-"));
const paths = args.filter((arg) => !arg.startsWith("-"));
const tests = (await buildTree()).filter((path) => path.endsWith("_test.js")).sort();

const chosen = (paths.length > 0 ? paths : [inRoot("tests")]).flatMap((path) => {
  const built = join(TREE, relative(inRoot(), path)).replace(/\.ts$/, ".js");
  const found = tests.filter((test) => test === built || test.startsWith(built + sep));
  if (found.length === 0) throw new Error(`Cannot run "${path}": it holds no *_test.ts file`);
  return found;
});
// Only the suite runs side by side: the etcd tests, which are named, start a cluster each.
if (paths.length === 0) flags.unshift(`--test-concurrency=${JOBS}`);
runOrExit(process.execPath, ["--test", "--test-reporter=spec", ...flags, ...chosen]);
