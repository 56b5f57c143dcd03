// What operators do on purpose: replace a cluster, change a password, start the app before the store.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ConfigError, Secret } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";
import { watchAsync } from "../../tests/config/fixtures/watching.ts";
import { assertHides } from "../../tests/config/support.ts";
import { base64, startCluster, until } from "./support/cluster.ts";
import { startRelay } from "./support/relay.ts";

const auth = { user: "shop", password: "hunter2" };
const shop = (endpoints, options) => etcdSource({ endpoints, prefix: "/shop/", ...options });

/** A cluster of one member. Any two have their key at the same revision. */
async function storeWith(port) {
  const cluster = await startCluster({ size: 1 });
  await cluster.write({ "/shop/port": port });
  return cluster;
}

/** A watcher that keeps the messages of its errors. */
async function follow(source, options) {
  const errors = [];
  const onError = ({ message }) => errors.push(message);
  const watched = await watchAsync(source, { onError, ...options });
  return {
    ...watched,
    errors,
    reaches: (port) => until(`port ${port}`, () => watched.live.current.port === port),
    reports: (part) => until(part, () => errors.some((message) => message.includes(part))),
  };
}

async function refused(loading, part) {
  const error = await assertRejects(() => loading, ConfigError, part);
  assertEquals(error.kind, "IoError");
  assertHides(error, "hunter");
}

function moveAtOnce(relay, cluster) {
  relay.moveTo(cluster.members[0]);
  relay.cut();
  relay.mend();
}

const isWatched = (cluster) => until("a watch", async () => await cluster.watchCount() === 1);

describe("a watcher follows a cluster that is replaced", () => {
  it("behind each of its addresses, at the same revisions, and back", async () => {
    await using old = await storeWith("2");
    await using fresh = await storeWith("3");
    await using one = await startRelay(old.members[0]);
    await using two = await startRelay(old.members[0]);
    using watched = await follow(shop([one.url, two.url]));
    await isWatched(old);
    for (const relay of [one, two]) moveAtOnce(relay, fresh);
    await watched.reaches(3);
    await fresh.write({ "/shop/port": "4" });
    await watched.reaches(4);
    await old.write({ "/shop/port": "5" });
    for (const relay of [one, two]) moveAtOnce(relay, old);
    await watched.reaches(5);
    assertEquals(watched.errors.filter((message) => message.includes("another cluster")), []);
  });

  it("by one that was built anew with the same ID", async () => {
    await using cluster = await storeWith("2");
    const [member] = cluster.members;
    await using relay = await startRelay(member);
    using watched = await follow(shop([relay.url]));
    relay.cut();
    await member.kill();
    member.args.push(`--data-dir=${cluster.dir.file("anew")}`);
    member.start();
    await cluster.ready();
    await cluster.write({ "/shop/port": "3" });
    relay.mend();
    await watched.reaches(3);
  });

  it("while the old one keeps its sockets open, and at once on reload()", async () => {
    await using old = await storeWith("2");
    await using fresh = await storeWith("3");
    await using relay = await startRelay(old.members[0]);
    using idle = await follow(shop([relay.url]));
    using reloaded = await follow(shop([relay.url]));
    await until("the watches", async () => await old.watchCount() === 2);
    // Each opens a second socket, on which it checks on its member.
    const reads = await old.requestCount("Range");
    await until("their checks", async () => await old.requestCount("Range") >= reads + 2);
    relay.moveTo(fresh.members[0]);
    await reloaded.live.reload();
    assertEquals(reloaded.live.current, { port: 3 });
    await isWatched(fresh);
    await idle.reaches(3);
    await until("no watch", async () => await old.watchCount() === 0);
    assertEquals([idle.errors, reloaded.errors], [[], []]);
  });

  it("and that has never heard of its token", async () => {
    await using old = await storeWith("2");
    await using fresh = await storeWith("3");
    // A token names the place in the log at which it was given.
    for (let count = 0; count < 200; count++) await old.call("kv/deleterange", { key: "AA==" });
    for (const one of [old, fresh]) await one.enableAuth(auth.user, auth.password, "/shop/");
    await using relay = await startRelay(old.members[0]);
    using watched = await follow(shop([relay.url], { auth, timeout: "2s" }));
    await isWatched(old);
    moveAtOnce(relay, fresh);
    await watched.reaches(3);
  });

  it("but not to an older revision", async () => {
    await using old = await storeWith("2");
    await using empty = await startCluster({ size: 1 });
    await using relay = await startRelay(old.members[0]);
    using watched = await follow(shop([relay.url]));
    moveAtOnce(relay, empty);
    await watched.reports("restored from a backup or replaced");
    assertEquals(watched.live.current, { port: 2 });
  });
});

describe("endpoints of two clusters", () => {
  it("are an error once a watcher meets the second, whose values it never takes", async () => {
    await using first = await storeWith("2");
    await using second = await storeWith("3");
    await using one = await startRelay(first.members[0]);
    await using two = await startRelay(second.members[0]);
    two.cut();
    using watched = await follow(shop([one.url, two.url]));
    await isWatched(first);
    two.mend();
    const reason = `${two.url} belongs to another cluster than ${one.url}`;

    moveAtOnce(one, first); // its own cluster is there to go back to
    await watched.reports(reason);
    await first.write({ "/shop/port": "4" });
    await watched.expect("2>4");

    one.cut();
    await refused(watched.live.reload(), reason);
    await first.write({ "/shop/port": "5" });
    one.mend();
    await watched.expect("4>5");
  });
});

