// Sources that stand on other sources: spreads, wrappers, a Config, a view, a clone.
import { assertEquals, assertInstanceOf, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Config,
  ConfigError,
  decryptSource,
  directorySource,
  encryptValue,
  generateKey,
  t,
} from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { app, assertHides, dotenv, fails, load, properties, yaml } from "./support.ts";

const M = "Zq7wK2mVx9";
const key = generateKey();
const sealed = (text) => decryptSource(yaml(text.replace("§", encryptValue(M, key))), { key });
const file = sealed("v: 1.10\npin: §\ndb:\n  v: 2.50\n  hosts: [a, b]");
const wrap = (load) => ({ name: "wrapper", load });
const changing = (source, change) =>
  wrap(() => {
    const data = source.load();
    change(data);
    return data;
  });

describe("a source that is handed on", () => {
  const kept = file.load();
  const later = async (make) => make(await Promise.resolve(file));
  const WAYS = {
    spread: { ...file, name: "other" },
    returned: wrap(() => file.load()),
    "loaded before": wrap(() => kept),
    copied: wrap(() => JSON.parse(JSON.stringify(file.load()))),
    "wrapped twice": wrap(() => wrap(() => ({ ...file.load() })).load()),
    "after a wait": wrap(() => later((source) => source.load())),
    "spread after a wait": wrap(() => later((source) => ({ ...source.load() }))),
    "as a Config": load(file),
  };
  for (const [name, source] of Object.entries(WAYS)) {
    it(`loses nothing: ${name}`, async () => {
      const config = await Config.fromAsync(source);
      assertEquals(config.explainAll(), load(file).explainAll());
      assertEquals([config.get("v"), config.get("pin")], ["1.10", M]);
    });
  }

  it("gives plain data", () => {
    assertEquals(file.load(), { v: 1.1, pin: M, db: { v: 2.5, hosts: ["a", "b"] } });
    assertEquals(load(file).view("db").load(), { v: 2.5, hosts: ["a", "b"] });
  });

  it("keeps the matching of variables, and values that have no plain form", () => {
    const env = app({ APP_DB_POOL_SIZE: "8", APP_ON: "yes", APP_OLD: "1" });
    const config = load(changing(env, (data) => delete data.old));
    assertEquals(config.bind({ db: { poolSize: t.int }, on: t.bool }, { unknownKeys: "error" }), {
      db: { poolSize: 8 },
      on: true,
    });
    using dir = tempDir({ a: "1", store: Uint8Array.of(0xff, 0, 0xc0) });
    const folder = load(wrap(() => directorySource(dir.path).load()));
    assertEquals(folder.get("a"), "1");
    fails(() => folder.get("store"), "ParseError");
  });

  it("has the wrapper's changes, and what it left out no longer hides a lower layer", () => {
    const config = load(
      yaml("db: { v: low }"),
      changing(file, (data) => {
        data.pin += "!";
        data.db.hosts.push("c");
        data.link = `x/${data.pin}`;
        delete data.db.v;
      }),
    );
    assertEquals(config.toJSON(), {
      db: { v: "low", hosts: ["a", "b", "c"] },
      v: "1.10",
      pin: "<redacted>",
      link: "<redacted>",
    });
    assertEquals(config.get("pin"), `${M}!`);
    assertEquals(config.explain("v").origin, { source: "app.yaml", line: 1 });
    assertEquals(config.explain("pin").origin, { source: "wrapper" });
    const both = changing(properties("A=x\nA.b=y"), (data) => delete data.A);
    assertEquals(load(both).toObject(), { A: { b: "y" } });
  });

  it("keeps digits and secrets that the wrapper moves or mixes", async () => {
    const moved = load(wrap(() => ({ shop: file.load() })));
    assertEquals(moved.keys(), ["shop.v", "shop.pin", "shop.db.v", "shop.db.hosts"]);
    assertEquals([moved.get("shop.v"), moved.get("shop.db.v")], ["1.10", "2.50"]);
    const picked = load(wrap(() => file.load().db));
    assertEquals(picked.toJSON(), { v: "2.50", hosts: ["a", "b"] });
    const mixed = load(wrap(() => ({ ...file.load(), ...yaml("w: 3.0\nv: 4.0").load() })));
    assertEquals([mixed.get("v"), mixed.get("w"), mixed.get("db.v")], ["4.0", "3.0", "2.50"]);
    const flat = await Config.fromAsync(wrap(() => later((one) => ({ x: one.load().pin }))));
    assertHides([moved, mixed, flat], M);
  });

  it("is held to the limits of the configuration that it ends in", () => {
    for (const source of [wrap(() => kept), wrap(() => file.load()), load(file)]) {
      fails(() => Config.from(source, { limits: { values: 3 } }), "LimitExceeded");
    }
  });
});

