import { JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { check, container, outcome, styleWith, text, value, write } from "./arbitraries.ts";
import { assertFails, extractor, FENCE, fenced, plain } from "./support.ts";

const WRAPPINGS = [
  (json) => json,
  (json) => `\ufeff \n${json}\u00a0\n`,
  (json) => fenced(json),
  (json) => fenced(json, ""),
  (json) => `~~~~JSON title="a"\r\n${json}\r\n~~~~\r\n`,
  (json) => `${FENCE}json ${json}${FENCE}`,
  (json) => `${FENCE}${json}${FENCE}`,
  (json) => `${FENCE}json\n${json}`,
  (json) => new TextEncoder().encode(`\ufeff${fenced(json)}`),
];
const SECTIONS = [
  (json) => `See [1] and {this}:\n${fenced(json)}\nIs "that" all?`,
  (json) => `${fenced('{"n":0}', "text")}\nRather: ${FENCE}json ${json}${FENCE}, I think.`,
  (json) => `Here:\n~~~\n${json}\n~~~\nNot {"n":0}.`,
  (json, draft) => `<think>try {"n":0} or ${draft}, or {"n": [</think>\n${json}`,
  (json) => `try {"n":0}\n</think>\n${json}`,
  (json) => `\x1b[32m${json}\x1b[0m\n`,
];
const PROSE = [
  (json) => `Sure! It's ${json}. Anything {else}?`,
  (json) => `[warn] slow (2s)\n\x1b[2K[1/3] 5" done\n${json}\n[info] bye`,
];

describe("any value decodes to itself", () => {
  it("in any wrapping", () => {
    check(400, value, styleWith(), (value, style) => {
      for (const wrap of WRAPPINGS) {
        assertEquals(plain.decodeValue(wrap(write(value, style))), value);
        assertEquals(extractor.decodeValue(wrap(write(value, style))), value);
      }
    });
  });

  it("with extract, beside reasoning or in a fence among prose", () => {
    check(400, value, container, styleWith("\x1b[0m"), (value, draft, style) => {
      for (const wrap of SECTIONS) {
        assertEquals(extractor.decodeValue(wrap(write(value, style), write(draft, style))), value);
      }
    });
  });

  it("with extract, bare among prose, if it is an object or array", () => {
    check(400, container, styleWith("\x1b[0m"), (value, style) => {
      for (const wrap of PROSE) {
        assertEquals(extractor.decodeValue(wrap(write(value, style))), value);
      }
    });
  });
});

describe("every proper prefix of an object or array", () => {
  it("is truncated, with and without extract", () => {
    check(60, container, styleWith(), (value, style) => {
      const json = write(value, style);
      for (let length = 1; length < json.length; length++) {
        const prefix = json.slice(0, length);
        for (
          const [decoder, input] of [
            [plain, prefix],
            [plain, `${FENCE}json\n${prefix}`],
            [extractor, prefix],
            [extractor, `Not {"n":0} but ${prefix}`],
            [extractor, `Not {"n":0} but:\n${FENCE}json\n${prefix}`],
          ]
        ) assertFails(() => decoder.decodeValue(input), "InvalidJson", { truncated: true });
        assertFails(() => plain.decodeValue(fenced(prefix)), "InvalidJson");
        const closed = `Not {"n":0} but:\n${fenced(prefix)}\nBye`;
        assertFails(() => extractor.decodeValue(closed), "InvalidJson");
      }
    });
  });
});

describe("arbitrary text", () => {
  const damaged = fc.tuple(container, styleWith(), fc.nat(), fc.nat(2), text(2))
    .map(([value, style, at, cut, insert]) => {
      const json = write(value, style);
      return json.slice(0, at % json.length) + insert + json.slice(at % json.length + cut);
    });
  const anyText = fc.oneof(text(14), damaged, fc.string({ unit: "binary" }));

  it("gives a value or a JsonDecodeError, under any options", () => {
    const options = fc.record({
      trimWhitespace: fc.boolean(),
      stripBom: fc.boolean(),
      stripCodeFence: fc.boolean(),
      escapeControlChars: fc.boolean(),
      bigIntegers: fc.constantFrom("bigint", "string", "error"),
      extract: fc.boolean(),
      relaxed: fc.boolean(),
      coerce: fc.boolean(),
      backslashes: fc.constantFrom("error", "json", "latex"),
      duplicateKeys: fc.constantFrom("last", "error"),
    });
    const methods = fc.constantFrom("decodeValue", "decodeObject", "decodeArray", "decodeAll");
    check(6000, fc.oneof(anyText, fc.uint8Array()), options, methods, (input, options, method) => {
      const { value, error } = outcome(() => new LenientJsonDecoder(options)[method](input));
      if (value !== undefined) return;
      assertInstanceOf(error, JsonDecodeError);
      if (error.kind === "InvalidJson") assert(error.line >= 1 && error.column >= 1);
    });
  });

  it("is judged as JSON.parse judges it, once every leniency is off", () => {
    const strict = new LenientJsonDecoder({
      trimWhitespace: false,
      stripBom: false,
      stripCodeFence: false,
      escapeControlChars: false,
    });
    const rounded = (value) =>
      JSON.stringify(value, (_, item) => typeof item === "bigint" ? Number(item) : item);
    // Deno's own JSON.parse can misread a key as one with a backslash, so it is no reference there.
    const hasBackslashKey = (value) =>
      typeof value === "object" && value !== null &&
      Object.entries(value).some(([key, item]) => key.includes("\\") || hasBackslashKey(item));
    check(4000, anyText, (input) => {
      const { value, error } = outcome(() => strict.decodeValue(input));
      if (error?.message.includes("range of a float")) return;
      const native = outcome(() => JSON.parse(input)).value;
      assertEquals(value === undefined, native === undefined);
      if (!hasBackslashKey(native)) assertEquals(rounded(value), rounded(native));
    });
  });

  it("decodes the same whatever was decoded before it", () => {
    check(2000, anyText, (input) => {
      const [first, second] = ["0", '["\n"]'].map((before) => {
        plain.decodeValue(before);
        const { value, error } = outcome(() => extractor.decodeValue(input));
        return [value, error?.message];
      });
      assertEquals(first, second);
    });
  });
});
