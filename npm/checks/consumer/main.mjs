// A user's program, which every runtime runs against the installed package.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import process from "node:process";
// Deno adds a global of its own when its CommonJS loader starts, so that has to happen first.
import "node:module";

const nativeTemporal = globalThis.Temporal;
const globals = () => [globalThis, Symbol, Date.prototype].flatMap((it) => Reflect.ownKeys(it));
const before = globals();

const kit = await import("@keelson/kit");
const { Temporal } = await import("@keelson/kit/temporal");
const { default: schema } = await import("./schema.mjs");
// It must neither print nor set the exit status.
await import("@keelson/kit/cli");

assert.deepEqual(globals(), before);
if (nativeTemporal) assert.equal(Temporal, nativeTemporal);

const fromSubpaths = {};
for (const subpath of ["command", "config", "env", "function", "json", "value"]) {
  for (const [name, value] of Object.entries(await import(`@keelson/kit/${subpath}`))) {
    assert.equal(value, kit[name], `${name} exists twice`);
    // A bundler renames what clashes, and the name shows in stack traces and printouts.
    if (typeof value === "function") assert.equal(value.name, name);
    fromSubpaths[name] = value;
  }
}
assert.deepEqual(Object.keys(fromSubpaths).sort(), Object.keys(kit).sort());

// No etcd is there, so this shows only that a request is made, and that the error is of the one class.
const { etcdSource } = await import("@keelson/kit/etcd");
const server404 = createServer((_, reply) => reply.writeHead(404).end()).listen(0, "127.0.0.1");
await once(server404, "listening");
const endpoints = [`http://127.0.0.1:${server404.address().port}`];
await assert.rejects(
  kit.watchConfigAsync({ sources: etcdSource({ endpoints, prefix: "/shop/" }), schema }),
  (error) => error instanceof kit.ConfigError && error.message.includes("HTTP 404"),
);
server404.close();

const { cmd, CommandError, Config, envSource, fileSource, run, start } = kit;
const { server, token } = Config.from([
  "app.toml",
  "app.yaml",
  fileSource("app.env", { prefix: "APP_" }),
  envSource({ prefix: "APP_" }),
]).bind(schema);
assert.ok(server.timeout instanceof Temporal.Duration);
assert.equal(token.reveal(), "correct horse");

// Bun has put its own reading of the file in the environment by now.
const variables = kit.loadEnv({ CHECK_WORD: kit.t.string }, { populate: true });
assert.deepEqual([variables.CHECK_WORD, process.env.CHECK_WORD], ["pa$word#1", "pa$word#1"]);

await assert.rejects(
  run(cmd`sleep 60`, { timeout: Temporal.Duration.from({ milliseconds: 50 }) }),
  (error) => error instanceof CommandError && error.kind === "TimedOut",
);
// What `await using` calls.
await start(cmd`sleep 60`)[Symbol.asyncDispose]();

const output = await run(cmd`echo ${server.host}:${server.port} waits ${String(server.timeout)}`);
console.log(output.stdout.trim());
