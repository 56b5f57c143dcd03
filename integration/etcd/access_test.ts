// The start of a source: reaching a member, TLS, and logging in.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ConfigError, Secret } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";
import { watchAsync } from "../../tests/config/fixtures/watching.ts";
import { assertHides } from "../../tests/config/support.ts";
import { itOnDeno, runScript, tempDir } from "../../tests/support/runtime.ts";
import { makeCertificates } from "./support/certificates.ts";
import { freePort, startCluster, until } from "./support/cluster.ts";

const auth = { user: "shop", password: "hunter2" };
const load = (options) => etcdSource({ prefix: "/shop/", ...options }).load();
const closedPort = async () => `http://127.0.0.1:${await freePort()}`;

async function refused(options, ...parts) {
  const error = await assertRejects(() => load(options), ConfigError);
  assertEquals(error.kind, "IoError");
  for (const part of parts) assertStringIncludes(error.message, part);
  assertHides(error, "hunter");
  return error.message;
}

describe("etcdSource() at the start", () => {
  it("passes over endpoints that are dead or frozen, and names each if all are", async () => {
    await using good = await startCluster({ size: 1 });
    await using frozen = await startCluster({ size: 1 });
    await good.write({ "/shop/port": "2" });
    frozen.members[0].freeze();
    const [dead, silent] = [await closedPort(), frozen.endpoints[0]];
    const endpoints = [dead, silent, new URL(good.endpoints[0])];
    const loads = Array.from({ length: 12 }, () => load({ endpoints, auth }));
    for (const data of await Promise.all(loads)) assertEquals(data, { port: "2" });

    assertEquals(
      await refused({ endpoints: [dead, silent], auth, timeout: "1s" }),
      `Cannot load etcd /shop/: ${dead} refused the connection; ${silent} gave no answer in 1000 ms`,
    );
    // No timeout is waited for when nothing can come of it.
    const source = etcdSource({ endpoints: [dead], prefix: "/shop/", timeout: "1d" });
    await assertRejects(() => watchAsync(source), ConfigError, dead);
  });

  it("says when a server is not etcd, shows nothing of its answer, and follows no redirect", async () => {
    const paths = [];
    const server = createServer(({ url }, reply) => {
      paths.push(url);
      const [, status] = url.split("/");
      reply.writeHead(Number(status), { Location: "/200/elsewhere" }).end('"hunter2"');
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      for (const status of [200, 307, 404]) {
        const endpoints = [`http://127.0.0.1:${server.address().port}/${status}/`];
        await refused({ endpoints }, `HTTP ${status}, but not as etcd`);
        await refused({ endpoints, auth }, `HTTP ${status}, but not as etcd`);
      }
      assertEquals(paths.filter((path) => !path.includes("/v3/")), []);
    } finally {
      await once(server.close(), "close");
    }
  });

  it("works through etcd's TCP proxy, and says that its gRPC proxy will not do", async () => {
    await using cluster = await startCluster({ size: 1 });
    await cluster.write({ "/shop/port": "2" });
    for (const [kind, part] of [["gateway", '"port":"2"'], ["grpc-proxy", "grpc-proxy has no"]]) {
      const { host } = new URL(await closedPort());
      const args = [kind, "start", `--endpoints=127.0.0.1:${cluster.members[0].port}`];
      const options = { cwd: cluster.dir.path, stdio: "ignore", timeout: 60_000 };
      const proxy = spawn("etcd", [...args, `--listen-addr=${host}`], options);
      const ended = once(proxy, "exit");
      const outcome = () => load({ endpoints: [`http://${host}`] }).then(JSON.stringify, String);
      await until(part, async () => (await outcome()).includes(part))
        .finally(() => proxy.kill("SIGKILL") && ended);
    }
  });

  it("logs in, needs only the right to read, and says what is denied", async () => {
    await using cluster = await startCluster({ size: 1 });
    const { endpoints } = cluster;
    await cluster.write({ "/shop/port": "2" });
    using early = await watchAsync(etcdSource({ endpoints, prefix: "/shop/", auth }));
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    await cluster.write({ "/shop/port": "3" });
    await early.expect("2>3");
    await early.live.reload();

    const wrapped = { ...auth, password: new Secret(auth.password) };
    assertEquals(await load({ endpoints, auth: wrapped }), { port: "3" });
    await refused({ endpoints }, 'pass the option "auth"');
    await refused(
      { endpoints, auth: { ...auth, password: "hunter3" } },
      "the user or the password",
    );
    await refused({ endpoints, auth, prefix: "/other/" }, "etcd /other/", "grant the user a role");
  });

  it("renews a JWT that a change of roles has voided", async () => {
    using keys = tempDir();
    const key = keys.write("jwt.key", "a key for this test alone");
    const flags = [`--auth-token=jwt,priv-key=${key},sign-method=HS256`];
    await using cluster = await startCluster({ size: 1, flags });
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    const source = etcdSource({ endpoints: cluster.endpoints, prefix: "/shop/", auth });
    await cluster.write({ "/shop/port": "1" });
    assertEquals(await source.load(), { port: "1" });
    await cluster.call("auth/role/add", { name: "another" });
    await cluster.write({ "/shop/port": "2" });
    assertEquals(await source.load(), { port: "2" });
  });

  it("trusts a private CA, and says what is wrong with a certificate", async () => {
    const certificates = makeCertificates();
    const { ca, client, named } = certificates;
    await using cluster = await startCluster({ size: 1, certificates });
    const { endpoints } = cluster;
    await cluster.write({ "/shop/port": "2" });
    const tls = { ca: new TextEncoder().encode(ca), ...client, key: new Secret(client.key) };
    assertEquals(await load({ endpoints, tls }), { port: "2" });

    for (const tls of [client, { ...client, ca: makeCertificates().ca }]) {
      assertMatch(await refused({ endpoints, tls }, endpoints[0]), /certificate/i);
    }
    await refused({ endpoints, tls: { ca } }, endpoints[0]);
    const broken = client.key.replace(/\n[^\n]{10}/, "\nhunter2!!!");
    await refused({ endpoints, tls: { ca, cert: client.cert, key: broken } }, endpoints[0]);
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    await refused({ endpoints, auth, tls: { ca, ...named } }, "no CN");
  });

  itOnDeno("names the permission that it lacks", async () => {
    const endpoint = await closedPort();
    const { status, stderr } = runScript(new URL("./fixtures/instances.ts", import.meta.url), {
      args: [JSON.stringify({ count: 1, endpoints: [endpoint] })],
      permissions: [],
    });
    assert(status === 1 && stderr.includes(`--allow-net=${new URL(endpoint).host}`), stderr);
  });
});
