import { LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { check, styleWith, value, write } from "./arbitraries.ts";
import { assertFails, extractor, fenced, plain } from "./support.ts";

const row = t.object({ n: t.int });
const ROWS = [{ n: 1 }, { n: 1 }, { n: 2 }];

describe("decodeAll", () => {
  for (
    const [form, input] of Object.entries({
      "JSON Lines": '{"n":1}\n{"n":1}\n{"n":2}\n',
      "lines with CRLF, blanks and a byte-order mark": '\ufeff{"n":1}\r\n\r\n {"n":1} \r\n{"n":2}',
      "indented values": '{\n\t"n": 1\n}\n{\n\t"n": 1\n}\n{\n\t"n": 2\n}\n',
      "values with no gap": '{"n":1}{"n":1} {"n":2}',
      "a fence": fenced('{"n":1}\n{"n":1}\n{"n":2}', "jsonl"),
      "bytes": new TextEncoder().encode('{"n":1}\r{"n":1}\r{"n":2}'),
    })
  ) {
    it(`reads ${form}, and keeps equal values`, () => {
      assertEquals(plain.decodeAll(input), ROWS);
      assertEquals(extractor.decodeAll(input, row), ROWS);
    });
  }

  it("gives back any values that follow one another", () => {
    const values = fc.array(value, { maxLength: 12 });
    check(300, values, styleWith(), fc.constantFrom("\n", " ", "\r\n\n"), (values, style, gap) => {
      assertEquals(plain.decodeAll(values.map((one) => write(one, style)).join(gap)), values);
    });
  });

  it("takes an array for one value, and empty input for none", () => {
    assertEquals(plain.decodeAll("[1,2]"), [[1, 2]]);
    for (const input of ["", "\n", fenced("")]) assertEquals(plain.decodeAll(input, row), []);
  });

  it("never splits a word or a number", () => {
    for (const input of ["2024-01-02", "007", "1.2.3", "truefalse", "null1", "[1],[2]"]) {
      assertFails(() => plain.decodeAll(input), "InvalidJson");
    }
  });

  for (
    const [bad, kind] of [
      ['{"n":oops}', "InvalidJson"],
      ['{"n":2', "InvalidJson"],
      ['{"n":', "InvalidJson"],
      ['{"n":"tw', "InvalidJson"],
      ['"n":2}', "InvalidJson"],
      ["{n: 2}", "InvalidJson"],
      ['{"n":2}]', "InvalidJson"],
      ['{"n":1e999}', "InvalidJson"],
      ['{"n":"2"}', "Deserialize"],
      ['{"level":"info"}', "Deserialize"],
    ]
  ) {
    it(`gives the line of ${bad}`, () => {
      for (const decoder of [plain, extractor]) {
        const decode = (...lines) => () => decoder.decodeAll(lines.join("\n"), row);
        assertFails(decode(bad, '{"n":1}'), kind, { line: 1, truncated: false });
        assertFails(decode('{"n":1}', "", bad, '{"n":3}'), kind, { line: 3, truncated: false });
      }
    });
  }

  it("gives the line of a fault inside an indented value, and of a cut-off end", () => {
    assertFails(() => plain.decodeAll('{\n"n": 1\n}\n{\n"n": x\n}'), "InvalidJson", { line: 5 });
    for (const decoder of [plain, extractor]) {
      const run = () => decoder.decodeAll('{"n":"1"}\n{"n":', row);
      assertFails(run, "InvalidJson", { line: 2, truncated: true });
    }
  });

  it("follows the other options", () => {
    const decoder = new LenientJsonDecoder({ relaxed: true, coerce: true, duplicateKeys: "error" });
    assertEquals(decoder.decodeAll("{n: 1} // a\n/* b\n */{'n': '1'}{n: 2,}", row), ROWS);
    assertFails(() => decoder.decodeAll("{}\n{n: 1, n: 2}"), "InvalidJson", { line: 2 });
    assertFails(() => new LenientJsonDecoder({ maxLength: 2 }).decodeAll("1 2"), "InputTooLarge");
    assertThrows(() => plain.decodeAll("", {}), TypeError, "must be a Standard Schema");
  });
});

describe("decodeAll with extract", () => {
  const call = (n) => `<tool_call>\n{"n":${n}}\n</tool_call>`;
  for (
    const [form, input] of Object.entries({
      "tool calls": `<think>{"n":0}</think>${call(1)}\n${call(1)}\n${call(2)}`,
      "fences, over bare text": `Like {"n":0}:\n${fenced('{"n":1}\n{"n":1}')}\nand\n${
        fenced('{"n":2}')
      }`,
      "prose with citations": 'As [1] and [2, 3] say of {name}: {"n":1}, {"n":1} and {"n":2} [4].',
      "lines with a prefix": '[0] {"n":1}\n[1] {"n":1}\n[0] {"n":2}',
      "a log": '[warn] slow\n{"n":1}\n[INFO, main] xs[0]\n{"n":1}\n\x1b[32m{"n":2}\x1b[0m',
    })
  ) {
    it(`finds the values in ${form}`, () => {
      assertEquals(extractor.decodeAll(input), ROWS);
      assertEquals(extractor.decodeAll(input, row), ROWS);
    });
  }

  it("keeps a list that may be data", () => {
    assertEquals(extractor.decodeAll("First [1], then [2, 3]."), [[1], [2, 3]]);
    assertEquals(extractor.decodeAll("First [1], then [2.5, 3]."), [[1], [2.5, 3]]);
    assertEquals(extractor.decodeAll('So:\n[1]\n{"n":1}'), [[1], { n: 1 }]);
    assertFails(() => extractor.decodeAll("First [1], then [2, 3,]."), "InvalidJson");
  });

  it("fails where there is no value, or one is broken", () => {
    assertFails(() => extractor.decodeAll("Sorry, no."), "InvalidJson");
    assertFails(() => extractor.decodeAll(`${call("x")}\n${call(2)}`), "InvalidJson", { line: 2 });
  });
});
