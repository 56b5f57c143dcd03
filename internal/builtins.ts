// Any static `node:` import makes Deno load its Node layer, which slows the start of every script.
// So these are fetched on first use.
import type * as buffer from "node:buffer";
import type * as childProcess from "node:child_process";
import type * as crypto from "node:crypto";
import type * as fs from "node:fs";
import type * as path from "node:path";
import type * as tty from "node:tty";
import type * as url from "node:url";

interface Builtins {
  buffer: typeof buffer;
  child_process: typeof childProcess;
  crypto: typeof crypto;
  fs: typeof fs;
  path: typeof path;
  process: NodeJS.Process;
  tty: typeof tty;
  url: typeof url;
}

/** Where the module is not to be had, the error has the `code` `NO_NODE_API`. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  try {
    const found = globalThis.process.getBuiltinModule(`node:${name}`);
    if (found) return found as Builtins[Name];
  } catch {
    // A browser has no `process`, and the edge functions of Next.js have one whose methods throw.
  }
  const message =
    `Cannot use node:${name}: this runtime lacks it, as browsers and edge functions do`;
  throw Object.assign(new Error(message), { code: "NO_NODE_API" });
}
