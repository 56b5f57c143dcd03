import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { compositeSource, Config, ConfigError, objectSource, t } from "@keelson/kit/config";
import { app, assertHides, fails, load, properties, toml, yaml } from "./support.ts";

describe("layers", () => {
  it("merge as nested objects would, where a later one wins", () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.dictionary(
        fc.constantFrom("a", "b", "c"),
        fc.oneof(
          { maxDepth: 3 },
          fc.nat(9),
          fc.constant(null),
          fc.array(fc.nat(9), { maxLength: 2 }),
          tie("tree"),
        ),
        { noNullPrototype: true },
      ),
    }));
    const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
    const merge = (lower, upper) =>
      isMap(lower) && isMap(upper)
        ? {
          ...lower,
          ...Object.fromEntries(
            Object.entries(upper).map(([name, value]) => [name, merge(lower[name], value)]),
          ),
        }
        : upper;
    fc.assert(
      fc.property(fc.array(tree, { maxLength: 4 }), (trees) => {
        assertEquals(
          load(...trees.map((one) => objectSource(one))).toObject(),
          trees.reduce(merge, {}),
        );
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it("join lists if the source asks for it", () => {
    const config = load(
      yaml("a: [1]\nb: 1"),
      toml("a = [2]\nb = [2]\nc = [3]", { lists: "append" }),
    );
    assertEquals(config.toObject(), { a: [1, 2], b: [1, 2], c: [3] });
  });

  it("let a variable replace a list, or stand beside a section", () => {
    const config = load(
      yaml("hosts: [a, b]\nlog: { level: info }"),
      app({ APP_HOSTS: "c", APP_LOG: "on" }),
    );
    assertEquals(config.get("hosts", t.list(t.string)), ["c"]);
    assertEquals([config.get("log"), config.get("log.level")], ["on", "info"]);
  });

  it("change nothing if one of a merge's sources fails", () => {
    const config = load(yaml("a: 1"));
    fails(() => config.merge([yaml("a: 2"), yaml("a: [")]), "ParseError");
    assertEquals(config.toObject(), { a: 1 });
  });

  it("are told apart by explain()", () => {
    const config = load(
      toml("\nport = 1"),
      compositeSource([yaml("port: 2"), app({ APP_PORT: "3" })]),
    );
    assertEquals(config.explain("port"), {
      key: "port",
      value: "3",
      origin: { source: "APP_PORT" },
      overrides: [
        { value: "2", origin: { source: "app.yaml", line: 1 } },
        { value: "1", origin: { source: "app.toml", line: 2 } },
      ],
    });
    fails(() => config.explain("absent"), "PropertyNotFound");
  });
});

describe("a dotted name in a file", () => {
  const dotted = (value) => yaml(`spring.datasource.url: ${value}`);
  const nested = (value) => yaml(`spring: { datasource: { url: ${value} } }`);

  it("answers as the dotted key", () => {
    const config = load(dotted("a"));
    assertEquals(config.get("spring.datasource.url"), "a");
    assertEquals(config.view("spring").get("datasource.url"), "a");
    assertEquals(
      config.bind({ spring: { datasource: { url: t.string } } }, { unknownKeys: "error" }),
      { spring: { datasource: { url: "a" } } },
    );
  });

  it("overrides and is overridden, and the first spelling stays", () => {
    assertEquals(load(nested("a"), dotted("b")).toObject(), {
      spring: { datasource: { url: "b" } },
    });
    for (
      const upper of [
        nested("b"),
        properties("spring.datasource.url=b"),
        app({ APP_SPRING_DATASOURCE_URL: "b" }),
      ]
    ) {
      const config = load(dotted("a"), upper);
      assertEquals(config.toObject(), { "spring.datasource.url": "b" });
      assertEquals(config.get("spring.datasource.url"), "b");
    }
    assertEquals(load(dotted("a")).set("spring.datasource.url", "b").toObject(), {
      "spring.datasource.url": "b",
    });
    assertEquals(
      load(nested("a"), dotted("b")).explain("spring.datasource.url").origin
        .line,
      1,
    );
  });

  it("is cleared with its section", () => {
    const config = load(dotted("a"), yaml("spring: null"));
    assertEquals(
      [config.has("spring.datasource.url"), config.toObject()],
      [false, { spring: null }],
    );
  });

  it("stays whole in a record when a variable changes it", () => {
    const config = load(
      yaml('limits: { "a.example": 5, a: 1 }'),
      app({ APP_LIMITS_A_EXAMPLE: "6" }),
    );
    assertEquals(config.get("limits", t.record(t.int)), { "a.example": 6, "a": 1 });
  });

  it("is a record's entry in .properties too", () => {
    const config = load(properties("level.root=warn\nlevel.org.acme=debug\nlevel.org=info"));
    assertEquals(config.get("level", t.record(t.string)), {
      "root": "warn",
      "org": "info",
      "org.acme": "debug",
    });
  });

  it("differs from the nested key where one file has both", () => {
    const config = load(toml('"a.b" = 1\na.b = 2'));
    assertEquals(
      [config.get('["a.b"]'), config.get("a.b"), config.toObject()],
      ["1", "2", { "a.b": 1, "a": { b: 2 } }],
    );
  });
});

describe("a source of your own", () => {
  it("gives plain data, and its name is the origin", () => {
    const config = load({ name: "vault", load: () => ({ db: { port: 5 } }) });
    assertEquals(config.explain("db.port").origin, { source: "vault" });
    assertEquals(yaml("a: [1]\nb: ${a}").load(), { a: [1], b: "${a}" });
  });

  it("may be asynchronous under fromAsync(), and keeps its place in the order", async () => {
    const slow = {
      name: "slow",
      load: () => new Promise((resolve) => setTimeout(resolve, 5, { a: 1, b: 1 })),
    };
    const config = await Config.fromAsync(compositeSource([slow, yaml("b: 2")]));
    assertEquals(config.toObject(), { a: 1, b: 2 });
    fails(
      () => load({ name: "late", load: () => Promise.reject(new Error()) }),
      "IoError",
      "late",
      "fromAsync",
    );
  });

  it("fails with its name and no secret", async () => {
    const broken = {
      name: "vault",
      load: () => Promise.reject(new Error("no way to https://u:hunter2@vault")),
    };
    const error = await assertRejects(
      () => Config.fromAsync(broken),
      ConfigError,
      "vault: its load() threw",
    );
    assertHides(error, "hunter2");
    assertHides(
      fails(() => load({ name: "x", load: () => JSON.parse("hunter2") }), "IoError"),
      "hunter2",
    );
    fails(() => load({ name: "x", load: () => [1] }), "ParseError", "top level is a list");
    assertThrows(() => load({ port: 1 }), TypeError, "{ name, load() }");
  });
});
