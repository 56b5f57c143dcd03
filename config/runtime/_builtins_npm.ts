// What the npm edition has in place of `_builtins.ts`.
import * as buffer from "node:buffer";
import * as crypto from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import * as url from "node:url";

const builtins = { buffer, crypto, fs, path, url };

export function builtin<Name extends keyof typeof builtins>(name: Name): (typeof builtins)[Name] {
  return builtins[name];
}
