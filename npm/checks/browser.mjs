import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { build } from "rolldown";
import { fromTarball } from "./installed.mjs";

/** Bundles a consumer's file whole, and gives the code and every specifier that was imported. */
async function bundle(input) {
  const specifiers = [];
  const record = {
    name: "record",
    resolveId(specifier) {
      specifiers.push(specifier);
      return specifier.startsWith("node:") ? { id: specifier, external: true } : null;
    },
  };
  const { output: [{ code }] } = await build({
    input,
    cwd: fromTarball(),
    platform: "browser",
    treeshake: false,
    plugins: [record],
    output: { format: "iife" },
    logLevel: "silent",
    write: false,
  });
  return { code, specifiers };
}

describe("a browser bundle of json, value and function", () => {
  it("holds no package but Keelson and the Temporal polyfill, and no node: import", async () => {
    const { specifiers } = await bundle("./browser.mjs");
    // What a name with `#` imports in its turn is on the list too.
    const bare = specifiers.filter((name) => !/^(?:[.#]|temporal-)/.test(name));
    assert.deepEqual(
      [...new Set(bare)].sort(),
      ["@keelson/kit/function", "@keelson/kit/json", "@keelson/kit/value"],
    );
  });

  it("runs with the globals of the web alone", async () => {
    const { code } = await bundle("./browser.mjs");
    const globals = { TextDecoder, TextEncoder, URL, atob, btoa };
    runInNewContext(code, globals);
    assert.equal(globals.result, "9007199254740993 PT1M30S 1");
  });
});
