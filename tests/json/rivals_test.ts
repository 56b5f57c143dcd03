import { LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { assertFails, extractor, FENCE, fenced } from "./support.ts";

const SCHEMAS = {
  t: {
    row: t.object({ n: t.int }),
    rows: t.list(t.object({ n: t.int })),
    ints: t.list(t.int),
    tags: t.list(t.string),
    loose: t.object({ n: t.int.optional(), m: t.int.optional() }),
    event: t.object({ type: t.oneOf("result", "error"), id: t.string, n: t.int }),
  },
  Zod: {
    row: z.object({ n: z.int() }),
    rows: z.array(z.object({ n: z.int() })),
    ints: z.array(z.int()),
    tags: z.array(z.string()),
    loose: z.object({ n: z.int().optional(), m: z.int().optional() }),
    event: z.object({ type: z.enum(["result", "error"]), id: z.string(), n: z.int() }),
  },
};
const EVENT = '{"type":"result","id":"a","n":1}';

for (const [library, schemas] of Object.entries(SCHEMAS)) {
  describe(`with a schema from ${library}, an example never wins over`, () => {
    for (
      const [schema, input, kind] of [
        ["row", 'Form: {"n":0}. Mine: {"n":"7"}', "Ambiguous"],
        ["row", 'Mine: {"n":"7"}. The form was {"n":0}', "Ambiguous"],
        ["row", '{"n":1}\n{"n":null}', "Ambiguous"],
        ["row", '{"n":null}\n{"n":1}', "Ambiguous"],
        ["row", 'Form: {"n":0}. Mine: {"n":7.5,"why":"half"}', "Ambiguous"],
        ["row", 'Form: {"n":0}. Mine: {"N":7}', "Ambiguous"],
        ["row", 'Form: {"n":0}. Mine: {}', "Ambiguous"],
        ["row", 'Form: {"n":0}. Mine: {"result":{"n":7}}', "Ambiguous"],
        ["row", 'Form: {"n":0}. Mine: [{"n":7}]', "Ambiguous"],
        ["row", `${fenced('{"n":0}')}\nMine:\n${fenced('{"n":"7"}')}`, "Ambiguous"],
        ["row", `${fenced('e.g. {"n":0}', "")}\nMine: {"n":7}`, "Ambiguous"],
        ["rows", 'I give [] if none match. Found: [{"n":"1"}]', "Ambiguous"],
        ["rows", 'Found: [{"n":"1"}]. I give [] if none match.', "Ambiguous"],
        ["rows", 'I give [] if none match. Found: {"n":1}', "Ambiguous"],
        ["rows", 'Form: [{"n":0}]. Mine: [{"count":7}]', "Ambiguous"],
        ["rows", 'Form: [{"n":0}]. Mine: {"items":[{"n":7}]}', "Ambiguous"],
        ["rows", 'If none match: []. Mine: ["n is 1"]', "Ambiguous"],
        ["rows", 'If none match: []. I found [{"n":"1"}] in it.', "Ambiguous"],
        ["ints", 'If none match: []. I found ["1", "3"] in it.', "Ambiguous"],
        ["ints", 'Like [1, 2]. Mine: ["3", "4"]', "Ambiguous"],
        ["tags", 'Like ["a"]. Mine: {"tags":["b"]}', "Ambiguous"],
        ["tags", "I give [] if none match. Found: [1, 2]", "Ambiguous"],
        ["loose", 'Like {"m":0}. Mine: {"n":"7"}', "Ambiguous"],
        ["event", `Form: ${EVENT}. Mine: {"type":"error","id":"b","count":2}`, "Ambiguous"],
        ["event", `Form: ${EVENT}. Mine: {"type":"oops","id":"b","n":2}`, "Ambiguous"],
        ["row", 'Like {"n":0}. Mine: {n: 2}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: {n: two}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: {n=2}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: {“n”: 2}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: {"n" 2}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: {{"n": 2}}', "InvalidJson"],
        ["row", 'Like {"n":0}. Mine: "n": 2}', "InvalidJson"],
        ["row", 'Mine: {"n": 2,}. The form was {"n":0}', "InvalidJson"],
        ["row", "Mine: {'n': 2}. The form was {\"n\":0}", "InvalidJson"],
        ["loose", 'Like {"m":0}. Mine: {n: 2}', "InvalidJson"],
        ["rows", "I give [] if none match. Found: [{n: 1}]", "InvalidJson"],
        ["rows", "I give [] if none match. Found: [{n: one}]", "InvalidJson"],
        ["ints", "Like [0]. Mine: [1, 2, ...]", "InvalidJson"],
        ["ints", "Like [0]. Mine: [1, 2,]", "InvalidJson"],
        ["tags", "Like [\"a\"]. Mine: ['b']", "InvalidJson"],
        ["tags", 'Like ["a"]. Mine: [red, green]', "InvalidJson"],
        ["tags", 'Like ["a"]. Mine: [“b”]', "InvalidJson"],
      ]
    ) {
      it(JSON.stringify(input), () => {
        assertFails(() => extractor.decode(input, schemas[schema]), kind);
      });
    }
  });

  describe(`with a schema from ${library}, these are no rivals, in either order:`, () => {
    for (
      const [schema, answer, other] of [
        ["rows", '[{"n":1}]', "See [1]:"],
        ["rows", '[{"n":1}]', "Sources: [1], [2, 3]"],
        ["rows", '[{"n":1}]', 'The columns are ["n"].'],
        ["rows", "[]", "See [1]."],
        ["rows", "[]", 'The list `["git", "log"]` is safe.\n'],
        ["rows", "[]", "It calls `run(['git', 'log'])`."],
        ["tags", '["a"]', "See [1] and xs[0]."],
        ["tags", '["a"]', "[INFO, main] done"],
        ["tags", '["a"]', '{"level":"info","args":["x"]}'],
        ["row", '{"n":1}', '{"level":"info"}'],
        ["row", '{"n":1}', '{"level":"info","context":{"n":3}}'],
        ["row", '{"n":1}', '{"pid":7}'],
        ["row", '{"n":1}', '"n": the count'],
        ["row", '{"n":1}', "{ level: 'info', pid: 7 }"],
        ["row", '{"n":1}', "That is {n: 1}."],
        ["row", '{"n":1}', "[12:00:01] [pid=7] [1/3] {name} ${HOME} xs[ys[0]]"],
        ["row", '{"n":1}', 'On (0, 1], close with "}" :]'],
        ["row", '{"n":1}', "- [x] done, see [the docs [1]](a.md)"],
        ["event", EVENT, '{"type":"system","id":"a","cwd":"/"}'],
        ["event", EVENT, '{"type":"ping"}'],
        ["event", EVENT, '{"level":30,"id":"a","msg":"started"}'],
      ]
    ) {
      it(`${answer} and ${other}`, () => {
        for (const input of [`${answer}\n${other}`, `${other}\n${answer}`]) {
          assertEquals(extractor.decode(input, schemas[schema]), JSON.parse(answer), input);
        }
      });
    }
  });
}

describe("a rival", () => {
  const { row } = SCHEMAS.t;

  it("is placed, and brings its issues", () => {
    const run = () => extractor.decode('Form: {"n":0}.\nMine: {"n":"hunter2"}', row);
    const { issues } = assertFails(run, "Ambiguous", {
      line: 2,
      column: 7,
      message:
        "Cannot decode JSON: the value at line 1, column 7 fits, but the answer may be the one at line 2, column 7, which does not fit the schema (1 issue in error.issues)",
    });
    assertEquals(issues.map(({ path }) => path), [["n"]]);
  });

  it("may have the wrong top level, if it comes later", () => {
    assertFails(() => extractor.decodeObject('Like {"n":0}. Mine: [{"n":7}]'), "Ambiguous");
    assertFails(() => extractor.decodeObject('Like {"n":0}. Mine: [{"n":7},]'), "InvalidJson");
    assertEquals(extractor.decodeArray('Each is like {"n":0}: [{"n":7}]', row), [{ n: 7 }]);
  });

  it("is no form with placeholders that comes first", () => {
    for (const form of ['{"n":"<int>"}', '{"n":"number"}', '{"n":"..."}']) {
      assertEquals(extractor.decode(`Form: ${form}. Mine: {"n":2}`, row), { n: 2 });
      assertFails(() => extractor.decode(`Like {"n":0}. Mine: ${form}`, row), "Ambiguous");
    }
  });

  it("may differ only in digits that a float drops", () => {
    const input = '{"p":99999999999999.99} or {"p":99999999999999.98}';
    assertFails(() => extractor.decodeValue(input), "Ambiguous");
  });

  it("may be a scalar in a fence", () => {
    assertFails(() => extractor.decode(`${fenced("0")}\n${fenced('"7"')}`, t.int), "Ambiguous");
  });
});

describe("a broken value before one that fits", () => {
  const schema = t.object({ reasoning: t.string, answer: t.string });
  const BLANK = '{"reasoning": "___", "answer": "___"}';
  const EXAMPLE = '{"reasoning": "1 + 1 is 2", "answer": "2"}';
  const WRAPPINGS = [fenced, (json) => `${FENCE}json ${json} ${FENCE}`, (json) => `So: ${json}`];

  for (
    const broken of [
      '{"reasoning": "2 \\cdot 12", "answer": "24"}',
      '{"reasoning": "f("11") is -1", "answer": "24"}',
      '{"reasoning": "twice 12"\n"answer": "24"}',
      '{"reasoning": "twice 12", "answer": "24"]',
      '{"reasoning": "twice 12", "answer": "24"',
      '{"reasoning": "twice 12", "answer": 2 * 12}',
      '{"reasoning": "half", "answer": 1/2}',
      '{"reasoning": "it is in "/tmp" now", "answer": "24"}',
      '{"reasoning": "it prints "..." twice", "answer": "24"}',
      '{"reasoning": "twice 12", "so 24", "answer": "24"}',
      '{"reasoning": “twice 12”, "answer": "24"}',
      ...["24 cm", "$24", "1,000", "NaN", "-Infinity"]
        .map((answer) => `{"reasoning": "twice 12", "answer": ${answer}}`),
      '{"reasoning": "half", "answer": \\frac{1}{2}}',
    ]
  ) {
    it(`gives its own error: ${JSON.stringify(broken)}`, () => {
      for (const wrap of WRAPPINGS) {
        const first = `${wrap(broken)}\nThe form was\n`;
        const { message } = assertFails(() => extractor.decode(first, schema), "InvalidJson");
        for (const later of [BLANK, EXAMPLE]) {
          const reply = first + wrap(later);
          assertFails(() => extractor.decode(reply, schema), "InvalidJson", { message });
          assertFails(() => extractor.decodeValue(reply), "InvalidJson", { message });
        }
      }
    });
  }

  it("gives its own error, if both are lists", () => {
    const reply = `${fenced('["2 \\cdot 12"]')}\n${fenced('["___"]')}`;
    assertFails(() => extractor.decodeArray(reply, t.string), "InvalidJson", { line: 2 });
  });

  it("is skipped if it is a list of code in a sentence, and the answer has no objects", () => {
    const reply = 'The list `["git", "-n" + n]` is safe.\n\n[]';
    assertEquals(extractor.decode(reply, SCHEMAS.t.rows), []);
    assertEquals(extractor.decodeArray(reply, SCHEMAS.t.row), []);
  });

  it("is skipped if it is a form", () => {
    const blanks = ["<int>", "...", "int", "", "%d", "{{n}}", "[count]", "整数", "1, ..."];
    const choices = ["0-10", "1 to 5", "1|2", '"a" or "b"', "true/false", "0 (or more)"];
    const others = ['"a"|"b"', '"a"/null', '["a"...]', "null if none", "$N", "1, etc"];
    for (
      const form of [
        "{n}",
        '{"n", "m"}',
        ...[...blanks, ...choices, ...others].map((one) => `{"n": ${one}}`),
      ]
    ) {
      for (const wrap of WRAPPINGS) {
        const reply = `${wrap(form)}\n${wrap('{"n": 2}')}`;
        assertEquals(extractor.decode(reply, SCHEMAS.t.row), { n: 2 }, reply);
      }
    }
  });

  it("is skipped if it has other keys, or if the later one only mends it", () => {
    const mended = { reasoning: "2 \\cdot 12", answer: "24" };
    for (const broken of ['{"path": "C:\\Users"}', '{"reasoning": "2 \\cdot 12" "answer": "24"}']) {
      const reply = `${fenced(broken)}\nSorry:\n${fenced(JSON.stringify(mended))}`;
      assertEquals(extractor.decode(reply, schema), mended);
    }
  });
});

describe("the error for two values that fit", () => {
  const { row } = SCHEMAS.t;
  const messageOf = (reply) => assertFails(() => extractor.decode(reply, row), "Ambiguous").message;

  it("names decodeAll, which reads two tool calls", () => {
    const reply = '<tool_call>{"n":1}</tool_call>\n<tool_call>{"n":2}</tool_call>';
    assert(messageOf(reply).includes("the decodeAll method"));
    assertEquals(extractor.decodeAll(reply, row), [{ n: 1 }, { n: 2 }]);
  });

  it("does not, where decodeAll would read only one of them", () => {
    assert(!messageOf(`${fenced('{"n":1}')}\nAnswer: {"n":2}`).includes("decodeAll"));
  });
});

describe("extract gives no piece of a value whose brackets do not match:", () => {
  for (
    const input of [
      '[{"n":1}], {"n":2}]',
      '{"items":[{"id":1}]}],"ok":true}',
      '{"code":"if (c == "}") stop()"}',
      '{"code":"if (c == "}") { stop()"}',
      '{"code":"if (c == "}") stop(',
      '{"n":1}]',
      "[1]]",
      "[2[5]",
      '{} "a": "["',
      '{"a":{"n":1},"b":2}}',
      '{"a":}{"n":1}}',
      '[1],"[x"]',
      '"see [1]", 2]',
      `"${FENCE}json [1]${FENCE}", 2]`,
      `{"a":"b,"doc":"${FENCE}json [1]${FENCE}"}`,
    ]
  ) {
    it(input, () => {
      for (const given of [input, `Here: ${input}\nBye`, fenced(input), fenced(input, "")]) {
        assertFails(() => extractor.decodeValue(given), "InvalidJson");
      }
    });
  }

  it("but a flat object with a brace to spare is whole", () => {
    assertEquals(extractor.decodeValue('{"a":[1]}}'), { a: [1] });
  });
});

describe("a fence of code", () => {
  const { rows } = SCHEMAS.t;
  const RESULT = 'Result: [{"n":6}]';

  for (
    const [tag, code] of [
      ["python", "out = []"],
      ["py", 'print("[")\nrows = [{"n": 0}]'],
      ["python", "[a, b] = f()"],
      ["js", "[].concat(rows)"],
      ["ts", "if (x) {\n  return [1];\n}\n}"],
      ["bash", "curl -d '[{\"n\":0}]' $URL"],
      ["go", 'rows := []Row{{N: 1}}\nm := map[string]int{"n": 1}'],
    ]
  ) {
    it(`does not count for ${JSON.stringify(code)}`, () => {
      const block = fenced(code, tag);
      assertEquals(extractor.decode(`${block}\n${RESULT}`, rows), [{ n: 6 }]);
      assertEquals(extractor.decodeValue(`${RESULT}\n${block}`), [{ n: 6 }]);
      assertFails(() => extractor.decodeValue(`Run this:\n${block}`), "InvalidJson");
    });
  }

  it("counts if the value fills it", () => {
    for (const code of ['[{"n":6}]', '// rows\n[{"n":6}];', '[{"n":6}]  # done']) {
      assertEquals(extractor.decode(`Like []:\n${fenced(code, "js")}`, rows), [{ n: 6 }]);
    }
    const broken = `Like []:\n${fenced("[{'n': 6}]", "python")}`;
    assertFails(() => extractor.decode(broken, rows), "InvalidJson");
  });

  it("is bare text if it has no language and the value does not fill it", () => {
    for (const tag of ["", "text", "console"]) {
      assertEquals(extractor.decodeValue(`So:\n${fenced("$ count\n[6]", tag)}`), [6]);
      assertFails(
        () => extractor.decode(`${fenced("out = []", tag)}\n${RESULT}`, rows),
        "Ambiguous",
      );
    }
  });
});

describe("a draft is skipped in", () => {
  const DRAFT = `maybe {"n":0}, or\n${fenced('{"n":1}')}\nor {"n": [`;
  const FINAL = "<|start|>assistant<|channel|>final<|message|>";
  for (
    const [open, close] of [
      ["[THINK]", "[/THINK]"],
      ["<reasoning>", "</reasoning>"],
      ['<Reasoning effort="high">', "</Reasoning>"],
      ["<thought>", "</thought>"],
      ["<scratchpad>", "</scratchpad>"],
      ["<seed:think>", "</seed:think>"],
      ["<mm:thinking>", "</mm:thinking>"],
      ["◁think▷", "◁/think▷"],
      ["<|begin_of_thought|>", "<|end_of_thought|>"],
      ["<|START_THINKING|>", "<|END_THINKING|>"],
      ["<|channel>thought\n", "<channel|>"],
      ["<|channel|>analysis<|message|>", `<|end|>${FINAL}`],
      ["analysis", "assistantfinal"],
    ]
  ) {
    it(`${open.trim()}, with or without its opening marker`, () => {
      assertEquals(extractor.decodeValue(`${open}${DRAFT}${close}{"n":2}`), { n: 2 });
      assertEquals(extractor.decodeValue(`${open}${DRAFT}${close}42`), 42);
      assertEquals(extractor.decodeValue(`maybe {"n":0}${close}{"n":2}`), { n: 2 });
      assertFails(() => extractor.decodeValue(`${open}${DRAFT}${close}Sorry.`), "InvalidJson");
      if (open === "analysis") return;
      assertFails(() => extractor.decodeValue(`${open}{"n":0}`), "InvalidJson", {
        truncated: true,
      });
    });
  }

  it("an analysis channel before a tool call", () => {
    const call = "<|channel|>commentary to=functions.f <|constrain|>json<|message|>";
    const input =
      `<|channel|>analysis<|message|>{"n":0}<|end|><|start|>assistant${call}{"n":2}<|call|>`;
    assertEquals(extractor.decodeValue(input), { n: 2 });
  });

  it("a block that only its own marker closes, or that stands in a fence", () => {
    assertEquals(extractor.decodeValue('<think>a </thought> {"n":0}</think>{"n":2}'), { n: 2 });
    const xml = fenced('<reasoning>{"n":0}</reasoning>', "xml");
    assertEquals(extractor.decodeValue(`{"n":2}\n${xml}`), { n: 2 });
  });

  it("nothing else", () => {
    for (const input of ['[think] {"n":2}', '{"n":2}<|end|>', '<thought />{"n":2}']) {
      assertEquals(extractor.decodeValue(input), { n: 2 });
    }
  });

  it("the caller's own markers, beside the built-in ones", () => {
    const reasoningTags = ["plan", ["(*", "*)"], ["%%", "%%"]];
    const decoder = new LenientJsonDecoder({ extract: true, reasoningTags });
    reasoningTags[1][0] = "changed";
    const input = "<plan>[1]</plan> (* [2] *) %% [3] %% <think>[4]</think> [5]";
    assertEquals(decoder.decodeValue(input), [5]);
    assertEquals(decoder.decodeValue('[1]</plan> ["<plan>"]'), ["<plan>"]);
    assertFails(() => extractor.decodeValue(input), "Ambiguous");
    assert(Object.isFrozen(decoder.options.reasoningTags));
  });

  it("no marker that is malformed, or given without extract", () => {
    for (const reasoningTags of ["plan", ["<plan>"], [""], [["a"]], [["a", ""]], [1]]) {
      const create = () => new LenientJsonDecoder({ extract: true, reasoningTags });
      assertThrows(create, TypeError, '"reasoningTags" must be');
    }
    assertThrows(() => new LenientJsonDecoder({ reasoningTags: ["plan"] }), TypeError, "extract");
  });
});
