import { setTimeout as sleep } from "node:timers/promises";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  compositeSource,
  ConfigError,
  decryptSource,
  generateKey,
  watchConfigAsync,
} from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { SlowStore, Store, until, watch, watchAsync } from "./fixtures/watching.ts";
import { assertHides, fails } from "./support.ts";

describe("a source's watch()", () => {
  it("makes a watcher load, and a burst of calls makes it load once", async () => {
    const store = new Store({ port: 2 });
    using watched = watch(store);
    for (let port = 3; port <= 100; port++) store.set({ port });
    await watched.expect("2>100");
    assertEquals([store.loads, store.listeners.size], [2, 1]);
  });

  const key = generateKey();
  const wrappers = {
    "compositeSource": (source) => compositeSource([compositeSource([source])]),
    "decryptSource": (source) => decryptSource(source, { key }),
    "a spread": (source) => ({ ...compositeSource([source]), name: "spread" }),
    "a wrapper": (source) => {
      const inner = decryptSource(source, { key });
      return { name: "wrapper", load: () => ({ ...inner.load(), extra: 1 }) };
    },
    "a wrapper that waits first": (source) => {
      const inner = compositeSource([source]);
      return { name: "wrapper", load: () => sleep(1).then(() => structuredClone(inner.load())) };
    },
  };
  for (const [name, wrap] of Object.entries(wrappers)) {
    it(`is followed through ${name}, as a file is, and stopped by close()`, async () => {
      using dir = tempDir({ "app.yaml": "port: 2" });
      const store = new Store({});
      using watched = await watchAsync([wrap(dir.file("app.yaml")), wrap(store)]);
      dir.write("app.yaml", "port: 3");
      await watched.expect("2>3");
      store.set({ port: 4 });
      await watched.expect("3>4");
      assertEquals(store.listeners.size, 1);
      watched.live.close();
      assertEquals(store.listeners.size, 0);
    });
  }

  it("is stopped when a load no longer uses its source", async () => {
    const stores = [new Store({ port: 2 }), new Store({ port: 3 })];
    let chosen = 0;
    using watched = watch({ name: "either", load: () => compositeSource([stores[chosen]]).load() });
    chosen = 1;
    await watched.live.reload();
    assertEquals(stores.map(({ listeners }) => listeners.size), [0, 1]);
    stores[1].set({ port: 4 });
    await watched.expect("2>3", "3>4");
  });

  it("is stopped if the first load fails", async () => {
    const [bad, slow] = [new Store({ port: -1 }), new SlowStore({ port: 2 })];
    fails(() => watch(bad), "ValidationError");
    await assertRejects(() => watchAsync(bad), ConfigError, "-1");
    fails(() => watch(slow), "IoError", "watchConfigAsync");
    assertEquals([bad.listeners.size, slow.listeners.size], [0, 0]);
  });

  it("is an error that shows no secret if it throws, or gives no function", () => {
    const source = (watch) => ({ name: "bus", load: () => ({}), watch });
    const refuse = () => {
      throw new Error("no route to amqp://app:hunter2@bus");
    };
    assertHides(fails(() => watch(source(refuse)), "IoError", "bus", "watch()"), "hunter2");
    fails(() => watch(source(() => Promise.resolve())), "IoError", "a function that stops it");
  });

  it("may throw when it is stopped, and the others are stopped all the same", async () => {
    const store = new Store({});
    let isUsed = true;
    const stop = () => JSON.parse("");
    const faulty = compositeSource([{ name: "faulty", load() {}, watch: () => stop }, store]);
    using watched = watch({ name: "optional", load: () => isUsed ? faulty.load() : {} });
    isUsed = false;
    await watched.live.reload();
    await watched.expect("IoError");
    assertEquals(store.listeners.size, 0);
  });
});

