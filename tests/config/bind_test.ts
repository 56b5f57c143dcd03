import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { t } from "@keelson/kit/config";
import { app, fails, load, properties, toml, yaml } from "./support.ts";

function warningsOf(config, schema) {
  const warnings = [];
  config.bind(schema, { onWarning: ({ key, message }) => warnings.push(`${key} ${message}`) });
  return warnings;
}

describe("bind()", () => {
  it("lists every problem in one error", () => {
    const config = load(
      toml('[server]\n\nport = 70000\n\n[db]\nurl = "postgres://h/db"\n\n\ntimeuot = "5s"'),
      app({ APP_DB_POOL_SIZE: "ten" }),
    );
    const error = fails(
      () =>
        config.bind({
          server: { host: t.string.default("localhost"), port: t.uint16.default(8080) },
          db: { url: t.secret(t.url), poolSize: t.uint8, timeout: t.duration },
        }),
      "ValidationError",
    );
    assertEquals(String(error).split("\n"), [
      "ConfigError: 3 problems in the configuration",
      "  server.port  70000 is above 65535 (uint16)         app.toml:3",
      '  db.poolSize  "ten" is not an integer (uint8)       APP_DB_POOL_SIZE',
      '  db.timeout   is missing; app.toml:9 has "timeuot"  set it, or APP_DB_TIMEOUT',
    ]);
    assertEquals(error.issues.map(({ kind, key, origin }) => [kind, key, origin]), [
      ["ConversionError", "server.port", { source: "app.toml", line: 3 }],
      ["ConversionError", "db.poolSize", { source: "APP_DB_POOL_SIZE" }],
      ["PropertyNotFound", "db.timeout", undefined],
    ]);
  });

  it("reports each bad item with its own line", () => {
    const config = load(yaml("ports:\n  - 1\n  - x\n  - 99999\nnodes:\n  - host: a\n    port: y"));
    const schema = { ports: t.list(t.uint16), nodes: t.list({ host: t.string, port: t.int }) };
    const { issues } = fails(() => config.bind(schema), "ValidationError");
    assertEquals(issues.map(({ key, origin }) => [key, origin.line]), [
      ["ports[1]", 3],
      ["ports[2]", 4],
      ["nodes[0].port", 7],
    ]);
  });

  it("freezes the settings to any depth, and shares nothing with a default", () => {
    const fallback = ["a"];
    const settings = load(yaml("a: { b: [{ c: 1 }] }\ns: [1]")).bind({
      a: { b: t.list(t.json) },
      s: t.secret(t.list(t.int)),
      d: t.list(t.string).default(fallback),
    });
    assert(
      [settings, settings.a, settings.a.b, settings.a.b[0], settings.s.reveal(), settings.d].every(
        Object.isFrozen,
      ),
    );
    assert(!Object.isFrozen(fallback));
  });

  it("takes the exact name, then a near spelling, and layer order holds", () => {
    const schema = { db: { poolSize: t.int } };
    const size = (...sources) =>
      load(...sources).bind(schema, { unknownKeys: "ignore" }).db.poolSize;
    assertEquals(size(yaml("DB: { pool-size: 1 }")), 1);
    assertEquals(size(yaml("db: { pool-size: 1, poolSize: 2 }")), 2);
    assertEquals(size(yaml("db: { poolSize: 1 }"), toml("db.pool_size = 2")), 2);
    fails(
      () => size(yaml("db: { pool-size: 1, pool_size: 2 }")),
      "ValidationError",
      '"pool-size" and "pool_size"',
    );
    assertEquals(load(yaml("a_b: 1")).bind({ a_b: t.int, aB: t.int.default(2) }), {
      a_b: 1,
      aB: 2,
    });
  });

  it("uses defaults for what is missing or null, and leaves an optional section out", () => {
    const schema = {
      a: t.int.default(1),
      list: t.list(t.int).default([1]),
      section: { b: t.int.default(2) },
      tls: t.object({ cert: t.string }).optional(),
      url: t.url.default("http://h/"),
    };
    const { url, ...rest } = load(yaml("a: null\nlist: []\nsection: null"))
      .bind(schema);
    assertEquals([url.href, rest], ["http://h/", { a: 1, list: [], section: { b: 2 } }]);
  });

  it("leaves out an optional section whose variables are all blank", () => {
    const schema = { tls: t.object({ cert: t.string, port: t.int }).optional() };
    assertEquals(load(app({ APP_TLS_CERT: "", APP_TLS_PORT: "" })).bind(schema), {});
  });

  it("takes null as a value of t.json", () => {
    assertEquals(load(yaml("a: [null, 1]")).bind({ a: t.list(t.json) }), { a: [null, 1] });
  });

  it("reports a failed check and a throwing transform", () => {
    const schema = {
      port: t.uint16.check((port) => port >= 1024, "must be at least 1024"),
      region: t.string.transform(() => {
        throw new Error("no such region");
      }),
    };
    fails(
      () => load(yaml("port: 80\nregion: x")).bind(schema),
      "ValidationError",
      "80 must be at least 1024",
      "no such region",
    );
  });

  it("builds a list from indexed keys", () => {
    const config = load(properties("nodes[1].host=b\nnodes[0].host=a"));
    assertEquals(config.bind({ nodes: t.list({ host: t.string }) }), {
      nodes: [{ host: "a" }, { host: "b" }],
    });
    assertEquals(config.toObject(), { nodes: [{ host: "a" }, { host: "b" }] });
  });
});

