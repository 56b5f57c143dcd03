import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { fromGit, fromTarball } from "./installed.mjs";
import { DENO, run, tool } from "./support.mjs";

const RUNTIMES = {
  "this Node": [process.execPath],
  "a current Node": [tool("node")],
  Bun: [tool("bun"), "--no-install"],
  Deno: [DENO, "run", "--allow-all"],
};
const env = { APP_SERVER_PORT: "9000" };
const LAYERS = ["app.toml", "app.yaml", "--env", "APP_", "--schema", "schema.mjs"];

for (const [origin, project] of [["the tarball", fromTarball], ["git", fromGit]]) {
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

    it("has a keelson command that starts by itself, and fails on a bad setting", () => {
      const options = { cwd: project(), env: { APP_SERVER_PORT: "70000" }, status: 1 };
      const { stderr } = run([command(), "check", ...LAYERS], options);
      assert.match(stderr, /70000 is above 65535/);
    });
  });
}
