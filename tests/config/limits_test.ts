import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config } from "@keelson/kit/config";
import { runScript } from "../support/runtime.ts";
import { dotenv, fails, json, toml, yaml } from "./support.ts";

describe("limits", () => {
  it("refuse each excessive input with a short, clear message, in a heap of 512 MiB", () => {
    const { stdout, stderr } = runScript(new URL("./fixtures/excessive.ts", import.meta.url), {
      heapMiB: 512,
    });
    assertEquals(stderr, "");
    const { names, results } = JSON.parse(stdout);
    assertEquals(Object.keys(results), names);
    for (const [name, { kind, message }] of Object.entries(results)) {
      const isNumber = /digits|exponent/.test(name);
      assertEquals(
        kind,
        isNumber
          ? "ConversionError"
          : name === "deep fallbacks"
          ? "SubstitutionDepthExceeded"
          : "LimitExceeded",
        name,
      );
      assertMatch(message, isNumber ? /4,096/ : /limits\.\w+/);
      assert(message.length < 300, name);
    }
  });

  it("can be set, and allow just what they say", () => {
    const within = (limits, source) => Config.from(source, { limits });
    for (
      const source of [
        yaml("a: {b: [1]}"),
        json('{"a": {"b": [1]}}'),
        toml("a.b = [1]"),
        toml("a = {b = [1]}"),
      ]
    ) {
      assertEquals(within({ depth: 3 }, source).toObject(), { a: { b: [1] } });
      fails(() => within({ depth: 2 }, source), "LimitExceeded", "limits.depth");
    }
    assertEquals(within({ sourceBytes: 4 }, dotenv("a=é")).get("a"), "é");
    fails(() => within({ sourceBytes: 3 }, dotenv("a=é")), "LimitExceeded");
    fails(() => within({ values: 1 }, dotenv("a=1\nb=2")), "LimitExceeded", "limits.values");
    for (const source of [dotenv("a.b.c=1"), toml("a.b.c=1")]) {
      assertEquals(within({ values: 3 }, source).get("a.b.c"), "1");
      fails(() => within({ values: 2 }, source), "LimitExceeded", "limits.values");
    }
    const doubled = dotenv("a=12\nb=${a}${a}");
    assertEquals(within({ substitutionLength: 4 }, doubled).get("b"), "1212");
    fails(() => within({ substitutionLength: 3 }, doubled).get("b"), "LimitExceeded");
    assertThrows(() => new Config({ limits: { depth: -1 } }), TypeError, "limits.depth");
  });
});
