import { inspect } from "node:util";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Secret, t } from "@keelson/kit/value";
import { fails, refuses, to } from "./support.ts";

const validate = (type, data) => type["~standard"].validate(data);

describe("composed types", () => {
  it("give arrays and plain objects, with __proto__ as a name like any other", () => {
    const data = JSON.parse('{"__proto__": [1]}');
    assertEquals(to(data, t.record(t.list(t.int))), data);
    assertEquals(
      to({ a: { b: "1" }, extra: 1 }, { a: { b: t.int }, constructor: t.int.optional() }),
      { a: { b: 1 } },
    );
  });

  it("oneOf takes its choices only", () => {
    assertEquals([to("info", t.oneOf("debug", "info")), to("2", t.oneOf(1, 2))], ["info", 2]);
    refuses(t.oneOf("debug", "info"), ["INFO", ""], 'is not one of "debug", "info"');
    assertThrows(() => t.oneOf(), TypeError);
  });

  it("default() is checked at once, and takes text for what has no literal", () => {
    assertEquals(to({}, { url: t.url.default("http://h/") }).url.host, "h");
    assertEquals(to({}, { pin: t.secret(t.string).default("x") }).pin.reveal(), "x");
    fails(() => t.uint8.default(300), "ConversionError", "default");
  });

  it("check(), transform() and describe() give a new type", () => {
    const port = t.uint16.describe("A port").check((n) => n >= 1024, "must be at least 1024")
      .transform((n) => `:${n}`);
    assertEquals(
      [to("8080", port), port.description, t.uint16.description],
      [":8080", "A port", undefined],
    );
    refuses(port, ["80"], "80 must be at least 1024");
    refuses(t.string.transform(() => JSON.parse("{")), ["x"], "JSON");
  });
});

describe("a type as a Standard Schema", () => {
  it("is strict about kinds", () => {
    const wrong = [
      [t.uint8, true],
      [t.uint8, "5"],
      [t.uint8, 1.5],
      [t.string, 5],
      [t.bool, 1],
      [t.bool, "true"],
      [t.float64, "1"],
      [t.list(t.int), 1],
      [t.object({}), []],
      [t.record(t.int), null],
      [t.oneOf(1), "1"],
      [t.int64, 2 ** 60],
      [t.int, undefined],
    ];
    for (const [type, data] of wrong) {
      assertEquals(validate(type, data).issues?.length, 1, `${type.name} ${data}`);
    }
  });

  it("takes text for what JSON lacks", () => {
    const type = t.object({
      id: t.int64,
      n: t.int64,
      url: t.url,
      day: t.date,
      wait: t.milliseconds,
      price: t.bigDecimal,
      map: t.stringMap,
      any: t.json,
    });
    const { value } = validate(type, {
      id: "9007199254740993",
      n: 5,
      url: "http://h",
      day: "2025-01-02",
      wait: "1s",
      price: "1.50",
      map: { a: "b" },
      any: null,
    });
    assertEquals(
      [
        value.id,
        value.n,
        value.url.host,
        value.day.day,
        value.wait,
        value.price.scale,
        value.map.get("a"),
        value.any,
      ],
      [9007199254740993n, 5n, "h", 2, 1000, 2, "b", null],
    );
  });

  it("gives every issue with its path, and no secret", () => {
    const { issues } = validate(t.list({ n: t.uint8, password: t.int }), [
      { n: 300, password: "hunter2" },
      { password: 1 },
    ]);
    assertEquals(issues, [
      { path: [0, "n"], message: "300 is above 255 (uint8)" },
      { path: [0, "password"], message: "<redacted> is a string, not int" },
      { path: [1, "n"], message: "is missing" },
    ]);
  });
});

describe("Secret", () => {
  it("shows its value to reveal() alone", () => {
    const secret = to("hunter2", t.secret(t.string));
    assert(secret instanceof Secret);
    assertEquals(secret.reveal(), "hunter2");
    const printed = [
      secret.toString(),
      JSON.stringify(secret).slice(1, -1),
      inspect(secret),
      globalThis.Deno?.inspect(secret) ?? "<redacted>",
    ];
    assertEquals(printed, Array(4).fill("<redacted>"));
    assert(
      !inspect({ ...secret, secret }, { showHidden: true, customInspect: false }).includes(
        "hunter2",
      ),
    );
  });

  it("stays out of the errors of its type", () => {
    const quoting = (value) => {
      throw new Error(`bad ${value.reveal?.() ?? JSON.stringify(value)}`);
    };
    for (
      const type of [
        t.secret(t.int),
        t.secret(t.string.transform(quoting)),
        t.secret(t.string).transform(quoting),
      ]
    ) {
      assert(!fails(() => to("hunter2", type)).stack.includes("hunter2"));
    }
    assert(
      !fails(() => to({ token: "hunter2" }, t.object({ token: t.string }).transform(quoting))).stack
        .includes("hunter2"),
    );
    assert(!fails(() => to("x://u:hunter2@", t.int)).stack.includes("hunter2"));
  });
});
