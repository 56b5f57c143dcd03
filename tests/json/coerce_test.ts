import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { Decimal, t } from "@keelson/kit/value";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { assertFails, extractor, fenced, lastWins, plain } from "./support.ts";

const decoder = new LenientJsonDecoder({ coerce: true });
const coerce = (data, schema) => decoder.decode(JSON.stringify(data), schema);

describe("coerce with t", () => {
  it("settles the JSON text of what the type wants, and only if it is on", () => {
    for (
      const [text, schema, expected] of [
        ["5", t.int, 5],
        ["5.0", t.uint8, 5],
        ["-2.5e3", t.float64, -2500],
        ["0.1", t.float64, 0.1],
        ["0.1", t.float32, Math.fround(0.1)],
        ["true", t.bool, true],
        ["false", t.bool.default(true), false],
        ["2", t.oneOf(1, 2), 2],
        [' ["1", 2]', t.list(t.int), [1, 2]],
        ['{"a":"[\\"true\\"]"}', t.object({ a: t.list(t.bool) }), { a: [true] }],
        ['{"a":"1"}', t.record(t.int), { a: 1 }],
        ['{"a":"1"}', t.stringMap, new Map([["a", "1"]])],
        ["[9007199254740993]", t.list(t.int64), [9007199254740993n]],
      ]
    ) {
      const field = t.object({ x: schema });
      assertEquals(coerce(text, schema), expected);
      assertEquals(coerce({ x: text }, field), { x: expected });
      assertFails(() => decodeJson(JSON.stringify({ x: text }), field), "Deserialize");
    }
  });

  it("leaves a string where one is wanted", () => {
    for (const text of ["5", "true", "[1]", "{}"]) {
      for (const schema of [t.string, t.json, t.oneOf(5, true, text)]) {
        assertEquals(coerce(text, schema), text);
      }
    }
  });

  it("is exact or an error", () => {
    for (
      const [schema, refused] of [
        [t.int, [
          "",
          " 5",
          "5.5",
          "05",
          "+5",
          "0x10",
          "1_000",
          "1,000",
          "5 kg",
          "true",
          "null",
          true,
        ]],
        [t.int, ["9007199254740993", "1.0000000000000000001", "1e-999", '"5"', "[5]"]],
        [t.uint8, ["256", "-1"]],
        [t.float64, [
          "NaN",
          "Infinity",
          "1e999",
          "1e-999",
          "9007199254740993",
          "99999999999999.99",
        ]],
        [t.float32, ["16777217"]],
        [t.bool, ["1", "yes", "TRUE", "", 1]],
        [t.string, [5, true]],
        [t.oneOf("1", "2"), [1]],
        [t.list(t.int), ["1", "1,2", "[1,", "[1,]", "{}", 1]],
        [t.object({}), ["", "[]", "null", "{} x"]],
      ]
    ) for (const data of refused) assertFails(() => coerce(data, schema), "Deserialize");
  });

  it("reads the inner text under the decoder's options", () => {
    const loose = new LenientJsonDecoder({ coerce: true, relaxed: true, duplicateKeys: "error" });
    assertEquals(loose.decode(`"{'a': 1}"`, t.record(t.int)), { a: 1 });
    assertFails(() => loose.decode('"{a: 1, a: 2}"', t.record(t.int)), "Deserialize");
  });

  it("settles the top level of decodeObject and decodeArray", () => {
    assertEquals(decoder.decodeArray('"[\\"1\\"]"', t.int), [1]);
    assertEquals(decoder.decodeObject('"{}"'), {});
    assertEquals(decoder.decodeValue('"{}"'), "{}");
    assertFails(() => decoder.decodeObject('"[]"'), "UnexpectedTopLevel", { actual: "string" });
  });

  it("places an issue at the string, and hides a secret in it", () => {
    const schema = t.object({ a: t.object({ pin: t.secret(t.int) }) });
    const run = () => coerce({ a: '{"pin":"hunter2"}' }, schema);
    const { issues } = assertFails(run, "Deserialize", { column: 6 });
    assertEquals(issues[0].path, ["a", "pin"]);
    assert(!issues[0].message.includes("hunter2"));
  });

  it("makes a second value fit, and so ambiguous", () => {
    const both = new LenientJsonDecoder({ coerce: true, extract: true });
    assertFails(() => both.decode('{"n":0} or {"n":"7"}', t.object({ n: t.int })), "Ambiguous");
  });
});

describe("coerce with another validator", () => {
  for (
    const [name, schema] of Object.entries({
      Zod: z.object({ n: z.number(), s: z.string(), rows: z.array(z.object({ ok: z.boolean() })) }),
      Valibot: v.object({
        n: v.number(),
        s: v.string(),
        rows: v.array(v.object({ ok: v.boolean() })),
      }),
      ArkType: type({ n: "number", s: "string", rows: type({ ok: "boolean" }).array() }),
    })
  ) {
    it(`settles each string that ${name} refuses, exactly or not at all`, () => {
      const data = { n: "5", s: "5", rows: '[{"ok":"true"}]' };
      assertEquals(coerce(data, schema), { n: 5, s: "5", rows: [{ ok: true }] });
      for (const n of ["9007199254740993", "99999999999999.99", "", "0x10", "true"]) {
        const { issues } = assertFails(() => coerce({ ...data, n }, schema), "Deserialize");
        assertEquals(issues.map(({ path }) => path), [["n"]]);
      }
    });
  }

  it("keeps the verdict on a string that was wanted", () => {
    const schema = z.string().min(5, "too short");
    const { issues } = assertFails(() => coerce("12", schema), "Deserialize");
    assertEquals(issues, [{ message: "too short", path: [] }]);
  });
});

describe("t.bigDecimal", () => {
  const price = t.object({ p: t.bigDecimal });
  const relaxed = new LenientJsonDecoder({ relaxed: true });

  for (
    const digits of ["99999999999999.99", "19.90", "0.000", "-0.10", "5", `0.${"123".repeat(30)}`]
  ) {
    it(`gets ${digits} digit for digit, on every path`, () => {
      const json = `{"s":"1.50","q":1,"p":${digits}}`;
      for (
        const { p } of [
          decodeJson(json, price),
          lastWins.decode(`{"p":1,"p":${digits}}`, price),
          decodeJson(fenced(json), price),
          decodeJson(`{"a":[{"p":0.5},${json}]}`, t.record(t.list(price))).a[1],
          extractor.decode(`See [1]: ${json}`, price),
          plain.decodeArray(`[{"p":0.5},${json}]`, price)[1],
          plain.decodeAll(`{"p":0.5}\n${json}`, price)[1],
          relaxed.decode(`{p: ${digits}, /* 2.0 */}`, price),
          coerce([json], t.list(price))[0],
          { p: decodeJson(digits, t.secret(t.bigDecimal)).reveal() },
        ]
      ) assertEquals(String(p), digits);
    });
  }

  it("gets an exponent exactly, as a large integer does", () => {
    assert(decodeJson("1.50e-400", t.bigDecimal).equals(new Decimal("1.50e-400")));
    assertEquals(decodeJson("[9007199254740993.0,1e23]", t.list(t.bigInteger)), [
      9007199254740993n,
      10n ** 23n,
    ]);
    assertFails(() => decodeJson("9007199254740993.5", t.int64), "Deserialize");
  });
});
