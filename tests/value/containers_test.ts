import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Decimal, MultiValues, Secret, t, Value } from "@keelson/kit/value";
import { fails } from "./support.ts";

describe("Value", () => {
  it("of() checks kind and range", () => {
    for (
      const [type, value] of [
        [t.int32, "1"],
        [t.int64, 1],
        [t.url, "http://h"],
        [t.date, new Date()],
        [t.string, undefined],
        [t.list(t.int), [1]],
      ]
    ) {
      fails(() => Value.of(type, value), "TypeMismatch");
    }
    const loop = {};
    loop.self = loop;
    for (
      const [type, value] of [
        [t.int32, 1.5],
        [t.char, "ab"],
        [t.stringMap, new Map([["a", 1]])],
        [t.json, [NaN]],
        [t.json, loop],
        [t.json, { a: new Secret("x") }],
      ]
    ) {
      fails(() => Value.of(type, value));
    }
  });

  it("from() infers a type", () => {
    const values = [
      true,
      1,
      1.5,
      2 ** 53,
      1n,
      "a",
      new Date(0),
      new URL("a:b"),
      new Map(),
      [1],
      null,
      new Decimal(1),
      Temporal.PlainTime.from("01:02"),
    ];
    assertEquals(
      values.map((value) => Value.from(value).type.name).join(),
      "bool,int,float64,float64,bigInteger,string,instant,url,stringMap,json,json,bigDecimal,time",
    );
    for (const value of [undefined, () => {}, new Date(NaN), new Set()]) {
      fails(() => Value.from(value), "TypeMismatch");
    }
  });

  it("get() wants the stored type, and a fallback serves only an empty value", () => {
    const [value, empty] = [Value.of(t.int32, 300), Value.empty(t.int32)];
    assertEquals(
      [
        value.get(t.int32),
        value.getOr(t.int32, 0),
        empty.getOr(t.int32, 0),
        empty.toOr(t.int64, 0n),
      ],
      [300, 300, 0, 0n],
    );
    fails(() => value.getOr(t.int, 0), "TypeMismatch");
    fails(() => value.toOr(t.uint8, 0));
    fails(() => empty.get(t.int32), "NoValue");
    fails(() => empty.to(t.string), "NoValue");
  });

  it("changes with set(), clear() and setType(), apart from its clone", () => {
    const value = Value.of(t.int32, 1);
    const clone = value.clone();
    value.setType(t.int32);
    fails(() => value.set(t.uint8, 300));
    assert(value.equals(clone) && !value.equals(Value.of(t.int, 1)));
    value.set(t.string, "x");
    value.clear();
    assertEquals([value.type === t.string, value.isEmpty], [true, true]);
    clone.setType(t.url);
    assert(clone.equals(Value.empty(t.url)));
  });

  it("shares nothing with what went in or came out", () => {
    const changes = [
      [t.json, { a: [1] }, (x) => x.a.push(2)],
      [t.url, new URL("http://a"), (x) => x.host = "b"],
      [t.stringMap, new Map(), (x) => x.set("a", "b")],
    ];
    for (const [type, original, change] of changes) {
      const [value, many] = [Value.of(type, original), MultiValues.of(type, [original])];
      const before = JSON.stringify([value, many]);
      [
        original,
        value.get(type),
        value.to(type),
        many.at(0),
        ...many.get(type),
        ...many.to(type),
        ...many,
      ].forEach(change);
      assertEquals(JSON.stringify([value, many]), before);
    }
  });

  it("turns JSON back into typed data, and names every fault", () => {
    const value = Value.of(t.json, {
      url: new URL("http://h/"),
      ids: [1, 2n ** 63n],
      day: Temporal.PlainDate.from("2025-01-02"),
    });
    const { url, ids, day } = value.to({ url: t.url, ids: t.list(t.uint64), day: t.date });
    assertEquals([url.host, ids, day.day], ["h", [1n, 2n ** 63n], 2]);
    fails(
      () => value.to({ ids: t.list(t.int64), name: t.string }),
      "ConversionError",
      "ids[1]: 9223372036854775808 is above",
      "name: is missing",
    );
  });

  it("fromJSON() refuses what toJSON() did not make", () => {
    for (
      const json of [
        null,
        "{",
        { version: 2, type: "int", value: "1" },
        { version: 1, type: "x", value: "1" },
        { version: 1, type: "uint8", value: "256" },
      ]
    ) {
      fails(() => Value.fromJSON(json));
    }
  });
});

