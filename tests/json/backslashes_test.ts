import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { check, outcome, styleWith, value, write } from "./arbitraries.ts";
import { assertFails, extractor, fenced, plain } from "./support.ts";

const { raw } = String;
const asJson = new LenientJsonDecoder({ backslashes: "json" });
const latex = new LenientJsonDecoder({ backslashes: "latex", extract: true });
const relaxed = new LenientJsonDecoder({ relaxed: true, extract: true });

const DAMAGED = [
  raw`\frac{1}{5}`,
  raw`2 \times 3`,
  raw`\boxed{4}`,
  raw`\binom{4}{2}`,
  raw`5 \text{ cm}`,
  raw`a \neq b`,
  raw`so $y\neq0$`,
  raw`and $\tan x$ is`,
  raw`\bar{x}`,
  raw`\theta`,
];
const LOOKALIKES = [
  raw`x=1\neq = 2`,
  raw`x=1 \neq = 2`,
  raw`1\tan apple`,
  raw`{\n\ttimes := 3\n}`,
  raw`\text := path.Ext(name)\n\tfrac := 0.5`,
  raw`echo $a\ne $b`,
  raw`costs $5\not more than $6`,
  raw`one\ne = 2\nu = 3\nmid = 4`,
  raw`\\frac{1}{5} \\times \\\\boxed{4}`,
  raw`\u000crac`,
  raw`page\fraction`,
];

describe("a lone backslash, by default", () => {
  for (const content of DAMAGED) {
    it(`is refused in ${content}`, () => {
      const input = `{"a": "${content}"}`;
      const column = input.indexOf("\\") + 1;
      const { message } = assertFails(() => decodeJson(input), "InvalidJson", { line: 1, column });
      assert(/double the backslash.*backslashes/.test(message), message);
      assertFails(() => extractor.decodeValue(`So:\n${input}`), "InvalidJson", { line: 2, column });
      assertFails(() => plain.decodeAll(`1\n${input}`), "InvalidJson", { line: 2, column });
      assertEquals(asJson.decodeValue(input), JSON.parse(input));
      assertEquals(latex.decodeValue(input), { a: content });
    });
  }

  for (const content of LOOKALIKES) {
    it(`is an escape in ${content}`, () => {
      const input = `{"a": "${content}"}`;
      assertEquals(decodeJson(input), JSON.parse(input));
      assertEquals(latex.decodeValue(input), JSON.parse(input));
    });
  }

  it("is refused in a key, in single quotes, after a pair, and before the schema's issues", () => {
    for (const input of [raw`{"\beta": 1}`, raw`['\beta']`, raw`["\\\beta"]`, raw`So ["\beta"]`]) {
      assertFails(() => relaxed.decode(input, t.int), "InvalidJson");
    }
  });

  it("does not count in prose, a comment, reasoning or another value", () => {
    const Answer = t.object({ n: t.int });
    for (
      const input of [
        `${raw`It is $\frac{4}{2}$:`}\n${fenced('{"n": 2}')}`,
        raw`{"n": 2 /* \frac{4}{2} */}`,
        raw`<think>{"n": "\frac{4}{2}"}</think>{"n": 2}`,
        raw`Given {"formula": "\frac{4}{2}"}, I get {"n": 2}`,
      ]
    ) assertEquals(relaxed.decode(input, Answer), { n: 2 });
  });

  it("keeps JSON text in a string from being coerced", () => {
    const input = JSON.stringify({ list: raw`["\frac{1}{2}"]` });
    const decode = (backslashes) =>
      new LenientJsonDecoder({ coerce: true, backslashes })
        .decode(input, t.object({ list: t.list(t.string) }));
    assertFails(() => decode("error"), "Deserialize");
    assertEquals(decode("latex"), { list: [raw`\frac{1}{2}`] });
  });
});

