// Where a value stands in a reply, and whether it is about the schema at all.
import { decodeJson, JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod3";
import { assertFails, extractor, FENCE, fenced, plain } from "./support.ts";

const [YES, NO] = ['{"ok": true}', '{"ok": false}'];
const VERDICTS = {
  t: t.object({ ok: t.bool }),
  Zod: z.object({ ok: z.boolean() }),
  "strict Zod": z.strictObject({ ok: z.boolean() }),
  "Zod 3": z3.object({ ok: z3.boolean() }),
  Valibot: v.object({ ok: v.boolean() }),
  ArkType: type({ ok: "boolean" }),
};
const verdict = VERDICTS.t;

describe("a fenced example never wins over a later", () => {
  for (
    const [after, kind, truncated = false] of [
      [`Final answer: ${NO}`, "Ambiguous"],
      [`**Final answer:** \`${NO}\`. Anything else?`, "Ambiguous"],
      [`Final Answer: ${NO} because a test fails.`, "Ambiguous"],
      [`So the result is: ${NO} Hope that helps!`, "Ambiguous"],
      [`最终答案：${NO}`, "Ambiguous"],
      [`<answer>${NO}</answer>`, "Ambiguous"],
      [`<output>\n${NO}\n</output>`, "Ambiguous"],
      [`Mine\n${fenced(NO, "")}`, "Ambiguous"],
      [`Mine\n${fenced(NO, "js")}`, "Ambiguous"],
      ['Here is mine\r\n  {\r\n  "ok": false\r\n  }\r\nBye', "Ambiguous"],
      [`${NO}<|im_end|>`, "Ambiguous"],
      ['Final answer: {"ok": "no"}', "Ambiguous"],
      [`Final answer: {"result": ${NO}}`, "Ambiguous"],
      ['Final answer: {"ok": false,}', "InvalidJson"],
      ["Final answer: {ok: nope}", "InvalidJson"],
      ['Final answer: {"ok": fa', "InvalidJson", true],
      ['Mine\n{"o', "InvalidJson", true],
      [`Mine\n${FENCE}\n{`, "InvalidJson", true],
    ]
  ) {
    it(JSON.stringify(after), () => {
      for (const example of [fenced(YES), ...after.includes(FENCE) ? [] : [fenced(YES, "")]]) {
        const reply = `For example:\n${example}\n${after}`;
        for (const schema of Object.values(VERDICTS)) {
          assertFails(() => extractor.decode(reply, schema), kind, { truncated });
        }
        assertFails(() => extractor.decodeValue(reply), kind, { truncated });
      }
    });
  }

  it("list, or record with other keys", () => {
    assertFails(() => extractor.decodeArray(`${fenced("[1]")}\nAnswer: [2]`, t.int), "Ambiguous");
    const scores = `${fenced('{"ann": 1}')}\nAnswer: {"bo": 2}`;
    assertFails(() => extractor.decode(scores, t.record(t.int)), "Ambiguous", { line: 4 });
  });
});

describe("a fenced answer stands before", () => {
  for (
    const after of [
      `A failure would give ${NO} instead.`,
      `Otherwise it would be ${NO}.`,
      `Note: \`${NO}\` would mean that a test fails.`,
      `${NO} is what a failure gives.`,
      `Final answer: ${YES}`,
      `In Python:\n${fenced("{'ok': True}", "python")}`,
      fenced(`if (x) return ${NO};`, "js"),
      '{"pid": 7}\n{"level": "info", "msg": "done"}',
      "Sources: [1]\n[2]\n[3] Smith, 2020\n[done]",
    ]
  ) {
    it(JSON.stringify(after), () => {
      const reply = `${fenced(YES)}\n${after}`;
      assertEquals(extractor.decode(reply, verdict), { ok: true });
      assertEquals(extractor.decodeValue(reply), { ok: true });
    });
  }

  it("a list of references, if it is a list of numbers", () => {
    const reply = `${fenced("[4, 5]")}\n[1] Smith, 2020\n[2]: https://example.test`;
    assertEquals(extractor.decodeArray(reply, t.int), [4, 5]);
  });
});

describe("a fenced object that shares no key with the schema", () => {
  const OTHER = fenced('{"status": 500}');

  for (const [library, schema] of Object.entries(VERDICTS)) {
    it(`gives way to a later answer that stands by itself, with ${library}`, () => {
      for (const answer of [`\n${NO}\n`, `Verdict: ${NO}`, fenced(NO, "")]) {
        assertEquals(extractor.decode(`It sent:\n${OTHER}\n${answer}`, schema), { ok: false });
      }
    });
  }

  it("gives way to a list too", () => {
    const reply = `${OTHER}\n[${NO}]`;
    assertEquals(extractor.decode(reply, t.list(verdict)), [{ ok: false }]);
    assertEquals(extractor.decodeArray(reply, verdict), [{ ok: false }]);
  });

  it("gives way to nothing that comes first, or stands in a sentence", () => {
    for (const reply of [`${YES}\n${OTHER}`, `${OTHER}\nI cannot say ${YES} here.`]) {
      assertFails(() => extractor.decode(reply, verdict), "Deserialize");
    }
    assertFails(() => extractor.decode(`${OTHER}\n${YES}\nNo, ${NO}.`, verdict), "Ambiguous");
  });

  it("is not one that lacks only some keys", () => {
    const schema = t.object({ ok: t.bool, status: t.int });
    const reply = `${OTHER}\n{"ok": true, "status": 200}`;
    assertFails(() => extractor.decode(reply, schema), "Deserialize", { line: 2 });
  });
});

describe("an empty value or a citation inside a sentence", () => {
  const ints = t.list(t.int);

  for (
    const prose of [
      "Line 12 returns `[]` on error.",
      "passage [2] is empty",
      "Passages [1], [2] and [3, 4] are empty.",
      "As shown in [2], nothing matches.",
      "[1] and [2] are empty.",
      "The result is [2, 4] after filtering.",
      "It returns **{}** when it fails.",
    ]
  ) {
    it(`is prose in ${JSON.stringify(prose)}`, () => {
      for (const run of [() => extractor.decode(prose, ints), () => extractor.decodeValue(prose)]) {
        assert(assertFails(run, "InvalidJson").message.endsWith("the text holds no JSON value"));
      }
      for (const reply of [`${prose}\n[7]`, `[7]\n${prose}`, `Answer: [7]\n${prose}`]) {
        assertEquals(extractor.decode(reply, ints), [7], reply);
        assertEquals(extractor.decodeValue(reply), [7], reply);
      }
      assertEquals(extractor.decodeValue(`${prose} I found ["a"] in it.`), ["a"]);
      const misfit = assertThrows(() => extractor.decode(`${prose}\n["a"]`, ints), JsonDecodeError);
      assertEquals([misfit.line, misfit.issues.length], [2, 1]);
    });
  }

  it("is named and placed by the error", () => {
    assertFails(
      () => extractor.decode("The result is [2, 4] after filtering.", ints),
      "InvalidJson",
      {
        message:
          "Cannot decode JSON at line 1, column 15: a value reads as part of a sentence, and outside its sentences the text holds no JSON value",
      },
    );
  });

  it("is an answer if it starts a line, and there is no other value", () => {
    for (
      const [reply, expected] of [
        ["[1, 3] are the relevant passages.", [1, 3]],
        ["[] since there are no issues.", []],
        ["**[2]**, as it names the year.", [2]],
        ["\ufeff[2] is the one.", [2]],
        ["<think>Perhaps [1].</think>\n\nI read them all.\n[2] is the one.", [2]],
      ]
    ) {
      assertEquals(extractor.decode(reply, ints), expected);
      assertEquals(extractor.decodeArray(reply), expected);
    }
    for (const reply of ["[2] is empty.\n[7]", "[7]\n[2] is empty."]) {
      assertEquals(extractor.decode(reply, ints), [7]);
    }
    assertFails(() => extractor.decode("[1] is off topic.\n[2] is empty.", ints), "InvalidJson");
  });

  it("is an answer after a label, or at the end of the sentence", () => {
    for (
      const reply of ["Best: [2] since it matches", "The answer is [2] here", "It is [2].", "`[2]`"]
    ) {
      assertEquals(extractor.decode(reply, ints), [2]);
    }
    assertEquals(extractor.decode("The primes are [2, 3, 5] in this range.", ints), [2, 3, 5]);
  });

  it("gives way there only to a later answer on lines of its own", () => {
    assertEquals(extractor.decode("On error it returns `[]`.\n\n[7]", ints), [7]);
    for (
      const reply of [
        "For example:\n[7]\nMy answer is [].",
        "The answer is [2].\nSources: [1]",
        "The answer is [3] because nothing is in [2].",
        "It could look like [1000, 2000]. I give [] since none match.",
      ]
    ) assertFails(() => extractor.decode(reply, ints), "Ambiguous");
  });

  it("is kept by decodeAll", () => {
    assertEquals(extractor.decodeAll("I got [1] and [2]."), [[1], [2]]);
  });
});

describe("an object that fits only because every field is optional", () => {
  const PLACES = {
    t: t.object({ city: t.string.default("Rome"), days: t.int.optional() }),
    Zod: z.object({ city: z.string().default("Rome"), days: z.int().optional() }),
    "Zod 3": z3.object({ city: z3.string().default("Rome") }),
    Valibot: v.object({ city: v.optional(v.string(), "Rome") }),
    ArkType: type({ "+": "delete", city: "string = 'Rome'" }),
  };

  for (const [library, schema] of Object.entries(PLACES)) {
    it(`is refused if ${library} knows none of its keys`, () => {
      for (const json of ['{"error": "rate limited"}', '{"City": "Oslo"}']) {
        for (const reply of [json, fenced(json), `Sure: ${json}`]) {
          const issues = [{ message: "None of the object's keys is in the schema", path: [] }];
          assertFails(() => extractor.decode(reply, schema), "Deserialize", { issues });
          assertFails(() => extractor.decodeAll(reply, schema), "Deserialize", { issues });
        }
        assertEquals(plain.decode(json, schema), { city: "Rome" });
      }
      assertEquals(extractor.decode("Sure: {}", schema), { city: "Rome" });
      assertEquals(extractor.decode('{"city": "Oslo", "x": 1}', schema), { city: "Oslo" });
    });
  }

  it("gives way to the answer, unless it comes later and may be the answer itself", () => {
    const OSLO = '{"city": "Oslo"}';
    for (
      const reply of [
        `{"pid": 7}\n${OSLO}`,
        `${OSLO}\n{"level": "info"}`,
        `${fenced('{"status": 500}')}\n${OSLO}`,
        `${fenced(OSLO)}\n{"pid": 7}`,
      ]
    ) assertEquals(extractor.decode(reply, PLACES.t), { city: "Oslo" });
    const reply = `Like ${OSLO}. Mine: {"town": "Bern"}`;
    assertFails(() => extractor.decode(reply, PLACES.t), "Ambiguous");
  });

  it("is not one whose keys the schema uses in some other way", () => {
    for (
      const [schema, json, expected] of [
        [PLACES.t, '{"days": null}', { city: "Rome" }],
        [PLACES.Zod.transform(({ city }) => ({ town: city })), '{"city": "A"}', { town: "A" }],
        [PLACES.Zod.loose(), '{"a": 1}', { city: "Rome", a: 1 }],
        [z.record(z.string(), z.int()).transform(Object.values), '{"a": 1}', [1]],
        [z3.record(z3.number()).transform(Object.values), '{"a": 1}', [1]],
        [v.pipe(v.record(v.string(), v.number()), v.transform(Object.values)), '{"a": 1}', [1]],
        [type("Record<string, number>").pipe((one) => Object.values(one)), '{"a": 1}', [1]],
        [z.any().transform((one) => one.a.b), '{"a": {"b": 1}}', 1],
        [t.stringMap, '{"a": "b"}', new Map([["a", "b"]])],
        [t.json.transform(Object.keys), '{"a": 1}', ["a"]],
        [t.object({}), '{"a": 1}', {}],
      ]
    ) assertEquals(extractor.decode(json, schema), expected);
  });
});

describe("a fence inside a quote", () => {
  const quoted = (text, marks = "> ") => text.replace(/^/gm, marks);
  const JSON_TEXT = '{\n  "ok": true,\n\n  "why": "a > b"\n}';

  it("is read, at any depth", () => {
    for (const marks of ["> ", ">", "> > ", "  > "]) {
      const reply = `Like ${NO}:\n${quoted(fenced(JSON_TEXT), marks)}\nBye`;
      for (const given of [reply, reply.replaceAll("\n", "\r\n")]) {
        assertEquals(extractor.decodeValue(given), { ok: true, why: "a > b" });
        assertEquals(extractor.decodeAll(given, verdict), [{ ok: true }]);
      }
    }
    assertEquals(extractor.decodeValue(quoted("~~~\n42\n~~~")), 42);
  });

  it("has its errors placed in the text as it was given", () => {
    const run = (json) => () => extractor.decode(quoted(fenced(json)), verdict);
    assertFails(run('{\n"ok": 1\n}'), "Deserialize", { line: 3, column: 9 });
    assertFails(run('{\n"ok": oops\n}'), "InvalidJson", { line: 3, column: 9 });
  });

  it("never changes a string", () => {
    const body = `You wrote:\n${quoted(fenced("x", "js"))}`;
    assertEquals(extractor.decodeValue(`Here: {"body": "${body}"}`), { body });
    assertFails(() => extractor.decodeValue(quoted(fenced('{\n"a": "x\ny"\n}'))), "InvalidJson");
  });
});

describe("without extract, the error names", () => {
  const messageOf = (run) => assertFails(run, "InvalidJson").message;

  it("extract, if that would find a value", () => {
    for (
      const text of [`Here: ${YES}`, `${YES}\nBye`, `[warn] slow\n${YES}`, "<think>a</think>1"]
    ) {
      assert(messageOf(() => decodeJson(text)).includes("the extract option"), text);
      assert(messageOf(() => plain.decodeAll(text)).includes("the extract option"), text);
    }
  });

  it("decodeAll, for several values", () => {
    for (const text of [`${YES}\n${NO}\n`, YES + NO, fenced(`${YES}\n${NO}\n{`, "jsonl")]) {
      assert(messageOf(() => decodeJson(text)).includes("the decodeAll method"), text);
    }
  });

  it("neither, if neither would help", () => {
    for (const text of ["Sorry.", '{"a": oops, "b": [1]}', "2024-01-02", `${YES}]`, '{"a": [1]']) {
      assert(!/extract|decodeAll/.test(messageOf(() => decodeJson(text))), text);
    }
  });

  it("relaxed, for an escaped single quote", () => {
    const text = String.raw`{"a": "it\'s"}`;
    assert(messageOf(() => decodeJson(text)).endsWith("which the relaxed option accepts"));
    assertEquals(new LenientJsonDecoder({ relaxed: true }).decodeValue(text), { a: "it's" });
  });
});
