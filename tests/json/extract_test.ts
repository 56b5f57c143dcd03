import { LenientJsonDecoder } from "@keelson/kit/json";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { assertFails, extractor, FENCE, fenced } from "./support.ts";

const ANSWER = '{"n":2}';
const OTHER = '{"n":1}';

describe("extract finds the answer", () => {
  for (
    const [where, input] of Object.entries({
      "in prose with quotes": `It's 5" wide, "roughly": ${ANSWER}. That's "all.`,
      "in inline code": `Use \`${ANSWER}\` here.`,
      "in tags": `<answer>${ANSWER}</answer>`,
      "among placeholders and links": `Fill {name} and {{id}}, see [docs](a.md): ${ANSWER} [end]`,
      "among log tags": `[2031-01-02 10:00] [1/3] [ 50%] [INFO, main] [12" x]\n${ANSWER}\n[done]`,
      "after brackets that never close": `Open with { or [ like so, on [0, 1) ${ANSWER}`,
      "beside subscripts": `${fenced('xs[0][1], row["id"], f()[2]: T[]', "py")}\n${ANSWER}`,
      "before a task list": `${ANSWER}\n- [ ] check\n- [x] send`,
      "after a template": `The form is {"n": <int>}, so: ${ANSWER}`,
      "after an abandoned value": `{"n": oops}\nSorry:\n${ANSWER}`,
      "when it is repeated": `${ANSWER}, that is { "n": 2.0 }`,
      "between colour codes": `\x1b]0;title\x07\x1b[2K\x1b[32mok\x1b[0m ${ANSWER}\x1b[0m`,
      "with colour codes in it": '\x1b[1;39m{\n  \x1b[0m\x1b[34;1m"n"\x1b[0m: \x1b[33m2\x1b[0m\n}',
      "after reasoning with a fence": `<think>${fenced(OTHER)}</think>${ANSWER}`,
      "after reasoning with an open string": `<think>say {"n": "hm</think>${ANSWER}`,
      "after reasoning whose draft holds the tag": `<think>["</think>", ${OTHER}]</think>${ANSWER}`,
      "after reasoning with no opening tag": `maybe ${OTHER} or {"n": </think>${ANSWER}`,
      "between blocks of reasoning": `<THINKING>${OTHER}</THINKING>${ANSWER}<think>${OTHER}`,
      "after a mention of the tag": `No \`<think>\` here: ${ANSWER}`,
      "in a fence, over bare text": `${OTHER}\n${fenced(ANSWER, "")}\nNot ${OTHER}.`,
      "in a tilde fence, over bare text": `${OTHER}\n~~~\n${ANSWER}\n~~~`,
      "in a json fence on one line": `${OTHER} or ${FENCE}JSON ${ANSWER}${FENCE} then`,
      "in a json fence that is not closed": `${OTHER}\n${FENCE}json\n${ANSWER}`,
      "in a json fence inside a longer one": `\`${FENCE}md\n${OTHER}\n${
        fenced(ANSWER)
      }\n${FENCE}\``,
      "in a fence, with a lower rank cut off": `${fenced(ANSWER)}\nOr {"n":`,
      "in a fence, after bare text that never closes": `Like {"n": ...\n${fenced(ANSWER)}`,
      "in a fence, after a mention of one": `In a ${FENCE}json block:\n${fenced(ANSWER)}`,
      "before a mention of a fence": `${ANSWER}\nI left out the ${FENCE}json fence.`,
      "before a stray closing fence": `${ANSWER}\n${FENCE}`,
      "beside a fence with no JSON": `${fenced("[ -f a ] && echo ${HOME}", "sh")}\n${ANSWER}`,
      "before a compiler's underline": `${ANSWER}\n      ~~~~~\n[oops]`,
    })
  ) {
    it(where, () => assertEquals(extractor.decodeValue(input), { n: 2 }));
  }

  it("that is a scalar, if it has a fence or the text to itself", () => {
    assertEquals(extractor.decodeValue(`It is:\n${fenced("42")}\nOK?`), 42);
    assertEquals(extractor.decodeValue(`It is:\n${fenced("\u00a042\u00a0")}\nOK?`), 42);
    assertEquals(extractor.decodeValue(`It is:\n${fenced("42").slice(0, -1)}`), 42);
    assertEquals(extractor.decodeValue('<think>hm</think>\n"see [1]"'), "see [1]");
    assertEquals(extractor.decodeValue("\x1b[32mtrue\x1b[0m\n"), true);
    assertFails(() => extractor.decodeValue("42 is the answer"), "InvalidJson");
  });

  it("and keeps colour codes inside its strings", () => {
    assertEquals(extractor.decodeValue('log: ["\x1b[31mred"]'), ["\x1b[31mred"]);
  });

  it("under the other options", () => {
    const options = { extract: true, bigIntegers: "string", escapeControlChars: false };
    const decoder = new LenientJsonDecoder(options);
    assertEquals(decoder.decodeValue("id: [9007199254740993]"), ["9007199254740993"]);
    assertFails(() => decoder.decodeValue('So: ["a\tb"]'), "InvalidJson", { column: 8 });
  });
});

