// Types as the schemas of the packages that talk to language models. No request leaves the process.
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { generateText, Output, tool } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { Ajv } from "ajv";
import { standardResponseFormat } from "openai/helpers/standard-schema";
import { z } from "zod";
import { toJsonSchema } from "@keelson/kit/config";
import { LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";

const order = t.object({
  item: t.string.describe("What was ordered"),
  count: t.uint8.min(1),
  size: t.oneOf("s", "m"),
  due: t.date,
  note: t.string.nullable().optional(),
  pay: t.variant("by", { card: { last: t.string }, cash: {} }),
});
const reply = {
  item: "tea",
  count: 2,
  size: "m",
  due: "2025-01-02",
  note: null,
  pay: { by: "cash" },
};
const plain = (typed) => ({ ...typed, due: typed.due.day });
const wanted = { ...reply, due: 2 };

const modelSaying = (part, unified = "stop") =>
  new MockLanguageModelV3({
    doGenerate: {
      content: [part],
      finishReason: { unified },
      usage: { inputTokens: {}, outputTokens: {} },
      warnings: [],
    },
  });

describe("Standard JSON Schema", () => {
  it("describes the JSON data that each type takes", () => {
    const samples = [
      true,
      1,
      -1,
      300,
      "",
      "a",
      "5",
      "5s",
      "1 kB",
      "2025-01-02",
      "10:00:00",
      "http://a/",
      null,
      [1],
      { a: "b" },
    ];
    for (const [name, type] of Object.entries(t).filter(([, one]) => typeof one !== "function")) {
      const { jsonSchema, validate } = type["~standard"];
      const fits = new Ajv({ strictTypes: false }).compile(
        jsonSchema.input({ target: "draft-07" }),
      );
      for (const sample of samples) {
        if (name === "bigDecimal" && typeof sample === "number") continue; // it asks for text
        assert(validate(sample).issues || fits(sample), `${name}: ${JSON.stringify(sample)}`);
      }
    }
    const { input, output } =
      t.object({ a: { b: t.int.default(1) }, c: z.tuple([z.string()]) })["~standard"].jsonSchema;
    const schema = input({ target: "draft-07" });
    assertEquals([schema.required, schema.properties.a.required], [["a", "c"], []]);
    assertEquals(schema.properties.c.items, [{ type: "string" }]);
    assertEquals(
      t.object({ b: t.int.default(1) })["~standard"].jsonSchema.output({ target: "draft-2020-12" })
        .required,
      ["b"],
    );
    assertThrows(() => output({ target: "draft-07" }), TypeError, "no JSON data");
    assertThrows(() => input({ target: "openapi-3.0" }), TypeError, "draft-07");
  });

  it("compiles for dates in an Ajv that has no options", () => {
    const { input, output } = t.object({ day: t.date, at: t.instant })["~standard"].jsonSchema;
    const data = { day: "2025-01-02", at: "2025-01-02T03:04:05Z" };
    for (const side of [input, output]) {
      const fits = new Ajv().compile(side({ target: "draft-07" }));
      assertEquals([fits(data), fits({ ...data, at: data.day })], [true, false]);
    }
  });

  it("is a new copy each time, also with no structuredClone, as in Jest with jsdom", () => {
    const size = t.oneOf("s", "m");
    const { structuredClone } = globalThis;
    globalThis.structuredClone = undefined;
    try {
      for (
        const schemaOf of [
          () => size["~standard"].jsonSchema.input({ target: "draft-07" }),
          () => toJsonSchema({ size }).properties.size,
        ]
      ) {
        schemaOf().enum.push("xl");
        assertEquals(schemaOf().enum, ["s", "m"]);
      }
    } finally {
      globalThis.structuredClone = structuredClone;
    }
  });

  it("serves Output.object of the ai package", async () => {
    const ask = (model) =>
      generateText({ model, prompt: "Order", output: Output.object({ schema: order }) });
    const model = modelSaying({ type: "text", text: JSON.stringify(reply) });
    assertEquals(plain((await ask(model)).output), wanted);
    assertEquals(model.doGenerateCalls[0].responseFormat.schema.properties.item, {
      type: "string",
      description: "What was ordered",
    });
    await assertRejects(
      () => ask(modelSaying({ type: "text", text: JSON.stringify({ ...reply, count: 0 }) })),
      Error,
      "schema",
    );
  });

  it("serves a tool of the ai package", async () => {
    const call = { type: "tool-call", toolCallId: "1", toolName: "place", input: '{"count": 2}' };
    const model = modelSaying(call, "tool-calls");
    const inputSchema = t.object({ count: t.uint8.min(1), size: t.oneOf("s", "m").default("s") });
    const tools = {
      place: tool({ inputSchema, execute: ({ count, size }) => size.repeat(count) }),
    };
    assertEquals(
      (await generateText({ model, prompt: "Order", tools })).toolResults[0].output,
      "ss",
    );
    assertEquals(model.doGenerateCalls[0].tools[0].inputSchema.properties.count.minimum, 1);
  });

  it("serves the helper of the openai package, if optional fields are nullable", () => {
    const format = standardResponseFormat(order, "order");
    assertEquals(format.json_schema.schema.required, Object.keys(reply));
    assertEquals(plain(format.$parseRaw(JSON.stringify(reply))), wanted);
    assertThrows(
      () => standardResponseFormat(t.object({ a: t.int.optional() }), "a"),
      Error,
      "nullable",
    );
  });
});

describe("JSON data", () => {
  it("reaches another library's coercion, and keeps a string where a case wants one", () => {
    assertEquals(t.object({ n: z.coerce.number() })["~standard"].validate({ n: "5" }), {
      value: { n: 5 },
    });
    const either = t.variant("is", { text: { v: t.string }, count: { v: t.int.nullable() } });
    const decode = (is) =>
      new LenientJsonDecoder({ coerce: true }).decode(`{"is": "${is}", "v": "5"}`, either).v;
    assertEquals([decode("text"), decode("count")], ["5", 5]);
  });
});
