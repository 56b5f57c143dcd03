import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assertFails, extractor, fenced, lastWins, plain } from "./support.ts";

const asStrings = new LenientJsonDecoder({ bigIntegers: "string" });
const asErrors = new LenientJsonDecoder({ bigIntegers: "error" });

describe("numbers", () => {
  it("become bigint exactly where the safe range ends", () => {
    assertEquals(
      decodeJson("[9007199254740991,9007199254740992,-9007199254740991,-9007199254740993]"),
      [9007199254740991, 9007199254740992n, -9007199254740991, -9007199254740993n],
    );
    assertStrictEquals(decodeJson("9007199254740993"), 9007199254740993n);
    assertStrictEquals(decodeJson(`1${"0".repeat(400)}`), 10n ** 400n);
  });

  it("become strings or errors on request", () => {
    const input = '{"n": 9007199254740991,\n "id": -9007199254740993}';
    assertEquals(asStrings.decodeValue(input), { n: 9007199254740991, id: "-9007199254740993" });
    assertFails(() => asErrors.decodeValue(input), "InvalidJson", { line: 2, column: 8 });
    assertEquals(asErrors.decodeValue("[9007199254740991,1e300]"), [9007199254740991, 1e300]);
  });

  it("stay floats if they have a fraction or an exponent", () => {
    const floats = "0.12345678901234567890,12345678901234567890.5,1e16,2E+16,-0,1e-999";
    assertEquals(decodeJson(`[${floats},12345678901234567890]`), [
      ...JSON.parse(`[${floats}]`),
      12345678901234567890n,
    ]);
  });

  it("are left alone inside strings and keys", () => {
    const digits = "12345678901234567890";
    assertEquals(decodeJson(`{"${digits}":"\\": ${digits}","n":${digits}}`), {
      [digits]: `": ${digits}`,
      n: BigInt(digits),
    });
  });

  it("stay exact at the end of a long text, and where a key repeats", () => {
    assertEquals(decodeJson(`[${"1,".repeat(5000)}9007199254740993]`).at(-1), 9007199254740993n);
    assertEquals(lastWins.decodeValue('{"a":9007199254740993,"a":9007199254740995}'), {
      a: 9007199254740995n,
    });
  });

  it("never become Infinity", () => {
    for (const number of ["1e999", "-1E+999", "2e308", "1e0000400", `${"9".repeat(400)}.5`]) {
      decodeJson("0");
      assertFails(() => decodeJson(`[0, ${number}]`), "InvalidJson", { column: 5 });
      assertFails(() => extractor.decodeValue(`So: [${number}]`), "InvalidJson", { column: 6 });
    }
  });

  it("have at most 4096 digits as bigint, and any number as strings", () => {
    assertStrictEquals(decodeJson(`-${"9".repeat(4096)}`), 1n - 10n ** 4096n);
    assertFails(() => decodeJson("9".repeat(4097)), "InvalidJson", { truncated: false });
    assertEquals(asStrings.decodeValue("9".repeat(4097)), "9".repeat(4097));
  });

  it("get no leniency for being long", () => {
    const n = "12345678901234567890";
    for (
      const bad of [`0${n}`, `{${n}:1}`, `${n}.`, `${n}e`, `--${n}`, `+${n}`, `[1-${n}]`, `.${n}`]
    ) {
      assertFails(() => decodeJson(bad), "InvalidJson");
    }
  });
});

describe("__proto__", () => {
  const document = (value) => `{"__proto__":{"__proto__":${value}}}`;
  for (
    const [path, decoder, input, expected] of [
      ["clean text", plain, document("1"), 1],
      ["a fence", plain, fenced(document("1")), 1],
      ["control characters", plain, document('"\n"'), "\n"],
      ["big integers", plain, document("9007199254740993"), 9007199254740993n],
      ["integers as strings", asStrings, document("9007199254740993"), "9007199254740993"],
      ["extraction", extractor, `${document("1")} or ${document("\x1b[1m1")}`, 1],
    ]
  ) {
    it(`is an ordinary key with ${path}`, () => {
      const value = decoder.decodeValue(input);
      assertStrictEquals(Object.getPrototypeOf(value), Object.prototype);
      const [[key, inner]] = Object.entries(value);
      assertEquals([key, Object.entries(inner)], ["__proto__", [["__proto__", expected]]]);
    });
  }

  it("tells two candidates apart", () => {
    assertFails(() => extractor.decodeValue('{"__proto__":{}} or {"a":{}}'), "Ambiguous");
  });
});

describe("a key with an escape", () => {
  it("is never taken for a key that looks like its source text", () => {
    const keys = ["\\", "\n", '"', "\x1b", "a\\nb", "a\nbc"];
    const list = keys.map((key) => ({ first: [1.5e-7, null, {}], [key]: "]", ["__proto__"]: -1 }));
    assertEquals(decodeJson(JSON.stringify(list)), list);
    for (const item of list) assertEquals(decodeJson(JSON.stringify(item)), item);
  });
});

describe("size", () => {
  const depth = 100_000;
  const nested = (core) => "[".repeat(depth) + core + "]".repeat(depth);
  const coreOf = (value) => {
    for (let level = 0; level < depth; level++) value = value[0];
    return value;
  };

  it("deep nesting decodes on every path", () => {
    assertEquals(coreOf(decodeJson(nested("1"))), 1);
    assertEquals(coreOf(decodeJson(nested('"\n"'))), "\n");
    assertEquals(coreOf(decodeJson(nested("9007199254740993"))), 9007199254740993n);
    assertEquals(coreOf(extractor.decodeValue(`${nested("1")} or ${nested(" 1")}`)), 1);
  });

  it("deep nesting fails with the usual kinds", () => {
    assertFails(() => decodeJson(nested("x")), "InvalidJson", { column: depth + 1 });
    assertFails(() => extractor.decodeValue(`${nested("1")} ${nested("2")}`), "Ambiguous");
  });

  it("a string with millions of escapes decodes", () => {
    const input = `So: ["${"\\n".repeat(2e6)}\t"]`;
    assertEquals(extractor.decodeValue(input), [`${"\n".repeat(2e6)}\t`]);
  });

  for (const piece of ["{", "[", '"', "`", "~", "\\", '["', "[x", "<think>"]) {
    it(`a long run of ${piece} is InvalidJson`, () => {
      assertFails(() => extractor.decodeValue(`x ${piece.repeat(200_000)}.`), "InvalidJson");
    });
  }
});
