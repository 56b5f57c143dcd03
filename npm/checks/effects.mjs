// `sideEffects: false` lets a bundler leave out each file none of whose exports is used. That no
// import changes a global is checked in `consumer/main.mjs`.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { buildSync } from "esbuild";
import { fromTarball } from "./installed.mjs";

function bundle(contents) {
  const { outputFiles: [{ text }] } = buildSync({
    stdin: { contents, resolveDir: fromTarball() },
    bundle: true,
    platform: "node",
    format: "esm",
    minify: true,
    write: false,
  });
  return text;
}

describe("a bundler leaves out what is not used", () => {
  it("keeps one function, and no parser or polyfill, of the whole package", () => {
    const { length } = bundle('export { mutating } from "@keelson/kit";');
    assert.ok(length > 0 && length < 5000, `${length} characters`);
  });
});
