import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { inRoot } from "../edition.mjs";
import { fromGit, fromTarball } from "./installed.mjs";
import { NODES, PINNED_NODES } from "./nodes.mjs";
import { packageFolder } from "./subject.mjs";
import { DENO, run, tool } from "./support.mjs";

const RUNTIMES = {
  ...Object.fromEntries(Object.entries(NODES).map(([name, node]) => [name, [node]])),
  Bun: [tool("bun"), "--no-install"],
  Deno: [DENO, "run", "--allow-all"],
};
const OLDEST_DENO = inRoot("npm/checks/node_modules/@deno/linux-x64-glibc/deno");
const env = { APP_SERVER_PORT: "9000" };
const LAYERS = ["app.toml", "app.yaml", "--env", "APP_", "--schema", "schema.mjs"];

const ORIGINS = { "the tarball": fromTarball, ...(packageFolder ? {} : { git: fromGit }) };

describe("each pinned Node", () => {
  it("has the version that its name says", () => {
    for (const [name, node] of Object.entries(PINNED_NODES)) {
      assert.equal(run([node, "--version"], {}).stdout.replace(/^v(\d+).*/s, "Node $1"), name);
    }
  });
});

for (const [origin, project] of Object.entries(ORIGINS)) {
  describe(`installed from ${origin}`, () => {
    const command = () => join(project(), "node_modules/.bin/keelson");

    for (const [name, runtime] of Object.entries(RUNTIMES)) {
      it(`loads layered settings and runs a program on ${name}`, (t) => {
        const { stdout } = run([...runtime, "main.mjs"], { cwd: project(), env });
        assert.equal(stdout, "db.example:9000 waits PT1M30S\n");
        t.diagnostic(run([runtime[0], "--version"], {}).stdout.split("\n")[0]);
      });

      it(`has a keelson command that works on ${name}`, () => {
        const argv = [...runtime, command(), "get", "server.port", ...LAYERS];
        assert.equal(run(argv, { cwd: project(), env }).stdout, "9000\n");
      });
    }

    it("has a keelson command that gets --help through the guide's alias", () => {
      const { stdout } = run(["npx", "--no", "--", "keelson", "--help"], { cwd: project() });
      assert.match(stdout, /keelson explain/);
    });

    it("has a keelson command that starts by itself, and fails on a bad setting", () => {
      const options = { cwd: project(), env: { APP_SERVER_PORT: "70000" }, status: 1 };
      const { stderr } = run([command(), "check", ...LAYERS], options);
      assert.match(stderr, /70000 is above 65535/);
    });
  });
}

const isLinuxX64 = process.platform === "linux" && process.arch === "x64";

describe("the oldest supported Deno", { skip: !isLinuxX64 && "it is pinned for Linux x64" }, () => {
  const deno = [OLDEST_DENO, "run", "--allow-all"];

  it("is 2.9", () => {
    assert.match(run([OLDEST_DENO, "--version"], {}).stdout, /^deno 2\.9\./);
  });

  it("runs the npm package", () => {
    const { stdout } = run([...deno, "main.mjs"], { cwd: fromTarball(), env });
    assert.equal(stdout, "db.example:9000 waits PT1M30S\n");
  });

  const skip = packageFolder !== undefined && "a package folder is checked";

  it("runs the source, with the adapters for `@std`", { skip }, () => {
    const edition = ["--import-map=npm/import_map.json", "--node-modules-dir=manual"];
    const argv = [...deno, ...edition, "config/cli/mod.ts", "get", "server.timeout"];
    const layers = LAYERS.map((word) => word.includes(".") ? `npm/checks/consumer/${word}` : word);
    assert.equal(run([...argv, ...layers], { cwd: inRoot(), env }).stdout, "PT1M30S\n");
  });
});
