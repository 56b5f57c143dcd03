// A program's JSON is no model's reply: its escapes are meant, and so is the last of two keys.
import { CommandOutput } from "@keelson/kit/command";
import { Config, envSource, textSource } from "@keelson/kit/config";
import { t, Value } from "@keelson/kit/value";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";

const ESCAPES = String.raw`{"a":"\frac{1}{5} \times \boxed{4}"}`;
const REPEATS = '{"a":"first","a":"last"}';

describe("JSON that is no reply", () => {
  for (const text of [ESCAPES, REPEATS]) {
    const expected = JSON.parse(text);

    it(`reads as with JSON.parse in a command's output: ${text}`, () => {
      const output = CommandOutput.from({ stdout: text });
      assertEquals(output.json(), expected);
      assertEquals(output.json(t.object({ a: t.string })), expected);
    });

    it(`reads as with JSON.parse in a value and in a variable: ${text}`, () => {
      assertEquals(Value.from(text).to(t.json), expected);
      const config = Config.from(envSource({ env: { DATA: text } }));
      assertEquals(config.get("DATA", t.json), expected);
    });
  }

  it("keeps its escapes in a file of settings", () => {
    const config = Config.from(textSource(ESCAPES, { format: "json" }));
    assertEquals(config.get("a", t.string), JSON.parse(ESCAPES).a);
  });

  it("keeps its escapes when it is stored", () => {
    const data = JSON.parse(ESCAPES);
    for (const [type, held] of [[t.json, data], [t.stringMap, new Map(Object.entries(data))]]) {
      const stored = JSON.stringify(Value.of(type, held));
      assertEquals(Value.fromJSON(JSON.parse(stored)).to(type), held);
    }
  });
});
