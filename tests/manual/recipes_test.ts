// The recipes whose files are for another tool. Rolldown, Vite's bundler, stands in for Vite and
// Next, and a script for sops.
import { chmodSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { rolldown } from "rolldown";
import { moduleUrl, runScript, tempDir } from "../support/runtime.ts";
import { readPage, stepsOf } from "./page.ts";

const PAGE = "docs/recipes.md";
const FILES = Object.fromEntries(
  stepsOf(readPage(PAGE), PAGE).filter((step) => step.file).map(({ file, text }) => [file, text]),
);

const EXPORTS = JSON.parse(readPage("deno.json")).exports;
const VITE = "export const defineConfig = (config) => config;";

/** One file of JavaScript for `entry`. Keelson stays an import, of this runtime's edition. */
async function bundle(dir, entry, define = {}) {
  function resolveId(name) {
    if (name === "vite") return dir.write("vite.js", VITE);
    const [, subpath] = /^@keelson\/kit\/(\w+)$/.exec(name) ?? [];
    if (!subpath) return null;
    const url = moduleUrl(new URL(`../../${EXPORTS[`./${subpath}`]}`, import.meta.url));
    return { id: url.href, external: true };
  }
  const options = { input: dir.file(entry), platform: "node", transform: { define } };
  const build = await rolldown({ ...options, plugins: [{ name: "stand-ins", resolveId }] });
  const { output: [{ code }] } = await build.generate({ comments: false });
  await build.close();
  return code;
}

const runCode = (dir, code, env) =>
  runScript(pathToFileURL(dir.write("bundle.mjs", code)), { cwd: dir.path, env });

/** For each tool, a program that prints the code that replaces `PUBLIC_JSON`. */
const TOOLS = {
  Vite: `import config from "./vite.config.ts";
    console.log(config({ mode: "production" }).define.PUBLIC_JSON);`,
  // Next takes a value where Vite takes code.
  Next: `import config from "./next.config.ts";
    console.log(JSON.stringify(config.compiler.define.PUBLIC_JSON));`,
};

for (const [tool, program] of Object.entries(TOOLS)) {
  describe(`${PAGE}: settings in a web page, for ${tool}`, () => {
    const files = {
      ...FILES,
      "tool.ts": program,
      "page.ts": 'import { settings } from "./settings.ts"; console.log(JSON.stringify(settings));',
    };
    const API_URL = "https://shop.example/api";

    it("gives the page its values, and no secret and no Keelson", async () => {
      using dir = tempDir(files);
      dir.write(".env.production", "PAGE_SIZE=50\nTOKEN=hunter2");
      const env = { API_URL, DB_PASSWORD: "hunter2", NODE_ENV: "production" };
      const built = runCode(dir, await bundle(dir, "tool.ts"), env);
      assertEquals(built.status, 0, built.stderr);

      const page = await bundle(dir, "page.ts", { PUBLIC_JSON: built.stdout.trim() });
      assert(!/hunter2|\bimport\b/.test(page), page);
      assertEquals(JSON.parse(runCode(dir, page).stdout), { API_URL, PAGE_SIZE: 50 });
    });

    it("fails the build for a bad value", async () => {
      using dir = tempDir(files);
      const env = { API_URL, PAGE_SIZE: "lots" };
      const { status, stdout, stderr } = runCode(dir, await bundle(dir, "tool.ts"), env);
      assertEquals([status, stdout], [1, ""]);
      assertMatch(stderr, /PAGE_SIZE +"lots" is not an integer \(uint8\) +PAGE_SIZE/);
    });

    it("inlines the mask of a secret that is in the schema", async () => {
      const text = files["inline.ts"].replace("schema = {", "$& word: t.secret(t.string),");
      using dir = tempDir({ ...files, "inline.ts": text });
      const env = { API_URL, WORD: "hunter2" };
      const { stdout } = runCode(dir, await bundle(dir, "tool.ts"), env);
      assertEquals(JSON.parse(JSON.parse(stdout)).word, "<redacted>");
    });
  });
}

it(`${PAGE}: a Worker takes its variables from its argument`, async () => {
  using dir = tempDir({
    ...FILES,
    ".env": "not a .env file",
    "app.js": `
      import worker from "./worker.js";
      console.log(await worker.fetch(undefined, { MAX_AGE: "1m" }).text());`,
  });
  const { stdout, stderr } = runCode(dir, await bundle(dir, "app.js"), { MAX_AGE: "2m" });
  assertEquals([stdout, stderr], ["Cached for 60000 ms\n", ""]);
});

const itWithShell = process.platform === "win32" ? it.skip : it;

itWithShell(`${PAGE}: what sops prints stays exact and secret`, async () => {
  const password = 'p${x:9}#1 "é" ';
  using dir = tempDir({
    ...FILES,
    "secrets.env": JSON.stringify({ DB_PASSWORD: password, PINS: "0042,0043" }),
    "bin/sops": '#!/bin/sh\n[ "$*" = "decrypt --output-type json secrets.env" ] && cat "$4"',
    "app.js": `
      import { Config, t } from "@keelson/kit/config";
      import { secrets } from "./sops.js";
      const schema = { db: { password: t.secret(t.string) }, pins: t.secret(t.list(t.string)) };
      const config = Config.from(secrets);
      const { db, pins } = config.bind(schema);
      const shown = config.explainAll({ schema }).map(({ value }) => value);
      console.log(JSON.stringify([db.password.reveal(), pins.reveal(), shown]));`,
  });
  chmodSync(dir.file("bin/sops"), 0o755);
  const env = { PATH: `${dir.file("bin")}:${process.env.PATH}` };
  const { stdout, stderr } = runCode(dir, await bundle(dir, "app.js"), env);
  assertEquals(stderr, "");
  assertEquals(JSON.parse(stdout), [password, ["0042", "0043"], ["<redacted>", "<redacted>"]]);
});
