// The Nodes that the checks run on.
import process from "node:process";
import { inRoot } from "../edition.mjs";

// Both packages have a `node`, so `.bin` may hold either.
const nodeOf = (name) => inRoot(`npm/checks/node_modules/${name}/bin/node`);

/** Node 24 has no `Temporal`, and Node 26 has its own. */
export const PINNED_NODES = { "Node 24": nodeOf("node24"), "Node 26": nodeOf("node") };

export const NODES = { "this Node": process.execPath, ...PINNED_NODES };

/** Why a check that needs `require` of an ES module is skipped on `node`, or else `false`. */
export const cannotRequire = (node) =>
  node === process.execPath && !process.features.require_module &&
  "this Node cannot require ES modules";
