import { decodeJson, LenientJsonDecoder } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { assertFails } from "./support.ts";

describe('unknownKeys: "error"', () => {
  const decoder = new LenientJsonDecoder({ unknownKeys: "error", coerce: true });
  const row = t.object({ n: t.int });
  const pathsOf = (run) => assertFails(run, "Deserialize").issues.map(({ path }) => path);

  it("refuses a key that is dropped by default, at its value", () => {
    const text = '{"n": 1,\n "m": 2}';
    assertEquals(decodeJson(text, row), { n: 1 });
    assertEquals(new LenientJsonDecoder({ unknownKeys: "ignore" }).decode(text, row), { n: 1 });
    assertFails(() => decoder.decode(text, row), "Deserialize", {
      line: 2,
      column: 7,
      issues: [{ path: ["m"], message: "is an unknown key" }],
    });
    assertEquals(decoder.decode('{"n": 1}', row), { n: 1 });
  });

  it("is not called a lack by a union", () => {
    const either = t.union({ a: t.int }, { b: t.int, c: t.int });
    const { message } = assertThrows(() => decoder.decode('{"a": 1, "x": 2}', either)).issues[0];
    assert(message.includes('has "x" that is an unknown key'), message);
  });

  it("reaches every object, by every method", () => {
    const extra = '{"n":1,"m":null}';
    const pay = t.variant("by", { card: { n: t.int }, cash: {} });
    for (
      const [run, path] of [
        [() => decoder.decodeObject(extra, row), ["m"]],
        [() => decoder.decodeArray(`[${extra}]`, row), [0, "m"]],
        [() => decoder.decodeAll(`{"n":1}\n${extra}`, row), ["m"]],
        [() => decoder.decode(`{"a":[${extra}]}`, t.record(t.list(row))), ["a", 0, "m"]],
        [() => decoder.decode(`{"a":${extra}}`, t.object({ a: row.optional() })), ["a", "m"]],
        [() => decoder.decode(JSON.stringify([extra]), t.list(row)), [0, "m"]],
        [() => decoder.decode(extra, t.secret(row)), ["m"]],
        [() => decoder.decode('{"by":"cash","n":1}', pay), ["n"]],
        [() => decoder.decode('{"n":1,"__proto__":1}', row), ["__proto__"]],
      ]
    ) assertEquals(pathsOf(run), [path]);
    assertEquals(decoder.decode('{"by":"card","n":1}', pay), { by: "card", n: 1 });
  });

  it("leaves a union the branch that has every key", () => {
    const either = t.union(row, t.object({ n: t.int, m: t.int }));
    assertEquals(decoder.decode('{"n":1,"m":2}', either), { n: 1, m: 2 });
    assertFails(() => decoder.decode('{"n":1,"x":2}', either), "Deserialize");
  });

  it("lists the problems of the fields too, and at most 100 in all", () => {
    assertEquals(pathsOf(() => decoder.decode('{"N": 1}', row)), [["n"], ["N"]]);
    const many = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`k${index}`, 0]));
    const error = assertFails(() => decoder.decode(JSON.stringify(many), row), "Deserialize");
    assertEquals(error.issues.length, 100);
    assert(error.message.includes("there are more"));
  });

  it("quotes no value, since the key may be a misspelt secret", () => {
    const login = t.object({ pin: t.secret(t.string).optional() });
    const error = assertFails(() => decoder.decode('{"pni": "hunter2"}', login), "Deserialize");
    assert(!JSON.stringify([error.message, error.issues]).includes("hunter2"));
  });

  it("leaves alone a record, any JSON, a default and another library's object", () => {
    const open = t.object({
      record: t.record(t.int),
      any: t.json,
      zod: z.object({ n: z.int() }),
      absent: row.default({ n: 0 }),
    });
    assertEquals(decoder.decode('{"record":{"a":1},"any":{"b":2},"zod":{"n":1,"m":2}}', open), {
      record: { a: 1 },
      any: { b: 2 },
      zod: { n: 1 },
      absent: { n: 0 },
    });
  });

  it("is listed among the options if it was given, and has two choices", () => {
    assertEquals(decoder.options.unknownKeys, "error");
    assert(!("unknownKeys" in new LenientJsonDecoder().options));
    const create = () => new LenientJsonDecoder({ unknownKeys: "warn" });
    assertThrows(create, TypeError, '"unknownKeys" must be "ignore" or "error"');
  });
});
