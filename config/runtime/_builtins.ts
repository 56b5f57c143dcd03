// Importing `node:fs` and `node:crypto` would slow the start of every Deno script, so they are
// fetched on first use. The npm edition has `_builtins_npm.ts` instead, for Node before 20.16.
import type * as nodeCrypto from "node:crypto";
import type * as nodeFs from "node:fs";

export const fs = (): typeof nodeFs => globalThis.process.getBuiltinModule("node:fs");
export const crypto = (): typeof nodeCrypto => globalThis.process.getBuiltinModule("node:crypto");
