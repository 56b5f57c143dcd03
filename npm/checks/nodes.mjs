// The Nodes that the checks run on.
import process from "node:process";
import { inRoot } from "../edition.mjs";

// Each package has a `node`, so `.bin` may hold any.
const nodeOf = (name) => inRoot(`npm/checks/node_modules/${name}/bin/node`);

/** Nodes 22 and 24 have no `Temporal`, and Node 26 has its own. */
export const PINNED_NODES = {
  "Node 22": nodeOf("node22"),
  "Node 24": nodeOf("node24"),
  "Node 26": nodeOf("node"),
};

export const NODES = { "this Node": process.execPath, ...PINNED_NODES };

/** Why a check that needs `require` of an ES module is skipped on `node`, or else `false`. */
export const cannotRequire = (node) =>
  node === process.execPath && !process.features.require_module &&
  "this Node cannot require ES modules";
