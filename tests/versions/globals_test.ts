import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";

function printedBy(fixture, ...args) {
  const url = new URL(`./fixtures/${fixture}.ts`, import.meta.url);
  const { status, stdout, stderr } = runScript(url, { args });
  assertEquals([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

describe("a runtime that lacks globals", () => {
  it("needs no structuredClone, TextDecoder or TextEncoder, as in Jest with jsdom", () => {
    const latin1 = Uint8Array.from("NAME=é", (char) => char.charCodeAt(0));
    using dir = tempDir({ "app.yaml": "name: é", "old.env": latin1 });
    const results = Object.entries(printedBy("jsdom", dir.path));
    assertEquals(results.length, 11);
    assertEquals(results.filter(([, result]) => result !== "é"), []);
  });

  // On Node, the suite runs the npm edition, which has the polyfill.
  itOnDeno("is told of the npm package, if it has no Temporal", () => {
    const message = "Cannot use a date, a time or a duration: this runtime has no Temporal; " +
      "install @keelson/kit from npm, not from JSR, since the npm package has a polyfill";
    assertEquals(printedBy("not_deno"), [message, message, message]);
  });
});
