// What the npm edition has in place of `_builtins.ts`.
import * as nodeCrypto from "node:crypto";
import * as nodeFs from "node:fs";

export const fs = (): typeof nodeFs => nodeFs;
export const crypto = (): typeof nodeCrypto => nodeCrypto;
