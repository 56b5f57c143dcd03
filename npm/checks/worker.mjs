import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, it } from "node:test";
import { buildSync } from "esbuild";
import workerd from "workerd";
import { fromTarball } from "./installed.mjs";
import { emptyFolder } from "./support.mjs";

const configOf = (date, flags) => `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker.mjs", esModule = embed "worker.mjs")],
    compatibilityDate = "${date}",
    compatibilityFlags = ${JSON.stringify(flags)},
    bindings = [(name = "APP_SERVER_PORT", text = "9000")],
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** Bundles the Worker with the conditions that Wrangler uses. */
function bundle(folder) {
  buildSync({
    entryPoints: [join(fromTarball(), "worker.mjs")],
    outfile: join(folder, "worker.mjs"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["node:*"],
  });
}

/** Serves the Worker in `cwd` for one request, and gives the text of the reply. */
async function post(cwd, body) {
  // The binary itself, and not a launcher that a signal would end in its place.
  const server = spawn(workerd.default, ["serve", "config.capnp", "--control-fd=3"], {
    cwd,
    stdio: ["ignore", "inherit", "inherit", "pipe"],
    timeout: 60_000,
    killSignal: "SIGKILL",
  });
  const closed = once(server, "close");
  try {
    for await (const line of createInterface(server.stdio[3])) {
      const reply = await fetch(`http://127.0.0.1:${JSON.parse(line).port}`, {
        method: "POST",
        body,
      });
      assert.equal(reply.status, 200);
      return await reply.text();
    }
    assert.fail("workerd ended before it listened");
  } finally {
    server.kill("SIGKILL");
    await closed;
  }
}

const SETUPS = {
  "with nodejs_compat": configOf("2025-09-15", ["nodejs_compat"]),
  "with no Node API": configOf("2024-09-23", []),
};

describe("a Cloudflare Worker binds its settings under workerd", () => {
  for (const [name, config] of Object.entries(SETUPS)) {
    it(name, async () => {
      const folder = emptyFolder(`worker ${name}`);
      bundle(folder);
      writeFileSync(join(folder, "config.capnp"), config);
      assert.deepEqual(JSON.parse(await post(folder, '{"id": 9007199254740993}')), {
        address: "db.example:9000",
        token: "correct horse",
        timeout: "PT1M30S",
        isOneTemporal: true,
        id: "9007199254740993",
        port: 9000,
      });
    });
  }
});
