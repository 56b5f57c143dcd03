import { LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { check, container, outcome, styleWith, text, value, write } from "./arbitraries.ts";
import { assertFails, fenced, plain } from "./support.ts";

const relaxed = new LenientJsonDecoder({ relaxed: true });
const extractor = new LenientJsonDecoder({ relaxed: true, extract: true });

describe("relaxed", () => {
  for (
    const [input, expected] of [
      ['{"n":1,}', { n: 1 }],
      ["[1,[2,],/* none */]", [1, [2]]],
      ["{'ok': True, 'no': False, 'next': None, 7: 'x'}", {
        ok: true,
        no: false,
        next: null,
        7: "x",
      }],
      ["{ id: 1, $ref: 2, größe: 3, null: 4, Trueness: 5 }", {
        id: 1,
        $ref: 2,
        größe: 3,
        null: 4,
        Trueness: 5,
      }],
      ['{ // it\'s "one" [\r a /* } */ : /**/ 1 // ]\n}', { a: 1 }],
      [`['it\\'s', 'say "hi"', '\\"\\\\', '\\u00e9\\n', 'a\tb']`, [
        "it's",
        'say "hi"',
        '"\\',
        "é\n",
        "a\tb",
      ]],
      [`["// no", '/* no */', "True", 'a,]', "'", {k: '{b: None,}'},]`, [
        "// no",
        "/* no */",
        "True",
        "a,]",
        "'",
        { k: "{b: None,}" },
      ]],
      [`{"it\\'s": ["it\\'s", "a\\\\'b"]}`, { "it's": ["it's", "a\\'b"] }],
      ["{id: 9007199254740993, x: -0, y: 1e21}", { id: 9007199254740993n, x: -0, y: 1e21 }],
    ]
  ) {
    it(`reads ${JSON.stringify(input)}, and only if it is on`, () => {
      assertEquals(relaxed.decodeValue(input), expected);
      assertEquals(relaxed.decodeValue(fenced(`// a\n${input} /* b */`)), expected);
      assertEquals(extractor.decodeValue(`It's ${input}, isn't it? See http://a.test/*`), expected);
      assertFails(() => plain.decodeValue(input), "InvalidJson");
    });
  }

  for (
    const input of [
      ...[
        "[,]",
        "{,}",
        "[1,,]",
        "[1 2]",
        "[1/**/2]",
        "{a}",
        "{a:}",
        "{a: b}",
        "{a b: 1}",
        "{a-b: 1}",
      ],
      ...[
        "{True: 1}",
        "{01: 1}",
        "{1.5: 1}",
        "[NaN]",
        "[Infinity]",
        "[undefined]",
        "[TRUE]",
        "[0x1]",
      ],
      ...["[+1]", "[.5]", "[1.]", "[01]", "(1, 2)", "['it's']", "['a' 'b']", "[`a`]", "{“a”: 1}"],
      ...["['\\x41']", "[1 # one\n]", "[1],", "[1]]", "[1] /x"],
    ]
  ) {
    it(`refuses ${JSON.stringify(input)}`, () => {
      assertFails(() => relaxed.decodeValue(input), "InvalidJson", { truncated: false });
    });
  }

  it("closes nothing", () => {
    const input = "{a: ['b\\'', True, /* c */ None,], // d\n e: 1}";
    for (let length = 1; length < input.length; length++) {
      for (const decoder of [relaxed, extractor]) {
        const run = () => decoder.decodeValue(input.slice(0, length));
        assertFails(run, "InvalidJson", { truncated: true });
      }
    }
    assertFails(() => relaxed.decodeValue("[1] /* open"), "InvalidJson", { truncated: true });
  });

  it("gives no piece of a broken value", () => {
    for (
      const input of ["{'a': '}', 'b': [1], oops}", "{a: 1 /* } */ b: [1]}", "{a: oops, b: [1]}"]
    ) {
      assertFails(() => extractor.decodeValue(`So: ${input}`), "InvalidJson");
    }
  });

  it("leaves prose alone", () => {
    const input = "'Tis {name} in row['id'], [True story]: {n: 2}";
    assertEquals(extractor.decodeValue(input), { n: 2 });
  });

  it("keeps __proto__ an ordinary key, and takes any depth", () => {
    const value = relaxed.decodeValue("{__proto__: {a: 1}}");
    assertStrictEquals(Object.getPrototypeOf(value), Object.prototype);
    assertEquals(Object.entries(value), [["__proto__", { a: 1 }]]);
    assertEquals(
      relaxed.decodeValue("[".repeat(100_000) + ",]".repeat(100_000).slice(1)).length,
      1,
    );
  });

  it("places errors in the text as it was given", () => {
    const run = () => relaxed.decode("// a\n{x: 'y', /* b */ 'n': None}", t.object({ n: t.int }));
    assertFails(run, "Deserialize", { line: 2, column: 23 });
    assertFails(() => relaxed.decodeValue("{a: 1e999,}"), "InvalidJson", { column: 5 });
    assertFails(() => relaxed.decodeObject("/**/ None"), "UnexpectedTopLevel", { actual: "null" });
  });

  it("changes nothing for valid JSON", () => {
    check(600, value, styleWith(), (value, style) => {
      assertEquals(relaxed.decodeValue(write(value, style)), value);
      assertEquals(extractor.decodeValue(`So:\n${fenced(write(value, style))}`), value);
    });
    check(3000, text(8), (input) => {
      const { value } = outcome(() => plain.decodeValue(input));
      if (value !== undefined) assertEquals(relaxed.decodeValue(input), value);
    });
  });

  it("reads any value with comments, trailing commas and single quotes", () => {
    const single = (text) => `'${text.replace(/['\\]/g, "\\$&")}'`;
    const loosely = (value, gap) => {
      if (typeof value === "string") return single(value);
      if (value === null || typeof value === "boolean") {
        return { true: "True", false: "False", null: "None" }[value];
      }
      if (typeof value !== "object") return write(value, { gap });
      const parts = Object.entries(value).map(([key, item]) =>
        (Array.isArray(value) ? "" : `${/^[a-z_]+$/.test(key) ? key : single(key)}${gap}:`) +
        `${gap}${loosely(item, gap)}${gap},`
      );
      return Array.isArray(value) ? `[${parts.join("")}${gap}]` : `{${parts.join("")}${gap}}`;
    };
    check(600, container, fc.constantFrom("", " ", `/* "']} */`, `// '"[{\n`), (value, gap) => {
      assertEquals(relaxed.decodeValue(loosely(value, gap)), value);
      assertEquals(extractor.decodeValue(`It's ${loosely(value, gap)}.`), value);
    });
  });
});