describe("watchConfigAsync()", () => {
  it("starts no load while one runs, and answers all changes meanwhile with one more", async () => {
    const store = new SlowStore({ port: 2 });
    using watched = await watchAsync(store, { pollEvery: 60_000 });
    store.set({ port: 3 });
    await until(() => store.unfinished > 0);
    for (const port of [4, 5, 6]) {
      store.set({ port });
      await sleep(40);
    }
    assertEquals(store.unfinished, 1);
    await store.finish();
    await store.finish();
    await watched.expect("2>3", "3>6");
    assertEquals(store.loads, 3);
  });

  it("loads no source again while it is still at a load that another source has failed", async () => {
    const [slow, other] = [new SlowStore({ port: 2 }), new Store({})];
    using watched = await watchAsync([slow, other]);
    other.set(new Error("down"));
    await watched.expect("IoError");
    other.set({ port: 3 });
    await watched.expect();
    assertEquals(slow.unfinished, 1);
    await slow.finish();
    await slow.finish();
    await watched.expect("2>3");
  });

  it("takes up a change that came during the first load, after it has given its result", async () => {
    const store = new Store({ port: 2 });
    const inner = compositeSource([store]);
    const load = async () => {
      const data = inner.load();
      if (store.loads === 1) store.set({ port: 3 });
      return await sleep(50, data);
    };
    using watched = await watchAsync({ name: "slow", load });
    assertEquals(watched.live.current, { port: 2 });
    await watched.expect("2>3");
  });

  it("runs nothing after close(), not even for a load that was under way", async () => {
    const store = new SlowStore({ port: 2, stray: 1 });
    const warnings = [];
    const options = { pollEvery: 10, unknownKeys: "warn", onWarning: (one) => warnings.push(one) };
    using watched = await watchAsync(store, options);
    const [changed] = store.listeners;
    store.data = { port: 3, other: 1 };
    const reloaded = watched.live.reload();
    await until(() => store.unfinished > 0);
    watched.live.close();
    await assertRejects(() => reloaded, ConfigError, "close()");
    await store.finish();
    changed();
    await assertRejects(() => watched.live.reload(), ConfigError, "close()");
    await watched.expect();
    assertEquals([watched.live.current, store.loads, warnings.length], [{ port: 2 }, 2, 1]);
  });

  it("rejects an option that it cannot use", async () => {
    const start = (options) => watchConfigAsync({ sources: [], schema: {}, ...options });
    await assertRejects(() => start({ poll: 1 }), TypeError, "watchConfigAsync takes");
    await assertRejects(() => start({ limits: { depth: -1 } }), TypeError, "limits.depth");
  });
});

describe("reload()", () => {
  it("waits for a load that began after the call", async () => {
    const store = new SlowStore({ port: 2 });
    using watched = await watchAsync(store);
    store.set({ port: 3 });
    await until(() => store.unfinished > 0);
    store.data = { port: 4 };
    const seen = [];
    const calls = [1, 2].map(() =>
      watched.live.reload().then(() => seen.push(watched.live.current.port))
    );
    await store.finish();
    await watched.expect("2>3");
    assertEquals(seen, []);
    await store.finish();
    await Promise.all(calls);
    assertEquals([seen, store.loads], [[4, 4], 3]);
  });

  it("rejects with what onError gets, and does no harm if nobody waits for it", async () => {
    const data = { port: 2 };
    using watched = watch({ name: "data", load: () => data });
    data.port = 70_000;
    await assertRejects(() => watched.live.reload(), ConfigError, "70000");
    watched.live.reload();
    await watched.expect("ValidationError", "ValidationError");
    assertEquals(watched.live.current, { port: 2 });
  });

  it("may be awaited in onChange", async () => {
    const store = new Store({ port: 2 });
    const seen = [];
    const onChange = async ({ port }) => {
      store.data = { port: 4 };
      await watched.live.reload();
      seen.push(port);
    };
    using watched = watch(store, { onChange });
    store.set({ port: 3 });
    await until(() => seen.length === 2);
    assertEquals(seen, [3, 4]);
  });
});

describe("pollEvery", () => {
  it("finds changes that nothing tells of, and reports a lasting fault once", async () => {
    const data = { port: 2 };
    using watched = watch({ name: "data", load: () => data }, { pollEvery: "10ms" });
    for (const [port, event] of [[3, "2>3"], [-1, "ValidationError"], [-2, "ValidationError"]]) {
      data.port = port;
      await watched.expect(event);
    }
    data.port = 4;
    await watched.expect("3>4");
    data.port = -2;
    await watched.expect("ValidationError");
  });

  it("takes a duration, and a span that is too long for a timer does not become a short one", async () => {
    const [quick, slow] = [new Store({}), new Store({})];
    using _quick = watch(quick, { pollEvery: Temporal.Duration.from({ milliseconds: 5 }) });
    using _slow = watch(slow, { pollEvery: "90d" });
    await until(() => quick.loads > 10);
    assert(quick.loads > 10);
    assertEquals(slow.loads, 1);
  });

  it("refuses what is no span of time", () => {
    for (const pollEvery of [0, -1, NaN, "soon", "P1M", null, true, {}]) {
      assertThrows(() => watch([], { pollEvery }), TypeError, '"pollEvery"');
    }
  });
});
