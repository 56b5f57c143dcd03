// What an SDK does with a type: it sends the JSON Schema, runs `JSON.parse`, and then validates.
import { toJsonSchema } from "@keelson/kit/config";
import { t, Value } from "@keelson/kit/value";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ajv2020 } from "ajv/dist/2020.js";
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

describe("the JSON Schema for a model", () => {
  const schemaOf = (type, side) => type["~standard"].jsonSchema[side]({ target: "draft-2020-12" });

  it("asks for a decimal as text", () => {
    const fits = new Ajv2020().compile(schemaOf(t.bigDecimal, "input"));
    assertEquals(["99999999999999.99", "-5", 19.9, "much"].map((one) => fits(one)), [
      true,
      true,
      false,
      false,
    ]);
  });

  it("names the form of a date or a time in words, unless the type has its own", () => {
    const forms = { date: "YYYY-MM-DD", time: "HH:MM:SS", dateTime: "DDTHH", instant: "SSZ" };
    for (const [name, form] of Object.entries(forms)) {
      assertStringIncludes(schemaOf(t[name], "input").description, form);
    }
    assertEquals(
      schemaOf(t.date.describe("When it is due"), "input").description,
      "When it is due",
    );
    assertEquals(toJsonSchema({ day: t.date }).properties.day.description, undefined);
  });

  it("describes an output as it is written in JSON, as an MCP server asks for it", () => {
    const written = {
      id: "9007199254740993",
      day: "2025-01-02",
      at: "2025-01-02T03:04:05Z",
      price: "19.90",
      url: "http://a.test/",
      wait: "PT5S",
    };
    const type = t.object({
      id: t.int64,
      day: t.date,
      at: t.instant,
      price: t.bigDecimal,
      url: t.url,
      wait: t.duration,
    });
    const ajv = new Ajv2020();
    const fits = ajv.compile(schemaOf(type, "output"));
    const { value } = type["~standard"].validate(written);
    const sent = JSON.parse(JSON.stringify({ ...value, id: String(value.id) }));
    assertEquals([fits(sent), fits({ ...sent, day: "soon" })], [true, false]);
  });
});
