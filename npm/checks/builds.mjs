// What the build for Node must keep, though it is made for a quick start.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { fromTarball } from "./installed.mjs";
import { PINNED_NODES } from "./nodes.mjs";
import { run } from "./support.mjs";

/** What a program writes to stdout and stderr. */
function outputOf(node, code, status = 0) {
  writeFileSync(join(fromTarball(), "snippet.mjs"), code);
  const { stdout, stderr } = run([node, "snippet.mjs"], { cwd: fromTarball(), status });
  return stdout + stderr;
}

const filesLoadedBy = (node, subpath) =>
  outputOf(
    node,
    `
    import { registerHooks } from "node:module";
    registerHooks({
      load(url, context, next) {
        console.log(url.split("node_modules/").at(-1));
        return next(url, context);
      },
    });
    await import("@keelson/kit/${subpath}");
  `,
  ).trim().split("\n");

const FOLDERS = {
  command: ["command"],
  config: ["config", "config/env"],
  env: ["config/env"],
  json: ["json"],
};

for (const [version, node] of Object.entries(PINNED_NODES)) {
  describe(`the build for Node, on ${version}`, () => {
    for (const [subpath, folders] of Object.entries(FOLDERS)) {
      it(`loads ${subpath} from ${folders.length + 2} files, and no dependency`, () => {
        const files = filesLoadedBy(node, subpath);
        assert.deepEqual(files.map((file) => file.replace(/-[\w-]+\.js$/, ".js")), [
          `@keelson/kit/dist/${folders[0]}/mod.js`,
          `@keelson/kit/dist/node/${folders[0]}/mod.js`,
          "@keelson/kit/dist/node/chunks/core.js",
          ...folders.slice(1).map((folder) => `@keelson/kit/dist/node/${folder}/mod.js`),
        ]);
      });
    }

    it("names the source's functions in a stack trace, and prints no long line", () => {
      const report = outputOf(
        node,
        `Error.stackTraceLimit = 50;
      const { Config } = await import("@keelson/kit/config");
      Config.from("absent.toml");`,
        1,
      );
      for (const name of ["loadError", "ioError", "Config.from"]) {
        assert.match(report, new RegExp(`at ${name} \\(.*dist/node/`));
      }
      assert.ok(report.split("\n").every((line) => line.length < 500), report);
    });
  });
}
