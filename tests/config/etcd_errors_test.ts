// What a source says when there is no etcd to answer it. The rest is in integration/etcd.
import { once } from "node:events";
import { createServer as createHttp2Server } from "node:http2";
import { createServer } from "node:net";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ConfigError } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";
import { itOnDeno, runScript } from "../support/runtime.ts";
import { assertHides } from "./support.ts";

async function listen(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    sockets,
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

async function closedPort() {
  await using server = await listen(createServer());
  return server.url;
}

async function refused(options) {
  const source = etcdSource({ prefix: "/shop/", ...options });
  const error = await assertRejects(() => source.load(), ConfigError);
  assertEquals(error.kind, "IoError");
  assertHides(error, "hunter2");
  return error.message;
}

describe("etcdSource() with no etcd", () => {
  it("says that a port may serve only gRPC", async () => {
    await using server = await listen(createHttp2Server());
    const message = await refused({ endpoints: [server.url] });
    assertStringIncludes(message, `${server.url} does not speak HTTP/1.1, and may serve only gRPC`);
    assertStringIncludes(message, "--listen-client-http-urls");
  });

  it("tries again until its wait is over, with pauses, and then says why it failed", async () => {
    await using server = await listen(createServer((socket) => socket.end()));
    const start = performance.now();
    assertStringIncludes(await refused({ endpoints: [server.url], wait: 1000 }), server.url);
    assert(performance.now() - start >= 1000);
    assert(server.sockets.length >= 2 && server.sockets.length <= 6, `${server.sockets.length}`);
  });

  it("says that it waited, and only if it did", async () => {
    const endpoints = [await closedPort()];
    const atOnce = await refused({ endpoints });
    assert(!atOnce.includes("wait"), atOnce);
    assertEquals(
      await refused({ endpoints, wait: "250ms" }),
      `${atOnce}; the start gave up after waiting 0.25 s`,
    );
  });

  it("blames a password function, and no endpoint, and shows nothing that it said", async () => {
    const endpoints = [await closedPort(), await closedPort()];
    const missing = Object.assign(new Error("hunter2"), { code: "ENOENT" });
    const cases = [
      [() => JSON.parse("hunter2"), "threw SyntaxError"],
      [() => Promise.reject(missing), "threw ENOENT"],
      [() => Promise.reject("hunter2"), "threw an error"],
      [() => "", "gave an empty password"],
      [() => ({ password: "hunter2" }), "gave no string and no Secret"],
      [() => new Promise(() => {}), "gave no answer in 2400 ms"],
    ];
    for (const [password, reason] of cases) {
      assertEquals(
        await refused({ endpoints, auth: { user: "shop", password }, timeout: 3000 }),
        `Cannot load etcd /shop/: the function in "auth.password" ${reason}`,
      );
    }
  });

  it("stops waiting, for the store or for a password, once another source has failed", async () => {
    const script = new URL("./fixtures/etcd_abandoned.ts", import.meta.url);
    const { status, stdout } = runScript(script, { args: [await closedPort()] });
    assertEquals([status, stdout], [
      0,
      "Cannot load broken: its load() threw Error: no\n".repeat(2),
    ]);
  });

  it("outlives a watch whose error arrives together with the end of its body", () => {
    const script = new URL("./fixtures/etcd_leaderless.ts", import.meta.url);
    const { status, stdout, stderr } = runScript(script);
    assertEquals([status, stdout], [0, "80\n81\n"], stderr);
  });

  itOnDeno("does not wait for a permission", async () => {
    const script = new URL("./fixtures/etcd_load.ts", import.meta.url);
    const args = [await closedPort(), '{ "wait": "1h" }'];
    assertStringIncludes(runScript(script, { args, permissions: [] }).stdout, "--allow-net=");
  });
});
