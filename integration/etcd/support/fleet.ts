// A process full of watchers, a writer that keeps them busy, and what must hold for them at all times.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { assert, assertEquals } from "@std/assert";
import { scriptArgv } from "../../../tests/support/runtime.ts";
import { base64, until } from "./cluster.ts";

/** The time that a watcher has to catch up, from when the store can serve it. */
const CATCH_UP_MS = 10_000;

/** Writes `number` to two keys at once. A write that arrives late, after a higher one, is void. */
function writePair(cluster, number) {
  const text = String(number).padStart(6, "0");
  const isHigher = {
    key: base64("/counter"),
    target: "VALUE",
    result: "LESS",
    value: base64(text),
  };
  const values = {
    "/counter": text,
    "/shop/first": `${number}`,
    "/shop/db/last_write": `${number}`,
  };
  return cluster.tryWrite(values, number > 0 ? [isHigher] : []);
}

/** How many TCP sockets a process has. Only Linux tells. */
function socketCount(pid) {
  const table = ["tcp", "tcp6"].map((name) => `/proc/${pid}/net/${name}`).filter(existsSync)
    .flatMap((path) => readFileSync(path, "utf8").split("\n"));
  const known = new Set(table.map((row) => `socket:[${row.trim().split(/ +/)[9]}]`));
  const folder = `/proc/${pid}/fd`;
  return readdirSync(folder).filter((fd) => known.has(readlinkSync(`${folder}/${fd}`))).length;
}

/** `options` go to each `etcdSource`. On Deno the process may reach its endpoints, and do no more. */
export async function startFleet(cluster, { count = 12, ...options } = {}) {
  const { endpoints = cluster.endpoints } = options;
  let written = 0;
  await cluster.write({ "/shop/doomed": "yes" });
  await until("a write", () => writePair(cluster, written));

  const [program, ...args] = scriptArgv(new URL("../fixtures/instances.ts", import.meta.url), {
    args: [JSON.stringify({ count, endpoints, ...options })],
    permissions: [`--allow-net=${endpoints.map((url) => new URL(url).host)}`],
  });
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"], timeout: 180_000 });
  const exited = once(child, "close");
  const instances = Array.from({ length: count }, () => ({ history: [], errors: [] }));
  let timers;
  createInterface({ input: child.stdout }).on("line", (line) => {
    const event = JSON.parse(line);
    if (event.settings) instances[event.id].history.push(event.settings);
    else if (event.error) instances[event.id].errors.push(event.error);
    else timers = event.timers;
  });

  let isWriting = false;
  let writer;
  const fleet = {
    instances,
    latest: () => instances.map(({ history }) => history.at(-1)),

    startWriting() {
      isWriting = true;
      writer = (async () => {
        for (const end = Date.now() + 120_000; isWriting && Date.now() < end; await sleep(30)) {
          await writePair(cluster, ++written).catch(() => {});
        }
      })();
    },

    /** Makes one more write, which every watcher must have in time. */
    async catchUp() {
      const last = ++written;
      await until("a write", () => writePair(cluster, last));
      const hasIt = () => fleet.latest().every(({ first }) => first >= last);
      await until(`every watcher to have write ${last}`, hasIt, CATCH_UP_MS);
    },

    /** Ends the writes, and checks that every watcher ends at the last. */
    async settle() {
      isWriting = false;
      await writer;
      await fleet.catchUp();
      assertEquals(fleet.latest().map(({ first }) => first), instances.map(() => written));
    },

    /** Waits until each watcher has reported `count` errors, and checks that none has more. */
    async expectErrors(count) {
      await until("errors", () => instances.every(({ errors }) => errors.length >= count));
      for (const { errors } of instances) {
        assertEquals(errors.map(({ kind }) => kind), Array(count).fill("IoError"));
      }
    },

    /** Checks what the watchers saw, closes them, and checks that they leave nothing behind. */
    async finish() {
      for (const { history } of instances) {
        const numbers = history.map(({ first }) => first);
        assertEquals(history.map(({ db }) => db.lastWrite), numbers, "half a transaction");
        assertEquals(numbers, numbers.toSorted((a, b) => a - b), "a step back");
      }
      child.stdin.write("close\n");
      await until("close()", () => timers !== undefined);
      assertEquals(timers, 0);
      if (existsSync("/proc/self/fd")) {
        await until("the sockets to close", () => socketCount(child.pid) === 0, 3000);
      }
      child.stdin.end();
      assertEquals(await exited, [0, null]);
    },

    async [Symbol.asyncDispose]() {
      isWriting = false;
      if (child.exitCode === null) child.kill("SIGKILL");
      await Promise.all([writer, exited]);
    },
  };
  try {
    await until("the watchers", () => fleet.latest().every(Boolean) || child.exitCode !== null);
    assert(child.exitCode === null, "the watchers did not start");
    await until("their watches", async () => await cluster.watchCount() === count);
    if (existsSync("/proc/self/fd")) {
      await until("their sockets", () => socketCount(child.pid) >= count);
    }
  } catch (error) {
    await fleet[Symbol.asyncDispose]();
    throw error;
  }
  return fleet;
}
