import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assertHides } from "../../tests/config/support.ts";
import { onDeno, runScript } from "../../tests/support/runtime.ts";
import { freePort, startCluster } from "./support/cluster.ts";

const SCRIPT = new URL("../../tests/config/fixtures/etcd_load.ts", import.meta.url);
const UNSET = Object.fromEntries(
  ["http_proxy", "all_proxy", "no_proxy"].flatMap((name) => [[name], [name.toUpperCase()]]),
);

describe("a dead proxy", () => {
  it("is named on Deno, with the way round it, and ignored on Node", async () => {
    await using cluster = await startCluster({ size: 1 });
    await cluster.write({ "/shop/port": "2" });
    const proxy = `127.0.0.1:${await freePort()}`;
    const load = (env, { permissions, args = cluster.endpoints } = {}) =>
      runScript(SCRIPT, { args, env: { ...UNSET, ...env }, permissions }).stdout;
    const HTTP_PROXY = `http://shop:hunter2@${proxy}`;
    assertEquals(load({ HTTP_PROXY, NO_PROXY: "127.0.0.1" }), '{"port":"2"}\n');
    if (!onDeno) return assertEquals(load({ HTTP_PROXY }), '{"port":"2"}\n');

    for (const variable of ["HTTP_PROXY", "http_proxy", "ALL_PROXY"]) {
      const message = load({ [variable]: HTTP_PROXY });
      assertStringIncludes(
        message,
        `the proxy ${proxy} in ${variable}, which Deno uses unless NO_PROXY`,
      );
      assertHides(message, "hunter2");
    }
    assertStringIncludes(load({ HTTP_PROXY, NO_PROXY: "*" }), `the proxy ${proxy}`);
    assertStringIncludes(
      load({ HTTP_PROXY }, { permissions: ["--allow-net=127.0.0.1"] }),
      "if HTTP_PROXY is set, Deno goes through that proxy unless NO_PROXY",
    );
    const dead = `http://127.0.0.1:${await freePort()}`;
    assertEquals(
      load({ HTTP_PROXY, NO_PROXY: "localhost, 127.0.0.1" }, { args: [dead] }),
      `Cannot load etcd /shop/: ${dead} refused the connection\n`,
    );
  });
});
