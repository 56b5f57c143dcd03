import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  compositeSource,
  Config,
  ConfigError,
  decryptSource,
  encryptValue,
  generateKey,
  t,
} from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";
import { watch, watchAsync } from "../../tests/config/fixtures/watching.ts";
import { app, assertHides, fails, yaml } from "../../tests/config/support.ts";
import { startCluster, until } from "./support/cluster.ts";
import { startRelay } from "./support/relay.ts";

async function rejects(loading, kind, ...parts) {
  const error = await assertRejects(() => loading, ConfigError);
  assertEquals(error.kind, kind, error.message);
  for (const part of parts) assertStringIncludes(error.message, part);
}

/** One cluster serves all the steps, each of which has a prefix of its own. */
function withCluster(name, steps) {
  it(name, async (context) => {
    await using cluster = await startCluster({ size: 1, flags: ["--max-txn-ops=5000"] });
    const etcd = (options) => etcdSource({ endpoints: cluster.endpoints, ...options });
    for (const [title, step] of Object.entries(steps)) {
      await (context.test ?? context.step).call(context, title, () => step(cluster, etcd));
    }
  });
}

const manyKeys = (prefix, value) =>
  Object.fromEntries(Array.from({ length: 2500 }, (_, at) => [`${prefix}k${at}`, value]));

