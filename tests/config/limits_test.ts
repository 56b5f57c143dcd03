import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, t } from "@keelson/kit/config";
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

  const outcomeOf = (heapMiB, ...args) => {
    const script = new URL("./fixtures/largest.ts", import.meta.url);
    const { stdout, stderr } = runScript(script, { heapMiB, args });
    assertEquals(stderr, "");
    return JSON.parse(stdout);
  };

  it("let 300,000 dotted properties become an object in a heap of 512 MiB", () => {
    assertEquals(outcomeOf(512, "nested properties", "toObject"), {
      load: "done",
      toObject: "done",
    });
  });

  it("refuse a small input that stands for more than a heap of 1 GiB", () => {
    for (const name of ["dotted JSON names", "aliases of a long text", "keys below a long name"]) {
      assertEquals(outcomeOf(1024, name, "bind"), { load: "LimitExceeded" }, name);
    }
    for (
      const name of ["long JSON in one text", "many missing keys", "references to a long text"]
    ) {
      assertEquals(outcomeOf(1024, name, "bind"), { load: "done", bind: "LimitExceeded" }, name);
    }
  });

  it("list 1,000 problems in a message, and all of them in issues", () => {
    const config = Config.from(json(JSON.stringify({ a: Array(1005).fill("x") })));
    const { message, issues } = assertThrows(() => config.bind({ a: t.list(t.int) }));
    assertEquals(issues.length, 1005);
    assertEquals(message.split("\n").length, 1002);
    assertMatch(message, /^1005 problems[^]*\n {2}and 5 more in error.issues$/);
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
