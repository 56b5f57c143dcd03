// The dry run of `deno publish`, without JSR. `publish` ignores --import-map, so it runs on a copy
// whose deno.json names the adapters in place of the `@std` parsers.
import assert from "node:assert/strict";
import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { denoJson, imports, inRoot } from "../edition.mjs";
import { copyOfCheckout, DENO, run } from "./support.mjs";

const PARSERS = ["@std/dotenv", "@std/toml", "@std/yaml"];
const adapterOf = (parser) => relative(inRoot(), imports[`${parser}/parse`]);
const STAND_INS = [...PARSERS.map(adapterOf), "npm/loaders/parsers.ts"];
const MODULES = ["command", "config", "function", "internal", "json", "value"];

function dryRun() {
  const cwd = copyOfCheckout("jsr");
  const config = structuredClone(denoJson);
  config.nodeModulesDir = "manual";
  for (const name of PARSERS) {
    assert.match(config.imports[name], /^jsr:/);
    delete config.imports[name];
    config.imports[`${name}/parse`] = `./${adapterOf(name)}`;
  }
  config.publish.include.push(...STAND_INS);
  writeFileSync(join(cwd, "deno.json"), JSON.stringify(config));
  symlinkSync(inRoot("node_modules"), join(cwd, "node_modules"));
  const { stdout, stderr } = run([DENO, "publish", "--dry-run", "--allow-dirty"], { cwd });
  return { cwd, report: stdout + stderr };
}

describe("the JSR package", () => {
  it("passes the dry run with no slow types, and holds only what users need", () => {
    const { cwd, report } = dryRun();
    assert.match(report, /Checking for slow types/);
    const listed = [...report.matchAll(/^ +(file:\S+) \(/gm)]
      .map(([, url]) => relative(cwd, fileURLToPath(url)));

    const source = MODULES
      .flatMap((name) =>
        readdirSync(join(cwd, name), { recursive: true }).map((path) => join(name, path))
      )
      .filter((path) => path.endsWith(".ts"));
    const expected = ["LICENSE", "README.md", "deno.json", "mod.ts", ...source, ...STAND_INS];
    assert.deepEqual(listed.sort(), expected.sort());
  });
});
