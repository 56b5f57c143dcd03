// What an SDK does with a type: it sends the JSON Schema, runs `JSON.parse`, and then validates.
import { t, Value } from "@keelson/kit/value";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { standardResponseFormat } from "openai/helpers/standard-schema";

describe("t.bigDecimal, from a number that has been parsed", () => {
  const read = (json) => t.bigDecimal["~standard"].validate(JSON.parse(json));

  it("refuses one that may have been rounded", () => {
    for (
      const json of [
        "99999999999999.99",
        "-99999999999999.91",
        "999999999999999.99",
        "9007199254740993",
        "1000000000000000000001",
        "0.12345678901234567891",
        "1234567.123456789012",
      ]
    ) {
      assertStringIncludes(read(json).issues[0].message, "may have been rounded; give it as text");
      assertEquals(String(read(`"${json}"`).value), json);
    }
  });

  it("takes one that a float keeps", () => {
    for (const json of ["0", "19.9", "-0.07", "9999999999999.99", "0.123456789012345"]) {
      assertEquals(String(read(json).value), json);
    }
    assertEquals(String(Value.from(0.1 + 0.2).to(t.bigDecimal)), "0.30000000000000004");
  });

  it("is exact or an error through the openai package", () => {
    const format = standardResponseFormat(t.object({ price: t.bigDecimal }), "price");
    const priceIn = (json) => String(format.$parseRaw(`{"price": ${json}}`).price);
    assertEquals(priceIn('"99999999999999.99"'), "99999999999999.99");
    assertThrows(() => priceIn("99999999999999.99"), Error, "may have been rounded");
  });
});
