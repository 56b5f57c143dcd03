import { decodeJson, encodeJson } from "@keelson/kit/json";
import { Decimal, Secret, t } from "@keelson/kit/value";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { inspect } from "node:util";
import { check, value } from "./arbitraries.ts";

const indents = fc.constantFrom(undefined, 0, 2, "\t");

describe("encodeJson", () => {
  it("is the inverse of decoding", () => {
    check(1000, value, indents, (value, indent) => {
      const text = encodeJson(value, { indent });
      assertEquals(decodeJson(text), value);
      assertEquals(encodeJson(decodeJson(text), { indent }), text);
    });
  });

  it("is the inverse for decimals, scale included", () => {
    check(500, fc.bigInt(), fc.nat(90), (unscaled, scale) => {
      const text = encodeJson([new Decimal(`${unscaled}e-${scale}`)]);
      const [back] = decodeJson(text, t.list(t.bigDecimal));
      assertEquals([back.unscaled, back.scale, text.includes('"')], [unscaled, scale, false]);
    });
  });

  it("lays out text as JSON.stringify does", () => {
    const data = fc.jsonValue().map((one) =>
      JSON.parse(
        JSON.stringify(one),
        (_, item) => typeof item === "number" && Math.abs(item) > 1e15 ? 0 : item,
      )
    );
    check(500, data, indents, (data, indent) => {
      const wrapped = { none: undefined, data, empty: { none: undefined } };
      assertEquals(encodeJson(wrapped, { indent }), JSON.stringify(wrapped, null, indent));
    });
  });

  it("writes what the types of t give, so that they read it again", () => {
    const schema = t.object({
      id: t.uint64,
      day: t.date,
      wait: t.duration,
      url: t.url,
      map: t.stringMap,
      bytes: t.bytes,
    });
    const text =
      '{"id":18446744073709551615,"day":"2031-03-14","wait":"PT5S","url":"https://a.test/","map":{"a":"b"},"bytes":[0,255]}';
    assertEquals(encodeJson(decodeJson(text, schema)), text);
  });

  it("takes no plain object for a Decimal, and no repeat for a cycle", () => {
    const data = { unscaled: 9007199254740993n, scale: 2 };
    assertEquals(decodeJson(encodeJson([data, data])), [data, data]);
  });

  it("keeps a Secret masked", () => {
    const data = { a: new Secret("hunter2"), b: [new Secret({ n: 1n })] };
    assertEquals(encodeJson(data), '{"a":"<redacted>","b":["<redacted>"]}');
  });

  it("takes any depth", () => {
    const text = "[".repeat(100_000) + "]".repeat(100_000);
    assertEquals(encodeJson(decodeJson(text)), text);
  });

  it("refuses what JSON cannot hold, and says where without showing a key", () => {
    for (
      const [bad, words] of [
        [NaN, "NaN"],
        [-Infinity, "infinity"],
        [undefined, "undefined"],
        [() => 1, "a function"],
        [Symbol("hunter2"), "a symbol"],
        [new Set([1]), "a Set"],
        [new Map([[1, 2]]), "a key that is not a string"],
        [new Date(NaN), "an invalid Date"],
        [Promise.resolve(), "a Promise"],
      ]
    ) {
      assertThrows(() => encodeJson(bad), TypeError, words);
      const error = assertThrows(() => encodeJson({ hunter2: [0, bad] }), TypeError, words);
      assertEquals(error.path, ["hunter2", 1]);
      assert(!inspect(error).includes("hunter2"));
    }
  });

  it("refuses a cycle, also through toJSON or a Map", () => {
    const [object, map] = [{}, new Map()];
    object.self = [object];
    map.set("self", map);
    const indirect = { toJSON: () => ({ self: indirect }) };
    for (const data of [object, map, indirect]) {
      assertThrows(() => encodeJson(data), TypeError, "contains itself");
    }
  });

  it("refuses a bad option", () => {
    for (const options of [null, { space: 2 }, { indent: -1 }, { indent: 1.5 }, { indent: "x" }]) {
      assertThrows(() => encodeJson(1, options), TypeError, "Cannot encode JSON");
    }
  });
});
