// The types that a new user guesses first.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { toJsonSchema } from "@keelson/kit/config";
import { decodeJson, JsonDecodeError } from "@keelson/kit/json";
import { t, Value, ValueError } from "@keelson/kit/value";
import { app, fails, load, toml, yaml } from "../config/support.ts";

const to = (value, type) => Value.from(value).to(type);
const refuses = (value, type, words) => assertThrows(() => to(value, type), ValueError, words);

describe("t.port", () => {
  it("takes 0 to 65535", () => {
    assertEquals(["0", "443", 65535, 80n].map((one) => to(one, t.port)), [0, 443, 65535, 80]);
    refuses("65536", t.port, "is above 65535 (port)");
    refuses(-1, t.port, "is below 0 (port)");
    refuses("80.5", t.port, "is not an integer (port)");
    refuses("tcp://10.0.0.7:6379", t.port, "is not an integer (port)");
  });

  it("has defaults, bounds and a JSON Schema", () => {
    const schema = { port: t.port.min(1024).default(3000) };
    assertEquals(load(app({ APP_PORT: "" })).bind(schema), { port: 3000 });
    assertEquals(load(app({ APP_PORT: "8080" })).bind(schema), { port: 8080 });
    fails(() => load(yaml("port: 80")).bind(schema), "ValidationError", "is below 1024");
    const { type, minimum, maximum } = toJsonSchema(schema).properties.port;
    assertEquals([type, minimum, maximum], ["integer", 1024, 65535]);
    assertEquals(decodeJson("443", t.port), 443);
  });
});

describe("t.number", () => {
  it("takes any finite number", () => {
    const given = ["0.1", "-1e3", 2.5, 7, 7n, "1_000"];
    assertEquals(given.map((one) => to(one, t.number)), [0.1, -1000, 2.5, 7, 7, 1000]);
    assertEquals(decodeJson("[1, 0.5]", t.array(t.number)), [1, 0.5]);
    assertEquals(load(toml("a = 0.5")).get("a", t.number.min(0).max(1)), 0.5);
    refuses(1.5, t.number.max(1), "is above 1");
  });

  it("refuses an integer that it would round, as an identifier must not be", () => {
    const id = "1234567890123456789";
    for (const one of [id, `-${id}`, BigInt(id)]) refuses(one, t.number, "more digits");
    for (const source of [yaml(`a: ${id}`), toml(`a = ${id}`), app({ APP_A: id })]) {
      fails(() => load(source).get("a", t.number), "ConversionError", "more digits");
    }
    assertThrows(() => decodeJson(id, t.number), JsonDecodeError);
    const kept = ["9007199254740992", "1234567890123456800", "6.022e23", 2n ** 63n, 1e30];
    assertEquals(kept.map((one) => to(one, t.number)), kept.map(Number));
  });

  it("refuses NaN and the infinities, however they are written", () => {
    for (const one of ["NaN", "inf", "-Infinity", NaN, Infinity]) {
      refuses(one, t.number, "is not a finite number (number)");
    }
    refuses("1e999", t.number, "is too large");
    for (const source of [yaml("a: .inf"), toml("a = nan"), app({ APP_A: "Infinity" })]) {
      fails(() => load(source).get("a", t.number), "ConversionError", "is not a finite number");
    }
    assertThrows(() => t.number.default(NaN), ValueError, "is not a finite number");
    assert(t.number["~standard"].validate(Infinity).issues);
  });
});

describe("t.boolean, t.array and t.enum", () => {
  it("read as t.bool, t.list and t.oneOf do", () => {
    const schema = { on: t.boolean, ports: t.array(t.port), level: t.enum("debug", "info") };
    const config = load(app({ APP_ON: "yes", APP_PORTS: "80, 443", APP_LEVEL: "info" }));
    assertEquals(config.bind(schema), { on: true, ports: [80, 443], level: "info" });
    assertEquals(Value.of(t.boolean, true).get(t.bool), true);
  });

  it("take the choices as one array too", () => {
    assertEquals(to("2", t.enum(["a", 2])), 2);
    refuses("c", t.enum(["a", "b"]), 'is not one of "a", "b"');
    for (const choices of [[[]], [["a"], "b"], [[["a"]]]]) {
      assertThrows(() => t.enum(...choices), TypeError, "one or more");
    }
  });
});
