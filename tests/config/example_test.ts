import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { itOnDeno, runScript, scriptArgv, tempDir } from "../support/runtime.ts";

const folder = fileURLToPath(new URL("../../examples/server", import.meta.url));
const script = new URL("../../examples/server/main.ts", import.meta.url);
const optionsFor = (path, ...args) => ({
  args: [path, ...args],
  permissions: [`--allow-read=${path}`, "--allow-env=APP_*", "--allow-net=127.0.0.1"],
});

describe("the example server", () => {
  itOnDeno("prints its settings with their origins, serves itself, and exits", () => {
    const { status, stdout, stderr } = runScript(script, {
      ...optionsFor(folder),
      env: { APP_SERVER_GREETING: "Hi" },
    });
    assertEquals([status, stderr], [0, ""]);
    for (
      const row of [
        /server.greeting +Hi +APP_SERVER_GREETING/,
        /db.pool_size +8 .*app.local.yaml:3/,
        /db.url +<redacted>/,
        /-> 200 Hi/,
      ]
    ) {
      assertMatch(stdout, row);
    }
    assert(!stdout.includes("example-pa"));
  });

  itOnDeno("prints two bad settings with no secret and no stack, and exits 1", () => {
    const { status, stderr } = runScript(script, {
      ...optionsFor(folder),
      env: { APP_SERVER_PORT: "70000", APP_DB_URL: "hunter2" },
    });
    assertEquals(status, 1);
    assertMatch(
      stderr,
      /^ConfigError: 2 problems.*\n.*70000.*APP_SERVER_PORT\n.*<redacted>.*APP_DB_URL\n$/,
    );
  });

  itOnDeno("shares its sources with keelson check", () => {
    const check = (env) =>
      runScript(new URL("../../config/cli/mod.ts", import.meta.url), {
        args: ["check", "--strict", "--schema", "examples/server/schema.ts"],
        cwd: fileURLToPath(new URL("../..", import.meta.url)),
        permissions: ["-R", "-E"],
        env,
      });
    assertEquals(check({}).stdout, "OK: 9 keys\n");
    const { status, stderr } = check({ APP_DB_POOL_SIZE: "0" });
    assertEquals(status, 1);
    assertMatch(stderr, /0 is below 1.*APP_DB_POOL_SIZE/);
  });

  itOnDeno("takes up a change while it runs", async () => {
    using dir = tempDir();
    cpSync(folder, dir.path, { recursive: true });
    const [program, ...args] = scriptArgv(script, optionsFor(dir.path, "--serve"));
    const server = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"], timeout: 60_000 });
    const closed = once(server, "close");
    let url, answer;
    try {
      for await (const line of createInterface({ input: server.stdout })) {
        if (line.startsWith("GET")) {
          url = line.split(" ")[1];
          dir.write("app.toml", readFileSync(dir.file("app.toml"), "utf8").replace("Hello", "Bye"));
        }
        if (!line.startsWith("Reloaded")) continue;
        answer = await (await fetch(url)).text();
        break;
      }
    } finally {
      server.kill();
      server.stdout.resume();
      await closed;
    }
    assertEquals(answer, "Bye from 127.0.0.1");
  });
});

describe("the example app with a Zod schema", () => {
  const start = (env, ...args) =>
    runScript(new URL("../../examples/zod_app/main.ts", import.meta.url), {
      env,
      args,
      permissions: ["-R", "-E"],
    });

  it("takes PORT, its .env file and a password from a file", () => {
    assertEquals(start({ PORT: "3000" }, "--db-pool-size", "2").stdout.split("\n"), [
      "Hello from the shop, on port 3000 with 2 connections",
      "Logging in to postgres://shop@localhost/shop with <redacted>",
      "",
    ]);
    assertMatch(start({}, "--help").stdout, /variable: APP_SERVER_PORT or PORT/);
  });

  it("lists what is wrong, and where", () => {
    const { status, stderr } = start({
      PORT: "http",
      APP_DB_PASSWORD: "hunter2",
      APP_GRETING: "Hi",
    });
    assertEquals(status, 1);
    for (
      const row of [
        /"http" is not an integer.* PORT/,
        /12 characters +APP_DB_PASSWORD/,
        /did you mean "greeting"/,
      ]
    ) assertMatch(stderr, row);
  });
});
