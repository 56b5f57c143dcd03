import { decodeJson } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { runScript } from "../support/runtime.ts";
import { assertFails, lastWins, plain } from "./support.ts";

const listOf = (length, item) => JSON.stringify(Array(length).fill(item));

describe("the issues of an error", () => {
  for (
    const [name, run] of Object.entries({
      "a list of t": (text) => decodeJson(text, t.list(t.int)),
      "a list of Zod": (text) => decodeJson(text, z.array(z.int())),
      "items of t": (text) => plain.decodeArray(text, t.int),
      "items of Zod": (text) => plain.decodeArray(text, z.int()),
    })
  ) {
    it(`stop at 100 for ${name}, and the message says if there are more`, () => {
      const more = "(the first 100 issues in error.issues; there are more)";
      for (
        const [length, note] of [[100, "(100 issues in error.issues)"], [101, more], [999, more]]
      ) {
        const { issues, message } = assertFails(() => run(listOf(length, "x")), "Deserialize");
        assertEquals(issues.map(({ path }) => path), Array.from({ length: 100 }, (_, n) => [n]));
        assert(message.endsWith(note), message);
      }
    });
  }

  it("end the read of a long list, at any depth", () => {
    let reads = 0;
    const item = t.int.check(() => ++reads < 0);
    const text = JSON.stringify({ rows: Array(300).fill(Array(300).fill(1)) });
    assertFails(() => decodeJson(text, t.object({ rows: t.list(t.list(item)) })), "Deserialize");
    assert(reads < 300, `${reads} reads`);
  });

  it("never shorten a list that another validator goes on to accept", () => {
    const schema = t.object({ rows: z.array(z.number().catch(5)) });
    assertEquals(decodeJson(`{"rows":${listOf(500, "x")}}`, schema), { rows: Array(500).fill(5) });
  });

  it("still hide a secret", () => {
    const run = () => decodeJson(listOf(500, "hunter2"), t.list(t.secret(t.int)));
    assert(!JSON.stringify(assertFails(run, "Deserialize").issues).includes("hunter2"));
  });

  it("fit in a heap of 512 MiB when every item of 60 MB fails", () => {
    const script = new URL("./fixtures/many_issues.ts", import.meta.url);
    const { status, stdout, stderr } = runScript(script, { heapMiB: 512 });
    assertEquals(status, 0, stderr);
    assertEquals(stdout, '["Deserialize",100]\n'.repeat(2) + '["Ambiguous",100]\n');
  });

  it("point at the last of two equal keys, which the schema saw", () => {
    const run = () => lastWins.decode('{"n":1,"n":"x"}', t.object({ n: t.int }));
    assertFails(run, "Deserialize", { column: 12 });
  });
});
