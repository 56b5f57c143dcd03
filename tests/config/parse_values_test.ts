import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, envSource, t } from "@keelson/kit/config";
import { assertHides, bindStrictly, bound, dotenv, fails, load, yaml } from "./support.ts";

const parsing = (env, options) =>
  envSource({ env, separator: "__", parseValues: true, ...options });

describe("parseValues", () => {
  it("gives toObject the value of a text that is JSON, and any other text", () => {
    const cases = [
      ["false", false],
      ["8080", 8080],
      ["1e3", 1000],
      ["null", null],
      ['"8080"', "8080"],
      ['[1, "a"]', [1, "a"]],
      ['{"a":{"b":"true"}}', { a: { b: "true" } }],
      ["12345678901234567890", 12345678901234567890n],
      ...["007", "yes", "TRUE", "a,b", "{oops", "1.2.3", "smtp.example"].map((
        one,
      ) => [one, one]),
    ];
    for (const [text, value] of cases) {
      assertEquals(load(yaml("v: true"), parsing({ v: text })).toObject(), { v: value }, text);
    }
    assertEquals(load(yaml("v: true"), envSource({ env: { v: "false" } })).toObject(), {
      v: "false",
    });
  });

  it("is for its own source alone", () => {
    const config = load(
      yaml('a: "1"'),
      dotenv("APP_B=2", { prefix: "APP_" }),
      dotenv("APP_C=3", { prefix: "APP_", parseValues: true }),
    );
    assertEquals(config.toObject(), { a: "1", b: "2", c: 3 });
    assertEquals(config.toJSON(), { a: "1", b: "2", c: 3 });
  });

  it("reads t.json at any depth", () => {
    const env = { mail__host: "smtp.example", mail__port: "587", mail__tls__on: "true" };
    const mail = { from: "a", host: "smtp.example", port: 587, tls: { on: true } };
    const config = load(yaml("mail: { from: a, port: 25 }"), parsing(env));
    assertEquals(bindStrictly(config, { mail: t.record(t.json) }), { mail });
    assertEquals(bindStrictly(config, { mail: t.json }), { mail });
    assertEquals(config.view("mail").toObject(), mail);
    assertEquals(load(parsing({ v: "a, 2" })).get("v", t.list(t.json)), ["a", 2]);
    const plain = load(parsing(env, { parseValues: false }));
    fails(
      () => plain.bind({ mail: t.record(t.json) }),
      "ValidationError",
      "mail.host",
      "parseValues: true",
    );
  });

  it("leaves a typed field as it was", () => {
    const config = load(parsing({ a: "1e3", b: '"x"', c: "yes", d: "null" }));
    const schema = { a: t.string, b: t.string, c: t.bool, d: t.string };
    assertEquals(bound(config, schema).settings, { a: "1e3", b: '"x"', c: true, d: "null" });
    assertEquals(config.get("a"), "1e3");
  });

  it("merges an object with the keys that other layers set there", () => {
    const file = yaml("db: { host: a, port: 1 }");
    const config = load(file, parsing({ db: '{"port":2,"user":"u"}' }), parsing({ db__pool: "4" }));
    assertEquals(config.toObject(), { db: { host: "a", port: 2, user: "u", pool: 4 } });
  });

  it("counts for a value that is just a reference to such a variable", () => {
    const config = load(yaml("a: ${N}\nb: ${N}0"), parsing({ N: "5" }, { prefix: "APP_" }));
    assertEquals(config.toObject(), { a: 5, b: "50" });
  });

  it("survives serialize, clone, and use as a source", () => {
    const config = load(parsing({ on: "false" }), dotenv("n=2", { parseValues: true }));
    for (const copy of [Config.deserialize(config.serialize()), config.clone(), load(config)]) {
      assertEquals(copy.toObject(), { on: false, n: 2 });
    }
    assertEquals(JSON.parse(config.serialize()).version, 1);
  });

  it("shows no secret", () => {
    const config = load(parsing({ password: "48213377", db: '{"password":"hunter2hunter2"}' }));
    assertEquals(config.toObject(), { password: 48213377, db: { password: "hunter2hunter2" } });
    for (const secret of ["48213377", "hunter2hunter2"]) assertHides(config, secret);
  });

  it("is refused where it has no meaning", () => {
    assertThrows(() => yaml("a: 1", { parseValues: true }), TypeError, ".env files only");
    assertThrows(() => envSource({ parseValues: "yes" }), TypeError, "parseValues");
  });
});
