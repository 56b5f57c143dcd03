import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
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

const webGlobals = () => ({ TextDecoder, TextEncoder, URL, atob, btoa });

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
    const globals = webGlobals();
    runInNewContext(code, globals);
    assert.equal(globals.result, "9007199254740993 PT1M30S 1");
  });
});

/** Runs `consumer/web.mjs`. esbuild fails on any `node:` import, since none is external. */
function runSettings(options, globals) {
  const { outputFiles: [{ text }] } = buildSync({
    entryPoints: [join(fromTarball(), "web.mjs")],
    bundle: true,
    format: "iife",
    write: false,
    ...options,
  });
  const context = { ...webGlobals(), ...globals };
  runInNewContext(text, context);
  return JSON.parse(context.result);
}

function refuse() {
  throw new Error("A Node.js API is used");
}

const EDGE = { platform: "neutral", conditions: ["edge-light"] };
const PLACES = {
  "for a browser": [{ platform: "browser" }, {}, "local"],
  "for a browser, beside a stand-in for process": [
    { platform: "browser" },
    { process: { browser: true, env: {}, versions: {} } },
    "local",
  ],
  // The `process` that Next.js gives its edge middleware.
  "under the edge-light condition": [
    EDGE,
    { process: { env: { APP_REGION: "eu" }, getBuiltinModule: refuse, cwd: refuse } },
    "eu",
  ],
};

for (const [place, [options, globals, region]] of Object.entries(PLACES)) {
  describe(`a bundle of config ${place}`, () => {
    it("binds text, data and variables", () => {
      assert.deepEqual(runSettings(options, globals).settings, {
        server: { host: `${region}.example`, port: 9000, timeout: "PT1M30S" },
        token: "<redacted>",
      });
    });

    it("needs the option env, only where there is no environment", () => {
      const { given, ofProcess } = runSettings(options, globals);
      assert.deepEqual([given, ofProcess.length], [{ PORT: 80 }, 2]);
      const wanted = options.platform === "browser"
        ? /^ConfigError.*env: import\.meta\.env/
        : /^eu$/;
      for (const outcome of ofProcess) assert.match(outcome, wanted);
    });

    it("says that there are no files, and no Node API", () => {
      const { ofFiles, ofEncryption } = runSettings(options, globals);
      assert.equal(ofFiles.length, 3);
      for (const error of ofFiles) assert.match(error, /^ConfigError: .*has no files.*textSource/s);
      assert.match(ofEncryption, /Cannot use node:crypto: .*browsers and edge functions/);
    });
  });
}
