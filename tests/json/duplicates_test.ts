import { LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { check, styleWith, text, value, write } from "./arbitraries.ts";
import { assertFails, lastWins, plain } from "./support.ts";

const loose = new LenientJsonDecoder({ relaxed: true, extract: true });

describe("a key that comes twice", () => {
  for (
    const [input, column] of [
      ['{"amount": 1, "amount": 1000}', 15],
      ['{"pics": ["a"], "pics": []}', 17],
      ['{"a" :1,"a"\t:2}', 9],
      ['{"a\\\\":1,"a\\\\":2}', 10],
      ['{"a":"\\":","a":":"}', 12],
      ['{"a":1,"\\u0061":"1"}', 8],
      ['{"a":1,"a":1,"a":2,"a":1}', 14],
      ['[{"x":{"a":[],"a":{}}}]', 15],
      ['{"a":{"b":1,"b":2},"a":{"b":2}}', 13],
      ['{"a":[1,2],"a":[2,1]}', 12],
      ['{"__proto__":1,"__proto__":null}', 16],
      ['{"a":99999999999999.99,"a":99999999999999.98}', 24],
      ['{"a":9007199254740993,"a":9007199254740992}', 23],
    ]
  ) {
    it(`refuses ${input}, unless the last is to win`, () => {
      assertFails(() => plain.decodeValue(input), "InvalidJson", {
        message:
          `Cannot decode JSON at line 1, column ${column}: a key comes a second time, with a different value; write it once, or set the option duplicateKeys to "last"`,
      });
      assertFails(() => loose.decodeValue(`So:\n${input}`), "InvalidJson", { line: 2, column });
      assertEquals(typeof lastWins.decodeValue(input), "object");
    });
  }

  it("accepts equal values, and one key in several objects", () => {
    for (
      const input of [
        '{"a":2,"a":2.0,"a":20e-1}',
        '{"a":{"x":"é","y":[null]},"a":{"y":[null],"x":"\\u00e9"}}',
        '{"a":{"a":1},"b":[{"a":2},{"a":3}],"A":"\\"a\\":4"}',
      ]
    ) assertEquals(plain.decodeValue(input), JSON.parse(input));
  });

  it("sees through relaxed spellings", () => {
    assertEquals(loose.decodeValue(`{a: True, 'a': true, "a": true}`), { a: true });
    assertFails(() => loose.decodeValue("{a: None, 'a': False}"), "InvalidJson", { column: 11 });
  });

  it('gives the last with "last"', () => {
    assertEquals(lastWins.decodeValue('{"amount": 1, "amount": 1000}'), { amount: 1000 });
    assertEquals(lastWins.decodeValue('{"pics": ["a"], "pics": []}'), { pics: [] });
  });

  it("is found whatever the keys, the strings and the gaps hold", () => {
    check(400, text(3), value, styleWith(), (key, other, style) => {
      const [name, rest, { gap }] = [write(key, style), write(other, style), style];
      const source = (last) => `[${rest},{${name}${gap}:1,${name}${gap}:${last}},${rest}]`;
      assertEquals(plain.decodeValue(source(1)), lastWins.decodeValue(source(1)));
      assertFails(() => plain.decodeValue(source(2)), "InvalidJson", { truncated: false });
    });
  });

  it("is found behind a colour code or a comment", () => {
    for (const gap of ["\x1b[0m", "/**/"]) {
      assertFails(() => loose.decodeValue(`{"a"${gap}:1,"a":2}`), "InvalidJson");
    }
  });

  it("counts in the answer and in its rivals, and in no other value", () => {
    const Count = t.object({ n: t.int });
    assertEquals(loose.decode('{"pid":1,"pid":2}\n{"n":1}', Count), { n: 1 });
    assertEquals(loose.decodeAll('{"n":1,"n":2}</think>{"n":3}'), [{ n: 3 }]);
    for (const input of ['{"n":1} or {"n":2,"n":1}', 'So: {"n":1,"n":"x"}']) {
      assertFails(() => loose.decode(input, Count), "InvalidJson");
    }
    assertFails(() => plain.decodeAll('{"n":1}\n{"n":1,"n":2}\n{'), "InvalidJson", { line: 2 });
  });

  it("takes any depth", () => {
    const nested = (core) => '{"a":'.repeat(50_000) + core + "}".repeat(50_000);
    assertFails(() => plain.decodeValue(nested('1,"a":2')), "InvalidJson", { column: 250_003 });
  });

  it("is listed in the options once given, and has two choices", () => {
    assertEquals(lastWins.options, { ...plain.options, duplicateKeys: "last" });
    assertThrows(() => new LenientJsonDecoder({ duplicateKeys: "first" }), TypeError, "must be");
  });
});
