// A timeout in ISO 8601 is read without `Temporal`, which must make no difference.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { nanosecondsOf, parseNanoseconds } from "../../internal/durations.ts";
import { theTemporal } from "../../internal/temporal.ts";
import { cmd, run } from "@keelson/kit/command";
import { failure } from "./support.ts";

function orRefused(read) {
  try {
    return read();
  } catch {
    return "refused";
  }
}

describe("a duration in ISO 8601", () => {
  it("is a timeout", async () => {
    await failure(run(cmd`sleep 20`, { timeout: "PT0.012S" }), "TimedOut", "after 12 ms");
  });

  it("is read as Temporal reads it", () => {
    const count = fc.stringMatching(/^(?:0|\d{1,5})$/);
    const fraction = fc.stringMatching(/^\d{1,5}(?:[.,]\d{0,10})?$/);
    const part = (number, unit) =>
      fc.oneof(fc.constant(""), fc.constant(""), number.map((text) => text + unit));
    const texts = fc.tuple(
      fc.constantFrom("P", "p", "-P", "+P"),
      part(fc.constantFrom("0", "0", "1"), "Y"),
      part(fc.constantFrom("0", "0", "1"), "M"),
      part(count, "w"),
      part(fc.oneof(count, fraction), "D"),
      fc.constantFrom("T", "t", "T", ""),
      part(fraction, "H"),
      part(fraction, "m"),
      part(fraction, "S"),
    ).map((parts) => parts.join(""));
    const property = fc.property(texts, (text) => {
      assertEquals(
        orRefused(() => parseNanoseconds(text, "ms")),
        orRefused(() => nanosecondsOf(theTemporal().Duration.from(text))),
      );
    });
    const examples = [
      "P",
      "PT",
      "P1DT",
      "PT1S ",
      "PT1S1M",
      "PT9007199254740991S",
      "PT9007199254740992S",
    ];
    fc.assert(property, { seed: 1, numRuns: 2000, examples: examples.map((text) => [text]) });
  });
});
