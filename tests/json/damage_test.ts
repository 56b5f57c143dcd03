import { decodeJson, JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
import { assert, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { check, container, outcome, write } from "./arbitraries.ts";
import { extractor, FENCE, fenced } from "./support.ts";

const relaxed = new LenientJsonDecoder({ extract: true, relaxed: true });

// Strings as replies have them: code, citations, and JSON in a fence.
const words = fc.constantFrom(
  ...[
    "",
    "a",
    "it's",
    "see [1]",
    "[x",
    "x]",
    "{}",
    "}",
    "]",
    "[",
    "{",
    ", ",
    ": ",
    "// c",
    "(0, 1",
  ],
  ...['if (c == "}") stop()', '{"n":1}', fenced("[1]"), `${FENCE}json {}${FENCE}`, "a\\"],
  ...["</think>[2]", "<think>", "[THINK]"],
);
const { reply } = fc.letrec((tie) => ({
  item: fc.oneof({ maxDepth: 3 }, words, fc.constantFrom(null, true, 1, 25, -0.5), tie("reply")),
  reply: fc.oneof(
    fc.array(tie("item"), { maxLength: 3 }),
    fc.array(fc.tuple(words, tie("item")), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));

function* damages(json) {
  for (let at = 0; at <= json.length; at++) {
    if (at < json.length) yield json.slice(0, at) + json.slice(at + 1);
    for (const added of '[]{}"') yield json.slice(0, at) + added + json.slice(at);
  }
}

const WRAPPINGS = [
  (json) => json,
  (json) => `Sure, here it is: ${json} Anything {else}?`,
  (json) => `[warn] slow\n${json}\n[info] done`,
  (json) => `Here:\n${fenced(json)}\nIs "that" all?`,
  (json) => `Here:\n${fenced(json, "")}`,
  (json) => `<think>try {"n":0}</think>${json}`,
];

describe("a reply with one character removed, or one bracket or quote added", () => {
  for (
    const [name, decoder] of Object.entries({
      "extract": extractor,
      "extract and relaxed": relaxed,
    })
  ) {
    it(`gives an error, the original or what the damaged text means, with ${name}`, () => {
      const whole = new LenientJsonDecoder({ relaxed: decoder === relaxed });
      const gaps = fc.constantFrom("", " ", "\n  ");
      const wrappings = fc.constantFrom(...WRAPPINGS);
      check(60, fc.oneof(reply, container), gaps, wrappings, (original, gap, wrap) => {
        const json = write(original, { gap, raw: false });
        for (const damaged of damages(json)) {
          const { value, error } = outcome(() => decoder.decodeValue(wrap(damaged)));
          if (error) assertInstanceOf(error, JsonDecodeError);
          else {
            const allowed = [decodeJson(json), outcome(() => whole.decodeValue(damaged)).value];
            assert(allowed.some((one) => isDeepStrictEqual(one, value)), wrap(damaged));
          }
        }
      });
    });
  }
});
