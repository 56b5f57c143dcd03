import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, Configured, objectSource, t } from "@keelson/kit/config";
import { app, dotenv, fails, json, load, properties, toml, yaml } from "./support.ts";

describe("get()", () => {
  const config = load(yaml(`
port: 70000
flag: true
empty:
none: []
one: [5]
two: [5, 6]
db: { host: h }
nodes: [{ host: a }, { host: b }]
limits: { "a.example": 1 }
`));

  it("names action, cause and origin", () => {
    assertEquals(
      fails(() => config.get("port", t.uint16), "ConversionError").message,
      'Cannot read "port": 70000 is above 65535 (uint16), from app.yaml:2',
    );
  });

  it("starts from a scalar's text, so true is no integer", () => {
    fails(() => config.get("flag", t.int), "ConversionError");
    fails(() => load(objectSource({ flag: true })).get("flag", t.int), "ConversionError");
    const spelled = load(yaml("mode: 0o755\nbig: .inf\nhex: 0x1F"), toml("n = 1_000\nx = -inf"));
    assertEquals(
      spelled.bind({ mode: t.int, big: t.float64, hex: t.string, n: t.int, x: t.float64 }),
      { mode: 493, big: Infinity, hex: "0x1F", n: 1000, x: -Infinity },
    );
  });

  it("tells a missing key, a key with no value and an index past the end apart", () => {
    fails(() => config.get("absent"), "PropertyNotFound", '"absent"');
    fails(() => config.get("empty"), "PropertyHasNoValue", "app.yaml:4");
    fails(() => config.get("nodes[2].host"), "IndexOutOfBounds");
    fails(() => config.get("db.hots"), "PropertyNotFound", 'app.yaml:8 has "host"');
  });

  it("reads items and names that hold a dot", () => {
    assertEquals(config.get("nodes[1].host"), "b");
    assertEquals(config.get('limits["a.example"]', t.int), 1);
    assertEquals(load(app({ APP_HOSTS: "a, b" })).get("hosts[1]"), "b");
  });

  it("reads one value as a list of one, and a list of one as a value", () => {
    assertEquals(config.get("port", t.list(t.int)), [70000]);
    assertEquals(config.get("db", t.list({ host: t.string })), [{ host: "h" }]);
    assertEquals(config.get("one", t.int), 5);
    fails(() => config.get("two", t.int), "TypeMismatch", "a list of 2");
    fails(() => config.get("db"), "TypeMismatch", "section");
    fails(() => config.get("port", { a: t.int }), "TypeMismatch", "not a section");
  });

  it("uses a fallback only where there is no value", () => {
    assertEquals([config.getOr("absent", t.int, 1), config.getOr("empty", t.int, 1)], [1, 1]);
    assertEquals(config.getOr("none", t.list(t.int), [1]), []);
    assertEquals(config.getOptional("nodes[5].host"), undefined);
    assertEquals(config.getOptional("absent", { a: t.int }), undefined);
    assertEquals(config.get("absent", t.int.default(3)), 3);
    assertEquals(config.get("absent", { a: t.int.default(3) }), { a: 3 });
    fails(() => config.getOr("port", t.uint8, 1), "ConversionError");
  });

  it("keeps case, and takes __proto__ and constructor as keys", () => {
    fails(() => config.get("PORT"), "PropertyNotFound");
    fails(() => config.get("constructor"), "PropertyNotFound");
    const sources = [
      yaml("__proto__: { a: x }\nconstructor: y"),
      toml('constructor = "y"\n[__proto__]\na = "x"'),
      toml('constructor = "y"\n__proto__ = { a = "x" }'),
      json('{"__proto__": {"a": "x"}, "constructor": "y"}'),
      properties("__proto__.a=x\nconstructor=y"),
      dotenv("__proto__.a=x\nconstructor=y"),
    ];
    for (const source of sources) {
      assertEquals(
        load(source).toObject(),
        JSON.parse('{"__proto__":{"a":"x"},"constructor":"y"}'),
      );
      assertEquals(load(source).get("__proto__.a"), "x");
    }
    assertEquals({}.a, undefined);
  });

  it("reads sections as JSON and as a map of strings", () => {
    const data = load(yaml("a: { v: 1.10, list: [1, null], note: hi }\nb: { v: 1.10 }\nc: hi"));
    assertEquals(data.get("a", t.json), { v: 1.1, list: [1, null], note: "hi" });
    assertEquals(data.get("b", t.stringMap), new Map([["v", "1.10"]]));
    assertEquals(data.get("c", t.json), "hi");
  });

  it("gives each caller a result of its own", () => {
    const urls = load(yaml("url: http://a/\nlist: [1]"));
    for (let round = 0; round < 3; round++) {
      assertEquals([urls.get("url", t.url).host, urls.get("list", t.list(t.int))], ["a", [1]]);
      urls.get("url", t.url).host = "b";
      urls.get("list", t.list(t.int)).push(2);
    }
  });

  it("refuses a key or a type of the wrong sort", () => {
    assertThrows(() => config.get(5), TypeError, "must be a string");
    assertThrows(() => config.get("port", Number), TypeError, "as a type");
    assertThrows(() => config.bind({ db: { port: 5 } }), TypeError, '"db.port"');
    assertThrows(() => new Config({ limit: {} }), TypeError, '"limit"');
  });
});

