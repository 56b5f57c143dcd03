import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { inspect } from "node:util";
import * as v from "valibot";
import { assertFails, extractor, FENCE, fenced, plain } from "./support.ts";

const NO_KEY = "expected a key in double quotes";
const BAD_ESCAPE = "a string has an invalid escape; write a backslash as \\\\";
const ACCEPTED = "which the relaxed option accepts";
const REFUSED = "which even the relaxed option refuses";

describe("InvalidJson", () => {
  for (
    const [input, line, column, reason] of [
      ['{"a":1,}', 1, 8, `${NO_KEY}, found a trailing comma, ${ACCEPTED}`],
      ["{'a':1}", 1, 2, `${NO_KEY}, found single quotes, ${ACCEPTED}`],
      ["{a :1}", 1, 2, `${NO_KEY}, found a bare key, ${ACCEPTED}`],
      ["{“a”:1}", 1, 2, `${NO_KEY}, found curly quotes, ${REFUSED}`],
      ["{a b}", 1, 2, NO_KEY],
      ["{,}", 1, 2, NO_KEY],
      ['{"a":‘b’}', 1, 6, `expected a value, found curly quotes, ${REFUSED}`],
      ["['a']", 1, 2, `expected a value, found single quotes, ${ACCEPTED}`],
      ["[None]", 1, 2, `expected a value, found a Python constant, ${ACCEPTED}`],
      ["[1 // one\n]", 1, 4, `expected "," or "]", found a comment, ${ACCEPTED}`],
      ['{"a":]', 1, 6, "expected a value"],
      ['{"a" 1}', 1, 6, 'expected ":"'],
      ["[1,]", 1, 4, `expected a value, found a trailing comma, ${ACCEPTED}`],
      ["[NaN]", 1, 2, "expected a value"],
      ["[trux]", 1, 2, "expected a value"],
      ["[1 2]", 1, 4, 'expected "," or "]"'],
      ["[01]", 1, 3, 'expected "," or "]"'],
      ['{"a":1]', 1, 7, 'expected "," or "}"'],
      ["[1.e3]", 1, 4, "expected a digit"],
      ['"\\x41"', 1, 2, BAD_ESCAPE],
      ['"\\u12g4"', 1, 2, BAD_ESCAPE],
      ["{} // note", 1, 4, "more text follows the value"],
      ["[1,\r\n2,\r3,\n x]", 4, 2, "expected a value"],
      ['["😀", x]', 1, 8, "expected a value"],
      [`\ufeff\n\n${fenced('["a\nb\t", 12345678901234567890, x]')}`, 5, 28, "expected a value"],
    ]
  ) {
    it(`places the fault in ${JSON.stringify(input)}`, () => {
      const message = `Cannot decode JSON at line ${line}, column ${column}: ${reason}`;
      for (const given of [input, new TextEncoder().encode(input)]) {
        const fields = { line, column, message, truncated: false };
        assertFails(() => decodeJson(given), "InvalidJson", fields);
      }
    });
  }

  for (const input of ["{", '{"a', '{"a":', "[1,", "[-", "[1.", "1e+", "tru", '"\\', '"\\u00']) {
    it(`is truncated for ${input}, bare or in a closed fence`, () => {
      const fields = { truncated: true, column: input.length + 1 };
      for (const decoder of [plain, extractor]) {
        assertFails(() => decoder.decodeValue(`${input}\n`), "InvalidJson", { ...fields, line: 1 });
        assertFails(() => decoder.decodeValue(fenced(input)), "InvalidJson", {
          ...fields,
          line: 2,
        });
      }
    });
  }

  for (const input of ['{"s":"hello”}', '{"a":"x”, “b”: 1}', '["a", "b“ ]', '{"s”: 1}']) {
    it(`is not truncated for the curly quote in ${input}`, () => {
      for (
        const [decoder, given] of [
          [plain, input],
          [plain, fenced(input)],
          [extractor, `Here: ${input} Bye`],
          [extractor, `Here:\n${fenced(input)}\nBye`],
        ]
      ) {
        const { message } = assertFails(() => decoder.decodeValue(given), "InvalidJson", {
          truncated: false,
        });
        assert(message.endsWith(`a string ends in a curly quote, ${REFUSED}`), message);
      }
    });
  }

  it("is truncated for a string that stops after a quotation or a code sample", () => {
    for (
      const input of ['{"s":"say “hi”, [then]', '{"s":"use [“a”]', `{"s":"so:\n${fenced("{}")}`]
    ) {
      for (const given of [input, `Here:\n${FENCE}json\n${input} and`]) {
        assertFails(() => extractor.decodeValue(given), "InvalidJson", { truncated: true });
      }
    }
  });

  for (const input of ['{"n":1', '{"a":{"b":1,"c":[2]}', '[{"n":1},\n"x"', '{"s":"hello}']) {
    it(`is truncated for ${JSON.stringify(input)} only until its fence closes`, () => {
      for (const [decoder, before, after] of [[plain, "", "\n"], [extractor, "So:\n", "\nBye"]]) {
        const decode = (text) => () => decoder.decodeValue(before + text);
        assertFails(decode(`${FENCE}json\n${input}`), "InvalidJson", { truncated: true });
        assertFails(decode(fenced(input) + after), "InvalidJson", { truncated: false });
      }
    });
  }

  describe("says how to escape", () => {
    const messagesFor = (json) =>
      [[plain, json], [extractor, `So: ${json} Bye`], [extractor, `So:\n${fenced(json)}\nBye`]]
        .map(([decoder, text]) => assertFails(() => decoder.decodeValue(text), "InvalidJson"))
        .map(({ message }) => message);

    it("a backslash", () => {
      for (const text of ["C:\\Users", "\\d+", "a\\_b"]) {
        for (const one of messagesFor(`{"a": "${text}"}`)) assert(one.endsWith(BAD_ESCAPE), one);
      }
      const advice =
        `${BAD_ESCAPE}; for LaTeX, a LenientJsonDecoder has the option backslashes: "latex"`;
      for (const text of ["\\( \\sqrt{4} \\)", "\\underline{x}"]) {
        for (const one of messagesFor(`{"a": "${text}"}`)) assert(one.endsWith(advice), one);
      }
    });

    it("a quote", () => {
      const advice = "; if a quote in a string is not escaped, write it as \\";
      for (const text of ['f("11") is -1', '5" tall', 'say "hi" now', 'x = ""', '"Yes" it is']) {
        for (const one of [`{"a": "${text}"}`, `["${text}"]`].flatMap(messagesFor)) {
          assert(one.endsWith(`${advice}"`), one);
        }
      }
      const relaxed = new LenientJsonDecoder({ relaxed: true });
      const { message } = assertFails(() => relaxed.decodeValue("['it's']"), "InvalidJson");
      assert(message.endsWith(`${advice}'`), message);
    });

    it("nothing, where a comma or a bracket is at fault", () => {
      for (const json of ['["a" "b"]', '{"a": "x"\n"b": 1}', '{"a": "x"]', '{"a": 1 "b": 2}']) {
        for (const one of messagesFor(json)) assert(!one.includes("escaped"), one);
      }
    });
  });

  it("counts lines in the whole reply with extract", () => {
    const reply = `<think>\nhm\n</think>\nHere:\n${FENCE}json\n{"a": oops}\n${FENCE}`;
    assertFails(() => extractor.decodeValue(reply), "InvalidJson", { line: 6, column: 7 });
  });
});

