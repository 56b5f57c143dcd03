import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { t } from "@keelson/kit/config";
import { bindStrictly, fails, load, yaml } from "./support.ts";

describe("strict", () => {
  it("makes an unknown key an error too, unless those are ignored", () => {
    const config = load(yaml("a: 1\nb: 2"));
    fails(() => bindStrictly(config, { a: t.int }), "ValidationError", "is not a known key");
    assertEquals(config.bind({ a: t.int }, { strict: true, unknownKeys: "ignore" }), { a: 1 });
  });
});
