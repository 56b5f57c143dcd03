// Which package is checked: the one in the folder that the command names, or else the checkout's.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { inRoot } from "../edition.mjs";

function refuse(reason) {
  console.error(`${reason}\nUsage: npm run test:package [-- FOLDER]`);
  process.exit(2);
}

function folderOf([path, ...rest]) {
  if (path === undefined) return undefined;
  if (rest.length > 0) refuse("Cannot check more than one folder");
  // npm runs a script in the root, wherever it was called from.
  const folder = resolve(process.env.INIT_CWD ?? "", path);
  // The package.json of `dist/` is the root's.
  if (folder === inRoot("dist")) return inRoot();
  // npm would look further up for one, and pack the checkout in place of a build that failed.
  if (!existsSync(join(folder, "package.json"))) refuse(`Cannot check ${path}: no package.json`);
  return folder;
}

/** The folder to pack, or `undefined` for a fresh copy of the checkout. */
export const packageFolder = folderOf(process.argv.slice(2));
