// Runs the tests that need etcd, on Deno and then on Node: `npm run test:etcd [-- FILE...]`.
import process from "node:process";
import { inRoot } from "./edition.mjs";
import { pathWithEtcd } from "./etcd.mjs";
import { runOrExit } from "./run.mjs";

const paths = process.argv.length > 2 ? process.argv.slice(2) : [inRoot("integration/etcd")];
const options = { env: { ...process.env, PATH: pathWithEtcd() } };
const deno = [inRoot("npm/deno.mjs"), "test", "--allow-all", "--no-check"];
runOrExit(process.execPath, [...deno, ...paths], options);
runOrExit(process.execPath, [inRoot("npm/test_node.mjs"), ...paths], options);
