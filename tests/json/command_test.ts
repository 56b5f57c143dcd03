import { $, CommandOutput } from "@keelson/kit/command";
import { decodeJson, JsonDecodeError } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { z } from "zod";
import { check, text, value, write } from "./arbitraries.ts";
import { fenced } from "./support.ts";

const SCHEMAS = [
  undefined,
  t.list(t.bigDecimal.transform(String)),
  t.object({ n: t.int.default(0) }),
  z.array(z.number()),
];

function outcomeOf(decode) {
  try {
    return { value: decode() };
  } catch (thrown) {
    const error = thrown.kind === "InvalidOutput" ? thrown.cause : thrown;
    assertInstanceOf(error, JsonDecodeError);
    // Only `decodeJson` may go on to name an option or a method of the decoder.
    const message = error.message.replace(/; [^;]*LenientJsonDecoder.*/, "");
    return { kind: error.kind, message, issues: error.issues };
  }
}

describe("the json() of a command's output, which has a shorter way of its own", () => {
  it("gives the value or the error that decodeJson gives", () => {
    const valid = fc.tuple(value, fc.boolean()).map(([one, raw]) => write(one, { gap: " ", raw }));
    const samples = fc.constantFrom("[19.90]", '["1"]', '{"x":1}', "[1e999]", "");
    const json = fc.oneof(valid, samples, text(6));
    check(300, json, fc.constantFrom(String, fenced, (one) => `\n ${one}\n`), (one, wrap) => {
      const stdout = wrap(one);
      for (const schema of SCHEMAS) {
        assertEquals(
          outcomeOf(() => CommandOutput.from({ stdout }).json(schema)),
          outcomeOf(() => decodeJson(stdout, schema)),
        );
      }
    });
  });

  it("reads a program's escapes and repeated keys as JSON.parse does", async () => {
    for (const json of [String.raw`["\frac{1}{5}", "2 \times 3"]`, '{"n":1,"n":2}']) {
      assertEquals(await $`printf %s ${json}`.json(), JSON.parse(json));
    }
  });
});
