import { decodeJson } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { assertFails, extractor, FENCE, fenced, plain } from "./support.ts";

const LIBRARIES = {
  t: { object: t.object, list: t.list, number: t.int, string: t.string, bool: t.bool },
  Zod: {
    object: z.object,
    list: z.array,
    number: z.number(),
    string: z.string(),
    bool: z.boolean(),
  },
  Valibot: {
    object: v.object,
    list: v.array,
    number: v.number(),
    string: v.string(),
    bool: v.boolean(),
  },
  ArkType: {
    object: type,
    list: (item) => item.array(),
    number: "number",
    string: "string",
    bool: "boolean",
  },
};

const pathsOf = (error) => error.issues.map(({ path }) => path);

for (const [name, { object, list, number, string, bool }] of Object.entries(LIBRARIES)) {
  describe(`extraction with a schema from ${name}`, () => {
    const item = object({ n: number });

    it("keeps a fence inside a string, bare or fenced", () => {
      const tip = `run ${FENCE}sh\nls${FENCE}`;
      for (const json of [JSON.stringify({ tip }), `{"tip":"${tip}"}`]) {
        for (const input of [json, fenced(json), `Try:\n${fenced(json)}\nBye`]) {
          assertEquals(extractor.decode(input, object({ tip: string })), { tip });
        }
      }
    });

    it("rules out a citation", () => {
      const input = 'See [1]: [{"n":1},{"n":2}]';
      assertEquals(extractor.decodeArray(input, item), [{ n: 1 }, { n: 2 }]);
      assertEquals(extractor.decode(input, list(item)), [{ n: 1 }, { n: 2 }]);
    });

    it("skips a draft in the reasoning", () => {
      assertEquals(extractor.decodeObject('<think>try {"n":1}</think>{"n":2}', item), { n: 2 });
    });

    it("prefers a json fence to a text fence", () => {
      const input = `${fenced('{"n":0}', "text")}\n${fenced('{"n":2}')}`;
      assertEquals(extractor.decode(input, item), { n: 2 });
    });

    it("refuses a value that was cut off", () => {
      const run = () => extractor.decode('{"amount": 12', object({ amount: number }));
      assertFails(run, "InvalidJson", { truncated: true, line: 1, column: 14 });
    });

    it("refuses unescaped quotes", () => {
      const run = () => extractor.decode('{"t":"say "hi", then go"}', object({ t: string }));
      assertFails(run, "InvalidJson", { truncated: false, line: 1, column: 12 });
    });

    it("drops no item that does not fit", () => {
      for (const input of ['[{"n":1},{"x":2}]', 'See [1]: [{"n":1},{"x":2}] or [2]']) {
        const byItem = assertFails(() => extractor.decodeArray(input, item), "Deserialize");
        const byList = assertFails(() => extractor.decode(input, list(item)), "Deserialize");
        assertEquals([pathsOf(byItem), pathsOf(byList)], [[[1, "n"]], [[1, "n"]]]);
      }
    });

    it("skips log lines", () => {
      const input = '[warn] slow (2s)\n{"ok":true}\ndone';
      assertEquals(extractor.decode(input, object({ ok: bool })), { ok: true });
    });
  });
}

describe("a schema", () => {
  const row = z.object({ n: z.number() });

  it("gives the result, with its defaults and transforms", () => {
    const schema = z.object({ a: z.string().transform(Number), b: z.number().default(2) });
    assertEquals(decodeJson('{"a":"1"}', schema), { a: 1, b: 2 });
    assertEquals(plain.decodeArray("[null]", z.null().transform(() => undefined)), [undefined]);
    assertEquals(decodeJson("[1,9007199254740993]", t.list(t.int64)), [1n, 9007199254740993n]);
  });

  it("reports the issues of every item, in the validator's words", () => {
    const schema = z.number({ error: "wanted a number" });
    const { issues } = assertFails(() => plain.decodeArray('["a",1,null]', schema), "Deserialize");
    assertEquals(issues, [0, 2].map((index) => ({ message: "wanted a number", path: [index] })));
  });

  it("has its first issue placed in the text", () => {
    assertFails(
      () => plain.decodeArray(fenced('[{"n":1},\n {"x":[], "\\u006e": "2"}]'), row),
      "Deserialize",
      {
        message:
          "Cannot decode JSON at line 3, column 21: the value does not fit the schema (1 issue in error.issues)",
      },
    );
    assertFails(() => plain.decodeArray('[{"n":1}, {}, {"x":2}]', row), "Deserialize", {
      message:
        'Cannot decode JSON at line 1, column 11: the object lacks "n" (2 issues in error.issues)',
    });
  });

  it("that is none is a TypeError, whatever the input", () => {
    for (const schema of [null, {}, { extract: true }, () => 1]) {
      for (const method of ["decode", "decodeObject", "decodeArray"]) {
        assertThrows(() => plain[method]("", schema), TypeError, "must be a Standard Schema");
      }
    }
    assertThrows(() => plain.decode("1"), TypeError, "must be a Standard Schema");
  });

  it("that is asynchronous is a TypeError, with no unhandled rejection", () => {
    const schema = v.pipeAsync(v.number(), v.checkAsync(() => Promise.reject(new Error("late"))));
    assertThrows(() => decodeJson("1", schema), TypeError, "asynchronous");
  });

  it("that throws keeps its own error", () => {
    const schema = v.pipe(v.number(), v.transform((n) => n.toFixed(-1)));
    assertThrows(() => decodeJson("1", schema), RangeError);
  });

  it("that runs out of stack gives Deserialize", () => {
    const zodTree = z.lazy(() => z.array(zodTree));
    const valibotTree = v.lazy(() => v.array(valibotTree));
    const input = "[".repeat(100_000) + "]".repeat(100_000);
    for (const schema of [zodTree, valibotTree]) {
      assertFails(() => decodeJson(input, schema), "Deserialize");
    }
  });
});