describe('backslashes: "latex"', () => {
  for (
    const [content, meant] of [
      [raw`\(\sqrt{2} \cdot \frac{1}{2}\)`],
      [raw`\underline{x} \to \infty, 5\%, \{1\}, a\,b`],
      [raw`\left\lfloor x \right\rfloor`],
      [raw`if $x \preceq y$`],
      [raw`\[x\]\nwhere x\nThen \"y\" \u00e9`, '\\[x\\]\nwhere x\nThen "y" é'],
      [raw`\\frac{1}{\sqrt{2}} \\(x\\) \\\\ y`, raw`\frac{1}{\sqrt{2}} \(x\) \\ y`],
    ]
  ) {
    it(`reads ${content}`, () => {
      assertEquals(latex.decodeValue(`["${content}"]`), [meant ?? content]);
      assertEquals(latex.decodeValue(`So:\n${fenced(`["${content}"]`)}`), [meant ?? content]);
    });
  }

  // `»` marks the backslash that the error must point at.
  for (
    const marked of [
      raw`\sqrt{2} »\ne 1`,
      raw`\sqrt{2}(»\nu)`,
      raw`\pi »\nleq 3`,
      raw`\pi»\neq = 2`,
      raw`\pi »\flat`,
      raw`\pi\n»\treturn`,
      raw`\pi »\\ 2`,
      raw`\begin{matrix} a »\\cx \end{matrix}`,
      raw`C:\log»\new`,
      raw`C:»\Users\name`,
      raw`»\d+\n`,
    ]
  ) {
    it(`refuses ${marked}`, () => {
      const input = `["${marked}"]`;
      const column = input.indexOf("»") + 1;
      assertFails(() => latex.decodeValue(input.replace("»", "")), "InvalidJson", { column });
    });
  }

  it("decides for the whole reply", () => {
    assertEquals(latex.decodeValue(raw`["\tan x", "\pi"]`), [raw`\tan x`, raw`\pi`]);
    assertEquals(latex.decodeAll(raw`["\aleph"] ["\pi"]`), [[raw`\aleph`], [raw`\pi`]]);
    assertFails(() => latex.decodeValue(raw`As \(x = 1\): ["\tan x"]`), "InvalidJson");
  });

  it("reads well-escaped JSON after LaTeX in prose", () => {
    const data = { code: "if x:\n\treturn a\nelse", rows: raw`\begin{x} a \\ b`, path: "C:\\1" };
    assertEquals(latex.decodeValue(raw`As \(x = 1\): ${JSON.stringify(data)}`), data);
  });

  it("compares, locates and counts by what the strings mean", () => {
    assertEquals(latex.decodeValue(raw`["\pi"] or ["\\pi"]`), [raw`\pi`]);
    assertFails(() => latex.decodeValue(raw`["\pi"] or ["pi"]`), "Ambiguous");
    assertFails(() => latex.decodeValue(raw`{"\pi": 1, "\\pi": 2}`), "InvalidJson", { column: 12 });
    const Prices = t.record(t.bigDecimal.transform(String));
    assertEquals({ ...latex.decode(raw`{"\pi": 3.10}`, Prices) }, {
      "\\pi": "3.10",
    });
    assertFails(() => latex.decode(raw`{"\pi": true}`, Prices), "Deserialize", { column: 9 });
  });

  it("still sees that a reply is cut off", () => {
    for (const input of ['["\\pi \\', '["\\pi \\u00', '["\\pi \\fr']) {
      assertFails(() => latex.decodeValue(input), "InvalidJson", { truncated: true });
    }
  });

  it("never changes a reply that shows no LaTeX", () => {
    check(300, value, styleWith(), (data, style) => {
      const input = write(data, style);
      assertEquals(outcome(() => latex.decodeValue(input)), { value: asJson.decodeValue(input) });
    });
  });

  it("is listed in the options once given, and has three choices", () => {
    assertEquals(asJson.options, { ...plain.options, backslashes: "json" });
    const create = () => new LenientJsonDecoder({ backslashes: true });
    assertThrows(create, TypeError, '"backslashes" must be "error", "json" or "latex"');
  });
});

describe("LaTeX with no JSON", () => {
  for (
    const input of [
      raw`It is $\frac{C}{25,100}$`,
      raw`So x^{1,2} = \[a, b\]`,
      "In $[a, b]$",
      "Of {3, 4}.",
    ]
  ) {
    it(`holds no value: ${input}`, () => {
      for (const decoder of [extractor, relaxed, latex]) {
        const { message } = assertFails(() => decoder.decodeValue(input), "InvalidJson");
        assert(message.endsWith("holds no JSON value"), message);
      }
    });
  }
});