describe("UnexpectedTopLevel", () => {
  const samples = { string: '""', number: "99999999999999999999", boolean: "false", null: "null" };
  it("names both kinds", () => {
    for (const [actual, input] of Object.entries({ ...samples, array: '[{"a":1}]' })) {
      for (const decoder of [plain, extractor]) {
        const fields = { expected: "object", actual };
        assertFails(() => decoder.decodeObject(input), "UnexpectedTopLevel", fields);
      }
    }
    assertFails(() => plain.decodeArray("{}"), "UnexpectedTopLevel", {
      message: "Cannot decode JSON: expected an array at the top level, found an object",
    });
  });

  it("loses to InvalidJson and wins over Deserialize", () => {
    assertFails(() => plain.decodeObject("[1"), "InvalidJson");
    assertFails(() => plain.decodeObject("[1]", v.string()), "UnexpectedTopLevel");
  });
});

describe("an error", () => {
  it("never shows the input, however it is printed", () => {
    const numbers = v.record(v.string(), v.number());
    for (
      const [run, kind] of [
        [() => decodeJson('{"a": hunter2}'), "InvalidJson"],
        [() => decodeJson('{"hunter2'), "InvalidJson"],
        [() => extractor.decodeValue('["hunter2"] ["hunter2!"]'), "Ambiguous"],
        [() => plain.decodeArray('"hunter2"'), "UnexpectedTopLevel"],
        [() => decodeJson('{"hunter2": "hunter2"}', numbers), "Deserialize"],
      ]
    ) {
      const error = assertFails(run, kind, { name: "JsonDecodeError", cause: undefined });
      const shown = [error.stack, inspect(error), JSON.stringify(error)].join();
      assert(!shown.includes("hunter2"), shown);
      assertEquals(error.issues.length, kind === "Deserialize" ? 1 : 0);
    }
  });
});
