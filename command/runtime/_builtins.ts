// Any static `node:` import makes Deno load its Node layer, which slows the start of every script.
// So the modules are fetched on first use. `_builtins_npm.ts` stands in for this file in the npm
// edition, because Node has `getBuiltinModule` only from 20.16.
import type * as childProcess from "node:child_process";
import type * as fs from "node:fs";
import type * as path from "node:path";

export interface Builtins {
  readonly childProcess: typeof childProcess;
  readonly fs: typeof fs;
  readonly path: typeof path;
  readonly process: NodeJS.Process;
}

let loaded: Builtins | undefined;

export function builtins(): Builtins {
  const { process } = globalThis;
  return loaded ??= {
    childProcess: process.getBuiltinModule("node:child_process"),
    fs: process.getBuiltinModule("node:fs"),
    path: process.getBuiltinModule("node:path"),
    process,
  };
}