describe("getAny() and read()", () => {
  const config = load(yaml("empty:\nbad: x\ngood: 5\nlist: a;b"));

  it("take the first key that has a value", () => {
    assertEquals(config.getAny(["absent", "empty", "good"], t.int), 5);
    assertEquals(config.getOptionalAny(["absent", "empty"]), undefined);
    assertEquals(config.getAnyOr(["absent"], t.int, 1), 1);
    assertEquals(config.read({ name: "absent", aliases: ["good"], type: t.int, default: 1 }), 5);
    assertEquals(config.read({ name: "empty", type: t.int, default: 1 }), 1);
    fails(() => config.getAny(["absent", "other"]), "PropertyNotFound", '"absent", "other"');
  });

  it("never hide a bad value behind a later key or a default", () => {
    fails(() => config.getAny(["bad", "good"], t.int), "ConversionError", '"bad"');
    fails(
      () => config.read({ name: "bad", aliases: ["good"], type: t.int, default: 1 }),
      "ConversionError",
    );
  });

  it("lay the field's options over the configuration's, over the source's", () => {
    const field = {
      name: "list",
      type: t.list(t.string),
      options: { split: true, delimiters: [";"] },
    };
    assertEquals(config.read(field), ["a", "b"]);
    const env = Config.from(app({ APP_LIST: "a| b; c", APP_ON: "yes" }), {
      options: { delimiters: ["|"] },
    });
    assertEquals(env.get("list", t.list(t.string)), ["a", "b; c"]);
    assertEquals(env.read(field), ["a| b", "c"]);
    assertEquals(env.get("on", t.bool), true);
  });
});

describe("getStrict(), property() and toObject()", () => {
  it("see a scalar as its format's own type", () => {
    const config = load(yaml(`
int: 0042
big: 9007199254740993
float: 1.10
quoted: "42"
block: |-
  42
tagged: !!str 42
forced: !!int "42"
word: "null"
hash: 12e4567
day: 2025-01-01
no: no
`));
    assertEquals(config.toObject(), {
      int: 42,
      big: 9007199254740993n,
      float: 1.1,
      quoted: "42",
      block: "42",
      tagged: "42",
      forced: 42,
      word: "null",
      hash: "12e4567",
      day: "2025-01-01",
      no: "no",
    });
    assertEquals(config.getStrict("int", t.int), 42);
    assertEquals(config.getStrict("big", t.bigInteger), 9007199254740993n);
    fails(() => config.getStrict("int", t.int32), "TypeMismatch", "stored as int");
    fails(() => config.getStrict("quoted", t.int), "TypeMismatch", "stored as string");
  });

  it("know TOML's four date types", () => {
    const config = load(
      toml("a = 2025-01-02\nb = 03:04:05\nc = 2025-01-02 03:04:05\nd = 2025-01-02t03:04:05+01:00"),
    );
    assertEquals(
      [["a", t.date], ["b", t.time], ["c", t.dateTime], ["d", t.instant]].map(([key, type]) =>
        String(config.getStrict(key, type))
      ),
      ["2025-01-02", "03:04:05", "2025-01-02T03:04:05", "2025-01-02T02:04:05Z"],
    );
    fails(() => config.get("c", t.instant), "ConversionError", "offset");
  });

  it("getStrict() and property() expand nothing, and toObject() does", () => {
    const config = load(yaml("a: x\nb: ${a}\nlist: [1, 2.5]"));
    assertEquals(config.getStrict("b", t.string), "${a}");
    assertEquals([...config.property("b").values], ["${a}"]);
    assertEquals(config.property("list").values.get(t.float64), [1, 2.5]);
    assertEquals(config.property("b").origin, { source: "app.yaml", line: 2 });
    assertEquals(config.property("absent"), undefined);
    assertEquals(config.toObject().b, "x");
  });
});

describe("keys() and has()", () => {
  it("list a plain list as one key, and every key reads back", () => {
    const config = load(yaml('a: [1, 2]\nb: [{ c: 1 }]\n"d.e": 1\nf:\n"": 2\n"g[0]": 3'));
    assertEquals(config.keys(), ["a", "b[0].c", '["d.e"]', "f", '[""]', '["g[0]"]']);
    assert(config.keys().every((key) => config.has(key)));
    assertEquals(["b", "d.e", "a[2]", "z"].map((key) => config.has(key)), [
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("view()", () => {
  it("is live, nests, and names full keys in errors", () => {
    const config = load(yaml("db: { pool: { size: 1 }, url: '${name}' }\nname: shop"));
    const pool = config.view("db").view("pool");
    assertEquals(
      [pool.get("size", t.int), pool.keys(), pool.toObject()],
      [1, ["size"], { size: 1 }],
    );
    config.set("db.pool.size", 300);
    assertEquals(pool.bind({ size: t.int }), { size: 300 });
    fails(() => pool.get("size", t.uint8), "ConversionError", '"db.pool.size"');
    assertEquals(config.view("db").get("url"), "shop");
    assertEquals([pool.set, config.view("absent").toObject()], [undefined, {}]);
  });
});

describe("Configured", () => {
  it("holds the configuration given, or an empty one", () => {
    const config = new Config({ description: "test" });
    assertEquals(new Configured(config).config.description, "test");
    assertEquals(new Configured().config.keys(), []);
  });
});
