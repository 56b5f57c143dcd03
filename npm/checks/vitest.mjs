import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { fromTarball } from "./installed.mjs";
import { NODES } from "./nodes.mjs";
import { run, tool } from "./support.mjs";

const SETUPS = {
  "with no configuration": {},
  "when Vite transforms the package": { server: { deps: { inline: ["@keelson/kit"] } } },
};

describe("a user's test passes under Vitest", () => {
  for (const [name, test] of Object.entries(SETUPS)) {
    it(name, () => {
      const cwd = fromTarball();
      writeFileSync(join(cwd, "vitest.config.mjs"), `export default ${JSON.stringify({ test })};`);
      const { stdout } = run([process.execPath, tool("vitest"), "run"], { cwd });
      assert.match(stdout, /Tests +1 passed \(1\)/);
    });
  }
});

describe("a package that Node loads under Vitest", () => {
  for (const [name, node] of Object.entries(NODES)) {
    it(`gets the classes that the test gets, on ${name}`, () => {
      const cwd = fromTarball();
      const config = { test: { include: ["one_copy.mjs"] } };
      writeFileSync(join(cwd, "vitest.config.mjs"), `export default ${JSON.stringify(config)};`);
      writeFileSync(join(cwd, "node_modules/library.mjs"), 'export * from "@keelson/kit/config";');
      const { stdout } = run([node, tool("vitest"), "run"], { cwd });
      assert.match(stdout, /Tests +1 passed \(1\)/);
    });
  }
});