describe("a Config as a source", () => {
  it("brings its secret keys, and neither its removals nor its final keys", () => {
    const inner = load(yaml(`code: ${M}\nold: 2\nhost: a\nurl: \${host}/`), app({ APP_A_B: "1" }));
    inner.get("code", t.secret(t.string));
    inner.setFinal("host").remove("old");
    const outer = load(yaml("old: 1"), inner).set("host", "b");
    assertEquals(outer.toJSON(), {
      old: 1,
      code: "<redacted>",
      host: "b",
      url: "b/",
      a: { b: "1" },
    });
    assertEquals([outer.get("aB"), inner.get("url")], ["1", "a/"]);
    assertEquals(load(Config.from(yaml("a: ${b}"), { substitute: false })).get("a"), "${b}");
  });

  it("is left as it was by what is done to the other", () => {
    const inner = load(yaml(`a.b: 1\npin: ${encryptValue(M, key)}`));
    const before = inner.serialize();
    assertEquals(load(yaml("a: { b: 0 }"), decryptSource(inner, { key })).get("pin"), M);
    assertEquals(inner.serialize(), before);
  });
});

describe("a view as a source", () => {
  it("has the keys below it, with their references resolved and their variables matched", () => {
    const whole = load(
      yaml(
        `host: h\ntoken: ${M}\ndb:\n  url: \${host}/x\n  v: 1.10\n  link: \${token}\ndb.on: true`,
      ),
      dotenv("APP_DB_POOL_SIZE=8\nAPP_DBX=1\nAPP_OTHER=1", { prefix: "APP_" }),
    );
    const db = load(whole.view("db"));
    const schema = { url: t.string, v: t.string, link: t.string, on: t.bool, poolSize: t.int };
    assertEquals(db.bind(schema, { unknownKeys: "error" }), {
      url: "h/x",
      v: "1.10",
      link: M,
      on: true,
      poolSize: 8,
    });
    assertEquals(db.explain("v").origin, { source: "app.yaml", line: 5 });
    assertHides(db, M);
  });

  it("keeps secret what a name above it made so", () => {
    assertHides(load(load(yaml(`secrets:\n  stripe: ${M}`)).view("secrets")), M);
    assertEquals(load(load(yaml("a: 1")).view("none")).keys(), []);
    fails(() => load(load(yaml("a: [1]")).view("a")), "ParseError", "list");
  });
});

describe("clone()", () => {
  it("gives a copy that changes by itself", () => {
    const original = Config.from(file, { description: "d" }).set("l", [1]).add("l", 2);
    original.set("f", 1, { final: true, description: "note" });
    const copy = original.clone();
    assertEquals(copy.serialize(), original.serialize());
    copy.add("l", 3).set("v", 2).setFinal("db").get("db.v", t.secret(t.string));
    original.add("l", 4).set("db.x", 1);
    assertEquals([copy.get("l", t.json), original.get("l", t.json)], [[1, 2, 3], [1, 2, 4]]);
    assertEquals([copy.has("db.x"), original.explain("db.v").value], [false, "2.50"]);
    fails(() => copy.set("f", 2), "PropertyIsFinal");
  });
});

describe("a load() that fails", () => {
  it("keeps its cause, masked", async () => {
    const fail = () => {
      const inner = new SyntaxError(`bad ${M}x`);
      const message = `no way to postgres://app:${M}y@db\nwith ${file.load().pin}`;
      throw Object.assign(new RangeError(message, { cause: inner }), { code: "EDOWN", data: M });
    };
    for (
      const error of [
        assertThrows(() => load(wrap(fail)), ConfigError),
        await assertRejects(() => Config.fromAsync(wrap(() => Promise.resolve().then(fail)))),
      ]
    ) {
      assertInstanceOf(error.cause, Error);
      const { name, code, message, cause, stack } = error.cause;
      assertEquals([name, code, cause.name], ["RangeError", "EDOWN", "SyntaxError"]);
      assertEquals(message, "no way to postgres://app:<redacted>@db\nwith <redacted>");
      assertEquals(stack.includes("wrapping_test"), true);
      assertHides(error, M);
    }
  });

  it("does not blame the file for a fault in the reader", () => {
    const { fromCharCode } = String;
    String.fromCharCode = () => {
      throw new TypeError(`broken at ${M}`);
    };
    try {
      for (const source of [yaml('a: "\\u00e9"'), properties("a=\\u00e9")]) {
        const error = fails(() => load(source), "ParseError", "an internal TypeError");
        assertEquals(error.cause.name, "TypeError");
        assertHides(error, M);
      }
    } finally {
      String.fromCharCode = fromCharCode;
    }
  });
});

describe("a final item", () => {
  it("is not moved by the removal of one before it", () => {
    const config = load(yaml("l: [a, b, c]\nm: [{ x: 1 }, { x: 2 }]"));
    config.setFinal("l[1]").setFinal("m[1].x");
    fails(() => config.remove("l[0]"), "PropertyIsFinal", '"l[1]" is final');
    fails(() => config.remove("m[0]"), "PropertyIsFinal");
    assertEquals([config.remove("l[2]"), config.remove("m[0].x")], [true, true]);
    assertEquals(config.get("l", t.json), ["a", "b"]);
  });
});