describe("extract chooses", () => {
  const schema = z.object({ n: z.number() });

  it("by the top level", () => {
    assertEquals(extractor.decodeObject(`[1] ${ANSWER} ["a", b]`), { n: 2 });
    assertEquals(extractor.decodeArray(`[1] ${ANSWER}`), [1]);
    const fields = { expected: "object", actual: "array" };
    assertFails(() => extractor.decodeObject(`So: [${ANSWER}]`), "UnexpectedTopLevel", fields);
  });

  it("by the schema", () => {
    const input = `{"level":"info"}\n${ANSWER}\n{"level":"debug"}`;
    assertEquals(extractor.decode(input, schema), { n: 2 });
  });

  it("no lower rank when the highest does not fit", () => {
    assertFails(() => extractor.decode(`${ANSWER}\n${fenced("{}")}`, schema), "Deserialize");
    assertFails(() => extractor.decodeObject(`${ANSWER}\n${fenced("[]")}`), "UnexpectedTopLevel");
  });

  it("nothing between two values that differ", () => {
    assertFails(() => extractor.decode(`${OTHER}\nor ${ANSWER}`, schema), "Ambiguous", {
      message:
        "Cannot decode JSON: two different values fit, at line 1, column 1 and at line 2, column 4; the decodeAll method of a LenientJsonDecoder reads several values",
    });
    for (const input of [`${fenced(OTHER)}\n${fenced(ANSWER)}`, "[] {}", "[1] [1,2]"]) {
      assertFails(() => extractor.decodeValue(input), "Ambiguous");
    }
  });

  it("either of two values that differ in the order of their keys", () => {
    assertEquals(extractor.decodeValue('{"a":1,"b":[2]} {"b":[2],"a":1}'), { a: 1, b: [2] });
  });

  it("to report a broken value rather than one that does not fit", () => {
    assertFails(() => extractor.decode('{"n": 2,} {"x":1}', schema), "InvalidJson", { column: 9 });
  });
});

describe("extract gives no piece of", () => {
  for (
    const input of [
      `{"a": oops, "b": ${OTHER}}`,
      `{"a": ${OTHER},}`,
      `{a: ${OTHER}}`,
      `{a: ${OTHER}`,
      `{'a': '}', 'b': [1]}`,
      `{ // note\n "a": ${OTHER}`,
      `[None, ${OTHER}]`,
      `[..., ${OTHER}`,
      `[${OTHER} ${OTHER}]`,
      `[1 ${OTHER}]`,
      `{${OTHER}}`,
      `{"t":"5" tall", "x":"}", "in":${OTHER}}`,
      `{"t":"5" tall", "x":"}", "in":${OTHER}`,
      `{"a":${OTHER}}, "b":2}`,
      `  "a": ${OTHER}`,
      `1, ${OTHER}]`,
      `{"doc": "use\n${fenced(OTHER)}", "x": 1}`,
      '"see [1] and',
    ]
  ) {
    it(JSON.stringify(input), () => {
      assertFails(() => extractor.decodeValue(input), "InvalidJson");
      assertFails(() => extractor.decodeValue(`Here:\n${fenced(input)}\nBye`), "InvalidJson");
    });
  }
});

describe("extract gives no earlier value when", () => {
  for (
    const [when, [input, truncated]] of Object.entries({
      "the rank ends in a cut-off value": [`${OTHER} or better {"n":`, true],
      "that also follows two rivals": [`${OTHER} ${ANSWER} [`, true],
      "a closed fence holds a cut-off value": [`${fenced(OTHER)}\n${fenced('{"n":')}\nBye`, true],
      "a closed fence lacks a bracket": [`${fenced(OTHER)}\n${fenced('{"n": 2')}\nBye`, false],
      "a json fence has only just opened": [`${OTHER}\n${FENCE}json\n`, true],
      "the reasoning never ends": [`<think>perhaps ${OTHER}`, true],
      "the rank ends in a broken value": [`Like ${OTHER}, mine is {"n": 2,}`, false],
      "a json fence holds no JSON": [`${OTHER}\n${fenced("n = 2")}`, false],
      "a higher rank is broken": [`See [1].\n${fenced("[1, 2,]", "")}`, false],
    })
  ) {
    it(when, () => {
      assertFails(() => extractor.decodeValue(input), "InvalidJson", { truncated });
    });
  }
});

describe("extract says so when there is no JSON", () => {
  for (const input of ["Sorry, I cannot help.", "<think>[1]</think>", "[warn] nothing to do"]) {
    it(`in ${JSON.stringify(input)}`, () => {
      assertFails(() => extractor.decodeValue(input), "InvalidJson", {
        message: "Cannot decode JSON at line 1, column 1: the text holds no JSON value",
        truncated: false,
      });
    });
  }
});
