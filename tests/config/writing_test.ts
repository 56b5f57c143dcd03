import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Config, MultiValues, objectSource, t, Value } from "@keelson/kit/config";
import { app, fails, load, properties, yaml } from "./support.ts";

describe("set()", () => {
  it("keeps a type and a description", () => {
    const config = new Config().set("port", 80, { type: t.uint16, description: "Where to listen" });
    const { name, values, description, final } = config.property("port");
    assertEquals(
      [name, values.get(t.uint16), description, final],
      ["port", [80], "Where to listen", false],
    );
    assertEquals([config.getStrict("port", t.uint16), config.get("port", t.int64)], [80, 80n]);
    fails(() => config.getStrict("port", t.int), "TypeMismatch");
  });

  it("refuses a value of the wrong kind or range, and changes nothing", () => {
    const config = new Config().set("port", 80);
    fails(() => config.set("port", 70000, { type: t.uint16 }), "ConversionError", "above 65535");
    fails(() => config.set("port", "80", { type: t.uint16 }), "TypeMismatch");
    fails(() => config.set("port", () => {}), "TypeMismatch", "a function");
    assertEquals(config.toObject(), { port: 80 });
  });

  it("takes lists, sections, maps and containers, and copies them", () => {
    const hosts = ["a"];
    const config = load(yaml("db: { old: 1 }")).set("hosts", hosts).set("db", { host: "h" })
      .set("map", new Map([["k", "v"]])).set("one", Value.of(t.char, "A"))
      .set("many", MultiValues.of(t.int8, [1, 2]));
    hosts.push("b");
    assertEquals(config.toObject(), {
      db: { host: "h" },
      hosts: ["a"],
      map: new Map([["k", "v"]]),
      one: "A",
      many: [1, 2],
    });
    assertEquals(config.get("map", t.record(t.string)), { k: "v" });
    assertEquals(config.get("one", t.int), 65);
    assertEquals(config.getStrict("many", t.list(t.int8)), [1, 2]);
  });

  it("changes one item, and refuses an index that leaves a gap", () => {
    const config = load(yaml("nodes: [{ host: a, port: 1 }]"));
    config.set("nodes[0].port", 2).set("nodes[1].host", "b");
    assertEquals(config.toObject(), { nodes: [{ host: "a", port: 2 }, { host: "b" }] });
    fails(() => config.set("nodes[5].host", "x"), "IndexOutOfBounds", "the next is 2");
  });

  it("can build on the value that it replaces", () => {
    const config = new Config().set("path", "/a").set("path", "${path}:/b").set(
      "path",
      "${path}:/c",
    );
    assertEquals(config.get("path"), "/a:/b:/c");
  });

  it("leaves no read stale, through a view or a reference", () => {
    const config = load(yaml("db: { port: 1, url: 'h:${db.port}' }"));
    const view = config.view("db");
    const read = () => [config.getOptional("db.port", t.int), view.getOptional("port", t.int)];
    assertEquals([...read(), view.get("url")], [1, 1, "h:1"]);
    config.set("db.port", 2);
    assertEquals([...read(), view.get("url")], [2, 2, "h:2"]);
    config.merge(objectSource({ db: { port: 3 } }));
    assertEquals(read(), [3, 3]);
    config.remove("db.port");
    assertEquals(read(), [undefined, undefined]);
    config.add("db.port", 4);
    assertEquals(read(), [4, 4]);
    config.clear();
    assertEquals(read(), [undefined, undefined]);
  });
});

describe("add(), remove() and clear()", () => {
  it("add() extends a list, a single value or a variable", () => {
    const config = load(yaml("a: [1]\nb: 1"), app({ APP_C: "1,2" }));
    config.add("a", 2).add("a", [3, 4]).add("b", 2).add("c", 3).add("d", 1);
    const list = t.list(t.int);
    assertEquals(config.bind({ a: list, b: list, c: list, d: list }), {
      a: [1, 2, 3, 4],
      b: [1, 2],
      c: [1, 2, 3],
      d: [1],
    });
  });

  it("add() keeps the type of a list that code wrote", () => {
    const config = new Config().set("ports", [80], { type: t.uint16 }).add("ports", 443);
    assertEquals(config.getStrict("ports", t.list(t.uint16)), [80, 443]);
    fails(() => config.add("ports", "x"), "TypeMismatch");
    fails(() => config.add("ports", 70000), "ConversionError");
  });

  it("remove() takes a key out of every layer", () => {
    const config = load(
      yaml("db: { poolSize: 1, host: h }\nlist: [a, b, c]"),
      app({ APP_DB_POOL_SIZE: "2" }),
    );
    assertEquals([config.remove("db.poolSize"), config.remove("db.poolSize")], [true, false]);
    config.remove("list[0]");
    config.remove("list[0]");
    assertEquals(config.toObject(), { db: { host: "h" }, list: ["c"] });
    config.remove("db");
    config.set("db.user", "u");
    assertEquals(config.keys(), ["db.user", "list"]);
  });

  it("any run of writes to a list does what it would do to an array", () => {
    const write = fc.tuple(
      fc.constantFrom("set", "item", "add", "remove", "merge"),
      fc.nat(3),
      fc.nat(99),
    );
    fc.assert(
      fc.property(fc.array(write, { maxLength: 12 }), (writes) => {
        const config = load(yaml("list: [0]"));
        let model = [0];
        for (const [kind, index, value] of writes) {
          if (kind === "set") config.set("list", model = [value, value]);
          if (kind === "merge") config.merge(objectSource({ list: model = [value] }));
          if (kind === "add") config.add("list", model[model.length] = value);
          if (kind === "item" && index <= model.length) {
            config.set(`list[${index}]`, model[index] = value);
          }
          if (kind === "remove") {
            assertEquals(config.remove(`list[${index}]`), model.splice(index, 1).length > 0);
          }
          assertEquals(config.get("list", t.list(t.int)), model);
        }
        assertEquals(Config.deserialize(config.serialize()).toObject(), { list: model });
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("a final key", () => {
  const make = () => load(yaml("db: { poolSize: 1 }\nother: 1")).setFinal("db.poolSize");

  it("refuses every write, under any spelling", () => {
    const writes = [
      (config) => config.set("db.poolSize", 2),
      (config) => config.set("db.pool_size", 2),
      (config) => config.set("db", null),
      (config) => config.add("db.poolSize", 2),
      (config) => config.remove("db"),
      (config) => config.clear(),
      (config) => config.merge(yaml("other: 2\ndb: { poolSize: 2 }")),
      (config) => config.merge(yaml("other: 2\ndb: null")),
      (config) => config.merge(properties("other=2\ndb.pool-size=2")),
      (config) => config.merge(app({ APP_OTHER: "2", APP_DB_POOL_SIZE: "2" })),
    ];
    for (const write of writes) {
      const config = make();
      fails(() => write(config), "PropertyIsFinal");
      assertEquals(config.toObject(), { db: { poolSize: 1 }, other: 1 });
    }
  });

  it("leaves its neighbours alone, and must exist", () => {
    const config = make().set("db.host", "h").merge(yaml("db: { port: 5 }"));
    assertEquals(config.keys(), ["db.poolSize", "db.host", "db.port", "other"]);
    assertEquals(
      [config.property("db.poolSize").final, config.property("other").final],
      [true, false],
    );
    fails(() => config.setFinal("absent"), "PropertyNotFound");
    fails(() => config.set("a", 1, { final: true }).set("a", 2), "PropertyIsFinal");
  });
});
