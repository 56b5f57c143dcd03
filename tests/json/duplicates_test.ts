import { LenientJsonDecoder } from "@keelson/kit/json";
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assertFails, plain } from "./support.ts";

const strict = new LenientJsonDecoder({ duplicateKeys: "error" });
const loose = new LenientJsonDecoder({ duplicateKeys: "error", relaxed: true, extract: true });

describe('duplicateKeys: "error"', () => {
  for (
    const [input, column] of [
      ['{"a":1,"a":2}', 8],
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
    it(`refuses ${input}, where the last wins by default`, () => {
      assertFails(() => strict.decodeValue(input), "InvalidJson", {
        message:
          `Cannot decode JSON at line 1, column ${column}: a key comes a second time, with a different value`,
      });
      assertFails(() => loose.decodeValue(`So:\n${input}`), "InvalidJson", { line: 2, column });
      assertEquals(typeof plain.decodeValue(input), "object");
    });
  }

  it("accepts equal values, and one key in several objects", () => {
    for (
      const input of [
        '{"a":2,"a":2.0,"a":20e-1}',
        '{"a":{"x":"é","y":[null]},"a":{"y":[null],"x":"\\u00e9"}}',
        '{"a":{"a":1},"b":[{"a":2},{"a":3}],"A":"\\"a\\":4"}',
      ]
    ) assertEquals(strict.decodeValue(input), JSON.parse(input));
  });

  it("sees through relaxed spellings", () => {
    assertEquals(loose.decodeValue(`{a: True, 'a': true, "a": true}`), { a: true });
    assertFails(() => loose.decodeValue("{a: None, 'a': False}"), "InvalidJson", { column: 11 });
  });

  it("takes any depth", () => {
    const nested = (core) => '{"a":'.repeat(50_000) + core + "}".repeat(50_000);
    assertFails(() => strict.decodeValue(nested('1,"a":2')), "InvalidJson", { column: 250_003 });
  });

  it("is listed in the options once given, and has two choices", () => {
    assertEquals(strict.options, { ...plain.options, duplicateKeys: "error" });
    assertThrows(() => new LenientJsonDecoder({ duplicateKeys: "first" }), TypeError, "must be");
  });
});
