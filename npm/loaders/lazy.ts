// What `parsers.ts` and `temporal.ts` give, on first use, in the build for a Node that can `require`
// an ES module. The names are literal, so that a tool which traces a server's files finds them.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

// As in the polyfill, a global that is set after the imports does not count.
let temporal: unknown = globalThis.Temporal;
let yaml: unknown;
let toml: unknown;

export const yamlPackage = (): unknown => yaml ??= require("js-yaml");
export const tomlPackage = (): unknown => toml ??= require("smol-toml");
export const theTemporal = (): unknown => temporal ??= require("temporal-polyfill").Temporal;
