// Any static `node:` import makes Deno load its Node layer, which slows the start of every script.
// So these are fetched on first use. The npm edition has a loader of its own in place of this
// file, because Node has `getBuiltinModule` only from 20.16.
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

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return globalThis.process.getBuiltinModule(`node:${name}`) as Builtins[Name];
}
