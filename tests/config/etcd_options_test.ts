// What needs no cluster. The rest is in integration/etcd.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as kit from "@keelson/kit";
import { etcdSource } from "@keelson/kit/etcd";
import { assertHides } from "./support.ts";

const good = { endpoints: ["https://127.0.0.1:1"], prefix: "/shop/" };
const PEM = "-----BEGIN CERTIFICATE-----";

describe("etcdSource()", () => {
  it("refuses each option that it cannot use, and quotes none", () => {
    const cases = [
      [{ endpoints: undefined }, '"endpoints"'],
      [{ endpoints: [] }, '"endpoints"'],
      [{ endpoints: "https://127.0.0.1:1" }, "a list"],
      [{ endpoints: [...good.endpoints, "localhost:2379"] }, '"endpoints[1]"'],
      [{ endpoints: ["https://app:hunter2@127.0.0.1:1"] }, '"auth"'],
      [{ endpoints: ["https://app:hunter2@"] }, "no URL"],
      [{ endpoints: ["https://127.0.0.1:1/?x=hunter2"] }, "no URL"],
      [{ endpoints: ["http://127.0.0.1:1"], tls: { ca: PEM } }, "not https"],
      [{ prefix: undefined }, 'either "prefix" or "key"'],
      [{ key: "/shop.yaml" }, 'either "prefix" or "key"'],
      [{ prefix: "" }, '"prefix"'],
      [{ format: "yaml" }, '"format"'],
      [{ prefix: undefined, key: "/shop" }, "shows no format"],
      [{ prefix: undefined, key: "/shop", format: "xml" }, '"format"'],
      [{ auth: { user: "shop", password: undefined } }, '"auth"'],
      [{ auth: { username: "shop", password: "hunter2" } }, '"username"'],
      [{ auth: "shop:hunter2" }, "auth"],
      [{ tls: { ca: "/etc/ca.pem" } }, "not a path"],
      [{ tls: { cert: PEM } }, "together"],
      [{ tls: { cert: PEM, key: "hunter2" } }, '"tls.key"'],
      [{ timeout: 0 }, '"timeout"'],
      [{ wait: "soon" }, '"wait"'],
      [{ wait: true }, '"wait"'],
      [{ required: "yes" }, '"required"'],
      [{ prefix: undefined, key: "/shop.yaml", required: false }, "must always exist"],
      [{ auth: { user: "shop", password: Promise.resolve("hunter2") } }, '"auth"'],
      [{ secret: "yes" }, '"secret"'],
      [{ password: "hunter2" }, "is not an option"],
    ];
    for (const [options, part] of cases) {
      assertHides(
        assertThrows(() => etcdSource({ ...good, ...options }), TypeError, part),
        "hunter2",
      );
    }
  });

  it("shows no credential when it is printed", () => {
    const source = etcdSource({ ...good, auth: { user: "shop", password: "hunter2" } });
    assertEquals(source.name, "etcd /shop/");
    assertHides(source, "hunter2");
  });

  it("is not in the root module", () => {
    assert(!("etcdSource" in kit));
  });
});