describe("MultiValues", () => {
  it("holds values of one type", () => {
    const values = MultiValues.of(t.uint8, [1]);
    values.add(2);
    values.add(t.uint8, [3, 4]);
    values.merge(values.clone());
    assertEquals(
      [values.length, values.at(0), values.at(-1), values.to(t.string).join("")],
      [8, 1, 4, "12341234"],
    );
    fails(() => values.add([5, 256]));
    fails(() => values.add("5"), "TypeMismatch");
    fails(() => values.merge(MultiValues.from([1])), "TypeMismatch");
    fails(() => values.at(8), "IndexOutOfBounds");
    fails(() => values.get(t.int), "TypeMismatch");
    values.set(t.string, ["1", "x"]);
    fails(() => values.to(t.int), "ConversionError", "[1]");
    values.clear();
    assert(values.equals(MultiValues.empty(t.string)));
  });

  it("from() finds the type that suits all, and to() can split a lone text", () => {
    assertEquals(
      [MultiValues.from([1, 1.5]).type.name, MultiValues.from([1, 2n]).get(t.bigInteger)],
      ["float64", [1n, 2n]],
    );
    for (const values of [[], [1, "a"], "ab"]) {
      fails(() => MultiValues.from(values), "TypeMismatch");
    }
    assertEquals(MultiValues.from(["1,2"]).to(t.int, { split: true }), [1, 2]);
  });
});

describe("every data type", () => {
  const big = (min, max) => fc.bigInt({ min, max });
  const bits = (count, isSigned) =>
    isSigned ? big(-(2n ** (count - 1n)), 2n ** (count - 1n) - 1n) : big(0n, 2n ** count - 1n);
  const instant = big(-(10n ** 21n), 10n ** 21n).map((ns) =>
    Temporal.Instant.fromEpochNanoseconds(ns)
  );
  const zoned = instant.map((one) => one.toZonedDateTimeISO("UTC"));
  const text = fc.string({ unit: "binary" });
  const VALUES = {
    bool: fc.boolean(),
    char: fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
    string: text,
    ...Object.fromEntries(
      [8n, 16n, 32n, 64n, 128n].flatMap((count) =>
        ["int", "uint"].map((
          name,
        ) => [name + count, bits(count, name === "int").map(count < 64n ? Number : BigInt)])
      ),
    ),
    int: fc.maxSafeInteger(),
    uint: fc.maxSafeNat(),
    bigInteger: fc.bigInt(),
    float32: fc.float(),
    float64: fc.double(),
    bigDecimal: fc.tuple(fc.bigInt(), fc.integer({ min: -50, max: 50 })).map(([digits, power]) =>
      new Decimal(`${digits}e${power}`)
    ),
    date: zoned.map((one) => one.toPlainDate()),
    time: zoned.map((one) => one.toPlainTime()),
    dateTime: zoned.map((one) => one.toPlainDateTime()),
    instant,
    duration: fc.tuple(
      fc.constantFrom("days", "minutes", "milliseconds", "nanoseconds"),
      fc.integer(),
    ).map(([unit, count]) => Temporal.Duration.from({ [unit]: count })),
    url: fc.webUrl({ withQueryParameters: true }).filter(URL.canParse).map((url) => new URL(url)),
    stringMap: fc.array(fc.tuple(text, text)).map((pairs) => new Map(pairs)),
    json: fc.jsonValue({ maxDepth: 3 }),
  };

  it("is one of 27, under its own name", () => {
    assertEquals(Object.keys(VALUES).length, 27);
    assertEquals(Object.keys(VALUES).map((name) => t[name].name), Object.keys(VALUES));
  });

  for (const [name, values] of Object.entries(VALUES)) {
    it(`${name} round-trips through text and through JSON`, () => {
      const type = t[name];
      const viaJson = (container) =>
        container.constructor.fromJSON(JSON.parse(JSON.stringify(container)));
      assert(viaJson(Value.empty(type)).equals(Value.empty(type)));
      fc.assert(
        fc.property(values, (original) => {
          const [value, many] = [
            Value.of(type, original),
            MultiValues.of(type, [original, original]),
          ];
          assert(Value.of(type, Value.from(value.to(t.string)).to(type)).equals(value));
          assert(viaJson(value).equals(value) && viaJson(many).equals(many));
          if (typeof original !== "object") assertEquals(viaJson(value).get(type), original);
        }),
        { seed: 6, numRuns: 150 },
      );
    });
  }
});
