// `sideEffects: false` lets a bundler leave out each file none of whose exports is used. That no
// import changes a global is checked in `consumer/main.mjs`.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { inRoot } from "../edition.mjs";
import { fromTarball } from "./installed.mjs";

function bundle(contents, resolveDir = fromTarball()) {
  const { outputFiles: [{ text }] } = buildSync({
    stdin: { contents, resolveDir },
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

  for (const from of ["@keelson/kit/command", "@keelson/kit"]) {
    it(`keeps a command from ${from} within a tenth of execa's size`, (t) => {
      const code = bundle(`export { cmd, run } from "${from}";`);
      const peer = bundle('export { execa } from "execa";', inRoot("npm/checks"));
      const [size, peerSize] = [code, peer].map((text) => gzipSync(text).length);
      t.diagnostic(`${size} bytes in gzip; execa takes ${peerSize}`);
      assert.ok(size <= 1.1 * peerSize);
    });
  }

  // Each word is in a string of the part that it stands for, and minifying keeps strings.
  const PARTS = {
    polyfill: "PlainYearMonth",
    extractor: "has no opening one",
    parser: "YAMLException",
  };
  const partsIn = (code) => Object.keys(PARTS).filter((part) => code.includes(PARTS[part]));

  it("gives each subpath only the large parts that it needs", () => {
    const partsOf = (name) => partsIn(bundle(`export * from "@keelson/kit/${name}";`));
    assert.deepEqual(partsOf("command"), []);
    assert.deepEqual(partsOf("json"), ["extractor"]);
    assert.deepEqual(partsOf("value"), ["polyfill"]);
    assert.deepEqual(partsOf("env"), ["polyfill"]);
    assert.deepEqual(partsOf("config"), ["polyfill", "parser"]);
  });
});
