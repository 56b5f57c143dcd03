import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assertFails, extractor, FENCE, fenced, plain } from "./support.ts";

const decodeWith = (options, input) => new LenientJsonDecoder(options).decodeValue(input);
const bytes = (text) => new TextEncoder().encode(text);

describe("options", () => {
  it("have their defaults, are frozen and are copied", () => {
    const given = { extract: undefined, stripBom: false };
    const { options } = new LenientJsonDecoder(given);
    given.stripBom = true;
    assertEquals(options, {
      maxLength: 64 * 1024 * 1024,
      trimWhitespace: true,
      stripBom: false,
      stripCodeFence: true,
      escapeControlChars: true,
      bigIntegers: "bigint",
      extract: false,
    });
    assert(Object.isFrozen(options));
  });

  for (
    const [options, words] of [
      [null, "must be an object"],
      [{ extrct: true }, '"extrct" is not an option'],
      [{ extract: "yes" }, '"extract" must be true or false'],
      [{ bigIntegers: "number" }, '"bigIntegers" must be'],
      [{ maxLength: -1 }, '"maxLength" must be'],
      [{ maxLength: NaN }, '"maxLength" must be'],
    ]
  ) {
    it(`refuse ${JSON.stringify(options)}`, () => {
      assertThrows(() => new LenientJsonDecoder(options), TypeError, words);
    });
  }

  it("maxLength counts the input as given, and wins over every other fault", () => {
    assertEquals(decodeWith({ maxLength: 3 }, '"é"'), "é");
    assertEquals(decodeWith({ maxLength: Infinity }, "1"), 1);
    for (const input of [bytes('"é"'), "    ", "{{{{", new Uint8Array(4).fill(0xff)]) {
      assertFails(() => decodeWith({ maxLength: 3 }, input), "InputTooLarge");
    }
  });

  it("trimWhitespace drops Unicode space around a mark and inside a fence", () => {
    assertEquals(decodeJson(`\u00a0\ufeff\u3000${fenced("\u2003[1]\u00a0")}\u2028`), [1]);
    const off = { trimWhitespace: false };
    assertEquals(decodeWith(off, " \n[1]\t"), [1]);
    assertFails(() => decodeWith(off, "\u00a0[1]"), "InvalidJson", { column: 1 });
    assertFails(() => decodeWith(off, ` ${fenced("[1]")}`), "InvalidJson", { column: 2 });
    assertFails(() => decodeWith(off, "  "), "InvalidJson", { truncated: true });
  });

  it("stripBom drops one leading mark, from text and from bytes", () => {
    for (const encode of [String, bytes]) {
      assertEquals(decodeJson(encode("\ufeff[1]")), [1]);
      assertFails(() => decodeWith({ stripBom: false }, encode("\ufeff[1]")), "InvalidJson");
      assertFails(() => decodeJson(encode("\ufeff\ufeff[1]")), "InvalidJson", { column: 2 });
      assertFails(() => decodeJson(encode("[1]\ufeff")), "InvalidJson", { column: 4 });
    }
  });

  it("stripCodeFence can be turned off", () => {
    assertFails(() => decodeWith({ stripCodeFence: false }, fenced("1")), "InvalidJson");
  });

  it("escapeControlChars keeps each control character's value, in keys too", () => {
    const all = String.fromCharCode(...Array(32).keys());
    assertEquals(decodeJson(`{\n"${all}":\t"a\\"${all}\\\\"}`), { [all]: `a"${all}\\` });
    assertFails(() => decodeWith({ escapeControlChars: false }, '["a\tb"]'), "InvalidJson", {
      column: 4,
    });
  });

  it("escapeControlChars repairs nothing else", () => {
    assertFails(() => decodeJson('"a\\\nb"'), "InvalidJson", { line: 1, column: 3 });
    assertFails(() => decodeJson("[1,\0 2]"), "InvalidJson", { column: 4 });
  });

  it("extract is off by default", () => {
    for (const input of ["Here: [1]", "[1] Enjoy!", "[\x1b[32m1\x1b[0m]"]) {
      assertFails(() => decodeJson(input), "InvalidJson");
      assertEquals(extractor.decodeValue(input), [1]);
    }
  });
});

describe("a code fence", () => {
  for (
    const [input, expected] of [
      ["F\n[1]\nF", [1]],
      ["FJSON\r\n[1]\r\nF\r\n", [1]],
      ["Fjson\r[1]\rF", [1]],
      ["F json \n[1]\nF", [1]],
      ["F``json\n[1]\nF``", [1]],
      ["~~~c++\n[1]\n~~~", [1]],
      ["Fapplication/json\n[1]\nF", [1]],
      ['Fjson title="a.json" {1,3}\n[1]\nF', [1]],
      ["F{.json}\n[1]\nF", [1]],
      ["Fjson5\n5\nF", 5],
      ["Fjson[1]F", [1]],
      ["Fjson [1,\n2]F", [1, 2]],
      ["Fjson {}\nF", {}],
      ['Fjson "a\nb"F', "a\nb"],
      ["Fjson 42\nF", 42],
      ["F-1.5F", -1.5],
      ["FtrueF", true],
      ["Fjson nullF", null],
      ["Fjson\n[1]", [1]],
      ["Fjson\n[1]\n``", [1]],
      ['Fjson\n"F"', FENCE],
    ]
  ) {
    it(`goes from ${JSON.stringify(input)}`, () => {
      assertEquals(decodeJson(input.replaceAll("F", FENCE)), expected);
    });
  }

  it("needs three marks, and only one fence goes", () => {
    assertFails(() => decodeJson("``[1]``"), "InvalidJson");
    assertFails(() => decodeJson(`~~~\n${fenced("[1]")}\n~~~`), "InvalidJson", { line: 2 });
    assertFails(() => decodeJson(`${fenced("[1]")}\n${fenced("[2]")}`), "InvalidJson", { line: 3 });
  });
});

describe("the input", () => {
  it("is EmptyInput if nothing is left of it", () => {
    for (const input of ["", " \n", "\ufeff", FENCE, fenced(""), new Uint8Array()]) {
      assertFails(() => plain.decodeValue(input), "EmptyInput");
      assertFails(() => extractor.decodeValue(input), "EmptyInput");
    }
  });

  it("may be bytes, a view into bytes or a buffer", () => {
    assertEquals(decodeJson(bytes('"é😀\ufffd"')), "é😀\ufffd");
    assertEquals(decodeJson(bytes("x[1]x").subarray(1, 4)), [1]);
    assertEquals(decodeJson(Uint8Array.of(0x37).buffer), 7);
  });

  it("is refused at the first byte that is not UTF-8", () => {
    const latin1 = Uint8Array.of(...bytes('["\ufffd",\n "caf'), 0xe9, ...bytes('"]'));
    assertFails(() => decodeJson(latin1), "InvalidJson", { line: 2, column: 6, truncated: false });
    const halfMark = Uint8Array.of(0x22, 0xef, 0xbf, 0x22);
    assertFails(() => decodeJson(halfMark), "InvalidJson", { column: 2, truncated: false });
  });

  it("is truncated if the bytes stop inside a character", () => {
    assertFails(() => decodeJson(bytes('"😀').slice(0, -1)), "InvalidJson", { truncated: true });
  });

  it("of any other type is a TypeError", () => {
    for (const input of [undefined, null, 5, { a: 1 }, Promise.resolve("1")]) {
      assertThrows(() => decodeJson(input), TypeError, "must be a string or UTF-8 bytes");
    }
  });
});
