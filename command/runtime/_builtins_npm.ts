// What the npm edition has in place of `_builtins.ts`. It works on every Node 20.
import * as childProcess from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import process from "node:process";

const loaded = { childProcess, fs, path, process };

export function builtins(): typeof loaded {
  return loaded;
}
