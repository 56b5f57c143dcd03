// The programs of docs/deployment.md, with their addresses and paths changed to those of a test.
import { readFileSync, statSync } from "node:fs";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { encryptValue, generateKey } from "@keelson/kit/config";
import { startExample } from "../../tests/config/fixtures/examples.ts";
import { tempDir } from "../../tests/support/runtime.ts";
import { makeCertificates } from "./support/certificates.ts";
import { startCluster } from "./support/cluster.ts";
import { startRelay } from "./support/relay.ts";

/** The recipe for the last good settings, which here also prints them. */
function startRecipe(dir, endpoint, edits) {
  return startExample("last_good.ts", dir, {
    "/var/lib/shop/etcd.json": "etcd.json",
    "http://etcd-1:2379": endpoint,
    "onChange: save,": "onChange: () => (save(), show()),",
    "\nsave();": "\nsave(); show();",
    "function save":
      "const show = () => console.log(`pool ${live.current.db.poolSize}`);\nfunction save",
    ...edits,
  });
}

describe("in the page on deployment", () => {
  it("the etcd example logs in with a password's file, and follows its rotation", async () => {
    const certificates = makeCertificates();
    const { ca, client } = certificates;
    await using cluster = await startCluster({ size: 1, certificates });
    await cluster.write({ "/shop/db/pool_size": "21" });
    await cluster.enableAuth("shop", "hunter2", "/shop/");
    using dir = tempDir({ "app.toml": "", "ca.pem": ca, password: "hunter2\n" });
    await using example = startExample("etcd.ts", dir, {
      "https://etcd-1:2379": cluster.endpoints[0],
      "https://etcd-2:2379": cluster.endpoints[0],
      "https://etcd-3:2379": cluster.endpoints[0],
      "/run/secrets/etcd_password": "password",
      "/etc/shop/ca.pem": "ca.pem",
      "tls: {": `tls: { ...${JSON.stringify(client)},`,
    });
    await example.prints("21");
    await cluster.call("auth/user/changepw", { name: "shop", password: "hunter3" });
    await example.prints("refused the user or the password");
    await cluster.write({ "/shop/db/pool_size": "22" });
    dir.write("password", "hunter3\r\n");
    await example.prints("\n22");
  });

  it("the recipe starts from the last settings that were good, and then follows etcd", async () => {
    await using cluster = await startCluster({ size: 1 });
    let reads = 0;
    const count = (request) => reads += request.includes('"limit":1000');
    await using relay = await startRelay(cluster.members[0], count);
    await cluster.write({ "/shop/db_pool_size": "2", "/shop/db/password": "hunter${2}" });
    using dir = tempDir();
    const edits = { "poolSize: t.uint8": "poolSize: t.uint8, password: t.string" };
    {
      relay.cut();
      await using withNoCopy = startRecipe(dir, relay.url, edits);
      assertEquals(await withNoCopy.closed, [1, null]);
      await withNoCopy.prints("Cannot load etcd /shop/");
      relay.mend();
    }
    {
      await using first = startRecipe(dir, relay.url, edits);
      await first.prints("pool 2");
      await cluster.write({ "/shop/db_pool_size": "3" });
      await first.prints("pool 3");
      await cluster.write({ "/shop/db_pool_size": "3000" });
      await first.prints("3000 is above 255 (uint8)  /shop/db_pool_size");
      assertEquals(reads, 1);
    }
    assertEquals(statSync(dir.file("etcd.json")).mode & 0o777, 0o600);
    assertStringIncludes(readFileSync(dir.file("etcd.json"), "utf8"), "hunter${2}");

    relay.cut();
    await using second = startRecipe(dir, relay.url, edits);
    await second.prints("Starting from etcd.json");
    await second.prints("pool 3");
    await cluster.write({ "/shop/db_pool_size": "4" });
    relay.mend();
    await second.prints("pool 4");
  });

  it("the recipe starts from its copy while etcd holds a bad value, and keeps the copy", async () => {
    await using cluster = await startCluster({ size: 1 });
    const [endpoint] = cluster.endpoints;
    await cluster.write({ "/shop/db/pool_size": "2" });
    using dir = tempDir();
    {
      await using first = startRecipe(dir, endpoint);
      await first.prints("pool 2");
    }
    const copy = readFileSync(dir.file("etcd.json"), "utf8");
    await cluster.write({ "/shop/db/pool_size": "3000" });

    await using second = startRecipe(dir, endpoint);
    await second.prints("Starting from etcd.json");
    await second.prints("3000 is above 255 (uint8)");
    await second.prints("pool 2");
    await second.prints("Kept the last good settings");
    assertEquals(readFileSync(dir.file("etcd.json"), "utf8"), copy);
    await cluster.write({ "/shop/db/pool_size": "4" });
    await second.prints("pool 4");
  });

  it("the recipe keeps an encrypted value encrypted", async () => {
    await using cluster = await startCluster({ size: 1 });
    const key = generateKey();
    const encrypted = encryptValue("2", key);
    await cluster.write({ "/shop/db/pool_size": encrypted });
    using dir = tempDir();
    const edits = {
      "{ Config,": "{ Config, decryptSource,",
      "{ ...etcd, load }": `decryptSource({ ...etcd, load }, { key: "${key}" })`,
    };
    for (const _ of ["from etcd", "from the copy"]) {
      await using example = startRecipe(dir, cluster.endpoints[0], edits);
      await example.prints("pool 2");
      const copy = readFileSync(dir.file("etcd.json"), "utf8");
      assert(copy.includes(encrypted) && !copy.includes('"2"'), copy);
      await cluster.members[0].kill();
    }
  });
});