describe("unknown keys", () => {
  const schema = { server: { port: t.int.default(1), maxBody: t.int.default(1) } };

  it("are warnings, with the nearest known key", () => {
    const config = load(
      yaml("sarver: { port: 2 }\nserver: { part: 3 }\nother: 1"),
      app({ APP_SERVER_MAX_BUDY: "1" }),
    );
    assertEquals(warningsOf(config, schema).sort(), [
      "other is not a known key",
      'sarver.port is not a known key; did you mean "server.port"?',
      'server.max.budy is not a known key; did you mean "server.maxBody"?',
      'server.part is not a known key; did you mean "server.port"?',
    ]);
  });

  it("do not spoil the default of the key that they start with", () => {
    const config = load(app({ APP_SERVER_PORT_8080_TCP: "tcp://h:8080" }));
    assertEquals(warningsOf(config, schema), ["server.port.8080.tcp is not a known key"]);
    assertEquals(config.getOr("server.port", t.int, 5), 5);
  });

  it("are errors, or ignored, on request", () => {
    const config = load(yaml("\nother: 1"));
    const { issues } = fails(
      () => config.bind(schema, { unknownKeys: "error" }),
      "ValidationError",
    );
    assertEquals(issues, [{
      kind: "UnknownKey",
      key: "other",
      message: "is not a known key",
      origin: { source: "app.yaml", line: 2 },
    }]);
    config.bind(schema, { unknownKeys: "ignore", onWarning: () => assert(false) });
    assertThrows(
      () => config.bind(schema, { unknownKeys: "strict" }),
      TypeError,
      "warn, error, ignore",
    );
  });

  it("leave out a key that another value refers to, and one that is removed", () => {
    const config = load(yaml("base: 2\nold: 1\nserver: { port: '${base}' }"));
    config.remove("old");
    assertEquals(warningsOf(config, schema), []);
  });

  it("include a value where a section is wanted, and a name under a list or a value", () => {
    const config = load(
      yaml("server: { port: 1 }\nhosts: [a]"),
      app({ APP_SERVER: "x", APP_HOSTS_EXTRA: "b", APP_SERVER_PORT_NUMBER: "2" }),
    );
    assertEquals(
      warningsOf(config, { ...schema, hosts: t.list(t.string) }).map((text) => text.split(" ")[0])
        .sort(),
      ["hosts.extra", "server", "server.port.number"],
    );
  });
});

describe("explainAll()", () => {
  it("takes defaults, secrets and the names of variables from a schema", () => {
    const config = load(yaml("pin: 1234\nlist: [1, b]"), app({ APP_MAX_AGE: "5" }));
    const schema = {
      pin: t.secret(t.int),
      maxAge: t.int,
      wait: t.duration.default("1.5s"),
      salt: t.secret(t.string).default("s"),
      none: t.int.optional(),
    };
    assertEquals(
      config.explainAll({ schema }).map(({ key, value, origin }) => [key, value, origin.source]),
      [
        ["pin", "<redacted>", "app.yaml"],
        ["list", '[1,"b"]', "app.yaml"],
        ["maxAge", "5", "APP_MAX_AGE"],
        ["wait", "1500ms", "default"],
        ["salt", "<redacted>", "default"],
      ],
    );
  });
});