describe("etcdSource()", () => {
  withCluster("reads", {
    async "the keys below a prefix as text, with each key as its origin"(cluster, etcd) {
      await cluster.write({
        "/shop/": "",
        "/shop/db/": "",
        "/shop/db/pool_size": "8",
        "/shop/hosts/0": "a",
        "/shop/hosts/1": "b",
        "/shop/tags": "x, y",
        "/shop/version": "1.10",
        "/shop/größe": "naïve ${version}\n",
        "/shop/blank": "",
        "/shopping/cart": "no",
        "/shop0": "no",
      });
      const config = await Config.fromAsync(etcd({ prefix: "/shop" }));
      const schema = {
        db: { poolSize: t.uint8 },
        hosts: t.list(t.string),
        tags: t.list(t.string),
        version: t.string,
        größe: t.string,
        blank: t.int.default(5),
      };
      assertEquals(config.bind(schema, { unknownKeys: "error" }), {
        db: { poolSize: 8 },
        hosts: ["a", "b"],
        tags: ["x", "y"],
        version: "1.10",
        größe: "naïve ${version}\n",
        blank: 5,
      });
      assertEquals(config.explain("db.poolSize").origin, { source: "/shop/db/pool_size" });
      fails(() => config.get("version", t.int), "ConversionError", "from /shop/version");
      const sources = [yaml("db: { poolSize: 1 }"), etcd({ prefix: "/shop/" })];
      assertEquals((await Config.fromAsync(sources)).toObject().db, { poolSize: "8" });
      const overridden = await Config.fromAsync([...sources, app({ APP_DB_POOL_SIZE: "9" })]);
      assertEquals(overridden.get("db.poolSize", t.int), 9);
      assertEquals(await etcd({ prefix: "/empty/", required: false }).load(), {});
    },

    async "no key in silence"(cluster, etcd) {
      await cluster.write({
        "/binary/store": Buffer.from([0xff, 0]),
        "/binary/port": "1",
        "/bare/": "port: 1",
        "/twins/pool_size": "1",
        "/twins/poolSize": "2",
      });
      const binary = await Config.fromAsync(etcd({ prefix: "/binary/" }));
      assertEquals(binary.get("port"), "1");
      fails(() => binary.get("store"), "ParseError", "UTF-8", "/binary/store");
      await rejects(etcd({ prefix: "/bare/" }).load(), "ParseError", "/bare/", '"key"');
      const twins = await Config.fromAsync(etcd({ prefix: "/twins/" }));
      fails(
        () => twins.bind({ poolSize: t.int }),
        "ValidationError",
        "/twins/poolSize and /twins/pool_size",
      );
    },

    async "one key as a document, with its lines"(cluster, etcd) {
      const text = "db:\n  host: a\n  version: 1.10";
      await cluster.write({ "/doc/app.yaml": text, "/doc/app.yaml.old": "[", "/doc/bad": "{\n[" });
      const config = await Config.fromAsync(etcd({ key: "/doc/app.yaml" }));
      assertEquals(config.get("db.version"), "1.10");
      assertEquals(config.explain("db.host").origin, { source: "/doc/app.yaml", line: 2 });
      await rejects(etcd({ key: "/doc/bad", format: "json" }).load(), "ParseError", "/doc/bad:2");
      await rejects(etcd({ key: "/doc/none.toml" }).load(), "IoError", "does not exist");
    },

    async "secrets, which no diagnostic shows"(cluster, etcd) {
      const key = generateKey();
      await cluster.write({
        "/plain/db/password": "hunter2",
        "/plain/pin": encryptValue("hunter3", key),
        "/plain/host": "visible",
        "/hidden/code": "hunter4",
        "/hidden.env": "NOTE=hunter5",
        "/hidden.yaml": "list: [hunter6]",
      });
      const config = await Config.fromAsync([
        decryptSource(etcd({ prefix: "/plain/" }), { key }),
        etcd({ prefix: "/hidden/", secret: true }),
        etcd({ key: "/hidden.env", secret: true }),
        etcd({ key: "/hidden.yaml", secret: true }),
      ]);
      assertEquals([config.get("pin"), config.explain("host").value], ["hunter3", "visible"]);
      assertHides([config, config.explainAll()], "hunter");
      assertHides(
        fails(() => config.bind({ code: t.int }, { unknownKeys: "error" }), "ValidationError"),
        "hunter",
      );
    },

    async "within the limits"(cluster, etcd) {
      await cluster.write({ "/big/a": "x".repeat(900), "/big/b/c/d": "1", "/big/e": "1" });
      for (const limits of [{ values: 2 }, { sourceBytes: 900 }, { depth: 2 }]) {
        const loading = Config.fromAsync(etcd({ prefix: "/big/" }), { limits });
        await rejects(loading, "LimitExceeded", `limits.${Object.keys(limits)}`);
      }
      for (const name of ["a", "b", "c"]) {
        await cluster.write({ [`/huge/${name}`]: "x".repeat(1e6) });
      }
      const source = etcd({ prefix: "/huge/" });
      await rejects(Config.fromAsync(source, { limits: { sourceBytes: 9 } }), "LimitExceeded");
      assertEquals((await source.load()).c.length, 1e6);
    },

    async "one revision over many pages, whatever happens between them"(cluster, etcd) {
      await cluster.write(manyKeys("/pages/", "old"));
      let between = () => cluster.write(manyKeys("/pages/", "new"));
      await using relay = await startRelay(cluster.members[0], async (request) => {
        if (!request.includes('"revision"')) return;
        const act = between;
        between = () => {};
        await act();
      });
      const source = etcd({ endpoints: [relay.url], prefix: "/pages/", timeout: "20s" });
      assertEquals(await source.load(), manyKeys("", "old"));
      between = async () => cluster.compact(await cluster.write(manyKeys("/pages/", "newer")));
      assertEquals(await source.load(), manyKeys("", "newer"));
    },
  });

  withCluster("is watched", {
    async "with no read for a change, and through a bad write"(cluster, etcd) {
      await cluster.write({ "/live/port": "2" });
      let reads = 0;
      const count = (request) => reads += request.includes('"limit":1000');
      await using relay = await startRelay(cluster.members[0], count);
      using watched = await watchAsync(
        etcd({ endpoints: [relay.url], prefix: "/live/", required: false }),
      );
      for (const [port, event] of [["3", "2>3"], ["x", "ValidationError"], [null, "3>1"]]) {
        await cluster.write({ "/live/port": port, "/live0": "4" });
        await watched.expect(event);
      }
      await cluster.write({ ...manyKeys("/live/", "x".repeat(200)), "/live/port": "5" });
      await watched.expect("1>5");
      assertEquals(reads, 1);
    },

    async "as a document, which may be deleted"(cluster, etcd) {
      await cluster.write({ "/live.toml": "port = 2" });
      using watched = await watchAsync(etcd({ key: "/live.toml" }));
      for (
        const [text, event] of [["port =", "ParseError"], [null, "IoError"], ["port=3", "2>3"]]
      ) {
        await cluster.write({ "/live.toml": text });
        await watched.expect(event);
      }
    },

    async "through each kind of wrapper, by watchers that share it"(cluster, etcd) {
      await until("no watch", async () => await cluster.watchCount() === 0);
      const source = etcd({ prefix: "/wrapped/", required: false });
      const all = await Promise.all([
        compositeSource([source]),
        decryptSource(source, { key: generateKey() }),
        { ...source, name: "spread" },
        { name: "wrapper", load: async () => ({ ...await source.load(), extra: 1 }) },
        { name: "late", load: () => sleep(1).then(source.load) },
      ].map((wrapped) => watchAsync(wrapped)));
      try {
        await cluster.write({ "/wrapped/port": "2" });
        await Promise.all(all.map((watched) => watched.expect("1>2")));
        assertEquals(await cluster.watchCount(), 1);
        for (const watched of all.slice(0, -1)) watched.live.close();
        await cluster.write({ "/wrapped/port": "3" });
        await all.at(-1).expect("2>3");
      } finally {
        for (const watched of all) watched.live.close();
      }
      fails(() => watch(source), "IoError", "watchConfigAsync");
      await until("no watch", async () => await cluster.watchCount() === 0);
    },

    async "and reload() sees a write that the watch has not brought"(cluster, etcd) {
      await using relay = await startRelay(cluster.members[0]);
      const source = etcd({ endpoints: [relay.url], prefix: "/reload/", required: false });
      using watched = await watchAsync(source);
      using other = await watchAsync(source);
      await until("the watch", async () => await cluster.watchCount() === 1);
      relay.forgetWatches();
      await cluster.write({ "/reload/port": "2" });
      await watched.live.reload();
      assertEquals(watched.live.current, { port: 2 });
      await other.expect("1>2");
    },

    async "and an outage is reported once, however many loads it fails"(cluster, etcd) {
      await using relay = await startRelay(cluster.members[0]);
      const source = etcd({ endpoints: [relay.url], prefix: "/outage/", required: false });
      using watched = await watchAsync(source, { pollEvery: 20 });
      relay.cut();
      await rejects(watched.live.reload(), "IoError", relay.url);
      await cluster.write({ "/outage/port": "2" });
      await rejects(watched.live.reload(), "IoError");
      await watched.expect("IoError");
      relay.mend();
      await watched.expect("1>2");
    },

    async "with no gap after the read, also if a delete there is compacted"(cluster, etcd) {
      await cluster.write({ "/gap/port": "2" });
      let compaction;
      const compact = async () => cluster.compact(await cluster.write({ "/gap/port": null }));
      const starts = [];
      await using relay = await startRelay(cluster.members[0], (request) => {
        if (request.includes("create_request")) starts.push(Date.now());
        return starts.length > 0 && (compaction ??= compact());
      });
      using watched = await watchAsync(
        etcd({ endpoints: [relay.url], prefix: "/gap/", required: false }),
      );
      await watched.expect("2>1");
      await until("a new watch", () => starts.length > 1);
    },

    async "within the limits, and again once the keys fit"(cluster, etcd) {
      const limits = { sourceBytes: 100 };
      using watched = await watchAsync(etcd({ prefix: "/grow/", required: false }), { limits });
      await until("the watch", async () => await cluster.watchCount() === 1);
      await cluster.write({ "/grow/port": "2", "/grow/note": "x".repeat(100) });
      await watched.expect("LimitExceeded");
      await sleep(1000);
      await cluster.write({ "/grow/note": null });
      await watched.expect("1>2");
    },

    async "and lists new keys in the order of a new read"(cluster, etcd) {
      await cluster.write({ "/order/limits/m": "1" });
      const options = { schema: { limits: t.record(t.int) } };
      using watched = await watchAsync(etcd({ prefix: "/order/" }), options);
      await cluster.write({ "/order/limits/z": "2", "/order/limits/a": "3" });
      await until("the keys", () => watched.live.current.limits.z);
      assertEquals(Object.keys(watched.live.current.limits), ["a", "m", "z"]);
    },
  });

  it("never goes back to an older revision, as of a store that was restored", async () => {
    await using cluster = await startCluster({ size: 1 });
    const [member] = cluster.members;
    for (const port of ["2", "3", "4"]) await cluster.write({ "/shop/port": port });
    const source = etcdSource({ endpoints: cluster.endpoints, prefix: "/shop/" });
    const errors = [];
    using watched = await watchAsync(source, { onError: ({ message }) => errors.push(message) });
    await member.kill();
    await until("the outage", () => errors.length > 0);
    member.args.push(`--data-dir=${cluster.dir.file("restored")}`);
    member.start();
    await cluster.write({ "/shop/port": "2" });
    await until("the reason", () => errors.length > 1);
    assertStringIncludes(errors.at(-1), "is at revision");
    await rejects(watched.live.reload(), "IoError", "restored from a backup");
    assertEquals(watched.live.current, { port: 4 });
  });
});