describe("a password that is changed", () => {
  const change = (cluster, password) =>
    cluster.call("auth/user/changepw", { name: auth.user, password });

  it("is asked for at each login, and a refused one is not sent again for minutes", async () => {
    await using cluster = await storeWith("2");
    await cluster.enableAuth(auth.user, "hunter2", "/shop/");
    const file = cluster.dir.write("password", "hunter2");
    let [asked, logins] = [0, 0];
    const password = () => (asked++, Promise.resolve(new Secret(readFileSync(file, "utf8"))));
    const count = (request) => logins += request.includes("auth/authenticate");
    await using relay = await startRelay(cluster.members[0], count);
    using watched = await follow(shop([relay.url], { auth: { ...auth, password } }));
    await watched.live.reload();
    assertEquals([asked, logins], [1, 1]);

    await change(cluster, "hunter3");
    await watched.reports("refused the user or the password");
    await refused(watched.live.reload(), "refused the user or the password");
    await until("more tries", () => asked >= 6);
    assertEquals([logins, watched.errors.length], [2, 1]);

    await cluster.write({ "/shop/port": "3" });
    cluster.dir.write("password", "hunter3");
    await watched.reaches(3);
    assertEquals(logins, 3);
    assertHides(watched.errors, "hunter");
  });

  it("and changed back is taken again once those minutes are over", async () => {
    await using cluster = await storeWith("2");
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    using watched = await follow(shop(cluster.endpoints, { auth }));
    await change(cluster, "hunter3");
    await refused(watched.live.reload(), "the password");
    await change(cluster, auth.password);
    await cluster.write({ "/shop/port": "3" });
    const now = performance.now.bind(performance);
    try {
      performance.now = () => now() + 90_000;
      await refused(watched.live.reload(), "the password");
      performance.now = () => now() + 240_000;
      await watched.reaches(3);
    } finally {
      delete performance.now;
    }
  });

  it("is tried at each load that nobody watches, and a line feed in it gets a hint", async () => {
    await using cluster = await storeWith("2");
    await cluster.enableAuth(auth.user, "hunter2", "/shop/");
    const source = shop(cluster.endpoints, { auth: { ...auth, password: "hunter3\n" } });
    await refused(source.load(), "has a line feed");
    await change(cluster, "hunter3\n");
    assertEquals(await source.load(), { port: "2" });
  });
});

describe("the option wait", () => {
  it("lets the app start before the store and its keys, and holds up no reload", async () => {
    await using cluster = await startCluster({ size: 1 });
    const [member] = cluster.members;
    await member.kill();
    const starting = follow(shop(cluster.endpoints, { wait: "1h" }));
    const document = etcdSource({ endpoints: cluster.endpoints, key: "/a.toml", wait: "1h" })
      .load();
    await sleep(700);
    member.start();
    await cluster.ready();
    const reads = await cluster.requestCount("Range");
    await until("reads of no key", async () => await cluster.requestCount("Range") >= reads + 4);
    await cluster.write({ "/shop/port": "2", "/a.toml": 'a = "b"' });
    using watched = await starting;
    assertEquals([watched.live.current, await document], [{ port: 2 }, { a: "b" }]);
    await cluster.write({ "/shop/port": "3" });
    await watched.expect("2>3");
    assertEquals(watched.errors, []);
    await member.kill();
    await refused(watched.live.reload(), "refused the connection");
  });

  it("says that it waited for keys, but not after a failure that came at once", async () => {
    await using cluster = await storeWith("2");
    const { endpoints } = cluster;
    const waited = "; the start gave up after waiting 0.3 s";
    await refused(shop(endpoints, { prefix: "/no/", wait: 300 }).load(), waited);
    await refused(etcdSource({ endpoints, key: "/no.toml", wait: 300 }).load(), `exist${waited}`);

    const started = shop(endpoints, { wait: 300 });
    await started.load();
    await cluster.write({ "/shop/port": null });
    const reload = await assertRejects(() => started.load(), ConfigError, "there is no key");
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    const denied = await assertRejects(() => shop(endpoints, { wait: 300 }).load(), ConfigError);
    for (const { message } of [reload, denied]) assert(!message.includes("waiting"), message);
  });

  it("waits for no wrong password, forbidden prefix or limit, but for a password's file", async () => {
    await using cluster = await storeWith("2");
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    const source = (options) => shop(cluster.endpoints, { auth, wait: "1h", ...options });
    await refused(source({ auth: { ...auth, password: "hunter3" } }).load(), "the password");
    await refused(source({ auth: undefined }).load(), "wants a login");
    await refused(source({ prefix: "/other/" }).load(), "grant the user a role");
    const limits = { sourceBytes: 1 };
    await assertRejects(() => watchAsync(source(), { limits }), ConfigError, "sourceBytes");

    const password = () => readFileSync(cluster.dir.file("password"), "utf8");
    const loading = source({ auth: { ...auth, password } }).load();
    await sleep(100);
    cluster.dir.write("password", auth.password);
    assertEquals(await loading, { port: "2" });
  });
});

describe("a prefix with no keys", () => {
  it("stops a start, and leaves a watcher its settings", async () => {
    await using cluster = await storeWith("2");
    const source = (options) => shop(cluster.endpoints, options);
    await refused(watchAsync(source({ prefix: "/shpo/" })), "etcd /shpo/: there is no key");
    await refused(source({ prefix: "/shpo/", wait: 300 }).load(), "{ required: false }");
    assertEquals(await source({ prefix: "/shpo/", required: false }).load(), {});

    using watched = await watchAsync(source());
    await cluster.call("kv/deleterange", { key: base64("/shop/"), range_end: base64("/shop0") });
    await watched.expect("IoError");
    await cluster.write({ "/shop/": "", "/shop/db/": "" });
    await watched.expect("IoError");
    assertEquals(watched.live.current, { port: 2 });
    await cluster.write({ "/shop/port": "3" });
    await watched.expect("2>3");
  });
});
