import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ENV_FRIENDLY, t, Value } from "@keelson/kit/value";
import { fails, refuses, to } from "./support.ts";

describe("bool, char and url", () => {
  it("bool takes its words in any case, and integers", () => {
    assertEquals(["TRUE", "1", "False", "0", -3, 0n].map((value) => to(value, t.bool)), [
      true,
      true,
      false,
      false,
      true,
      false,
    ]);
    refuses(t.bool, ["yes", "2", "", 1.5, Value.of(t.float64, 1)]);
  });

  it("char is one code point", () => {
    assertEquals(to("😀", t.char), "😀");
    refuses(t.char, ["", "ab", "e\u0301", 65]);
  });

  it("url is absolute, and drops nothing", () => {
    assertEquals(to("postgres://h:1/db", t.url).port, "1");
    refuses(t.url, ["/path", "localhost:8080", " http://h", "http://h/a\nb", ""]);
  });
});

describe("dates and times", () => {
  it("are read from ISO 8601, with T or a space", () => {
    const rows = [
      [t.date, "2024-02-29"],
      [t.date, "-271821-04-19"],
      [t.date, "+275760-09-13"],
      [t.time, "23:59:59.999999999"],
      [t.time, "08:30", "08:30:00"],
      [t.dateTime, "2025-01-02 03:04:05", "2025-01-02T03:04:05"],
      [t.instant, "2025-01-02 03:04:05+01:00", "2025-01-02T02:04:05Z"],
    ];
    for (const [type, text, iso = text] of rows) {
      assertEquals(to(to(text, type), t.string), iso);
    }
  });

  it("fail with the form to use, and never drop a part", () => {
    refuses(
      t.date,
      ["03/04/2025", "2025-02-30", "2025-1-2", "2025-01-02T03:04", "+275760-09-14"],
      "YYYY-MM-DD",
    );
    refuses(t.time, ["24:00", "23:59:60", "03:04Z", "2025-01-02T03:04"], "HH:MM:SS");
    refuses(t.dateTime, ["2025-01-02", "2025-01-02T03:04Z", "2025-01-02T03:04+01:00"], "no offset");
    refuses(t.instant, ["2025-01-02T03:04:05"], "with an offset");
    refuses(t.time, ["00:00:00.0000000001"], "nanosecond");
    refuses(t.date, [new Date(0), 20250102]);
  });
});

describe("a duration", () => {
  const ms = (value, options) => to(value, t.duration, options).total("milliseconds");

  it("is read from units, ISO 8601 and bare integers", () => {
    const texts = [
      "1.5s",
      "1h30m",
      "1h 30m",
      "5 min",
      "PT5M",
      "2d",
      "P1W",
      "1000µs",
      "1000us",
      "1000000ns",
      "-2s",
      "250",
      250,
      250n,
    ];
    assertEquals(texts.map((text) => ms(text)), [
      1500,
      5.4e6,
      5.4e6,
      3e5,
      3e5,
      1.728e8,
      6.048e8,
      1,
      1,
      1,
      -2000,
      250,
      250,
      250,
    ]);
    assertEquals([ms("2", { durationUnit: "s" }), ms(2, { durationUnit: "m" })], [2000, 120000]);
    assertEquals(
      String(Temporal.Instant.fromEpochMilliseconds(0).add(to("1d", t.duration))),
      "1970-01-02T00:00:00Z",
    );
  });

  it("refuses months, years and what is unclear", () => {
    refuses(t.duration, ["P1M", "P1Y", "1 month", "2y"], "months or years");
    refuses(t.duration, ["3mo", "6 mos", "2 mons", "1yr", "2 years"], "months or years");
    refuses(t.duration, ["2 moons", "1 moment", "3 yards", "1d 2ys"], "is not a duration");
    refuses(t.duration, [
      "",
      "1.5",
      "5M",
      "1h30",
      "5m5m",
      "s",
      "0.5ns",
      "9999999999999999d",
      1.5,
      true,
    ]);
    fails(() => Value.from(Temporal.Duration.from({ months: 1 })));
  });

  it("is written in its unit, or in a smaller one that does not round", () => {
    const write = (text, options) => to(to(text, t.duration), t.string, options);
    assertEquals(
      [
        write("1.5s"),
        write("1.5ms"),
        write("2h", { durationUnit: "m" }),
        write("90s", { durationUnit: "h" }),
      ],
      ["1500ms", "1500us", "120m", "90s"],
    );
    assertEquals(
      [write("2s", { durationSuffix: false }), write("1ns", { durationSuffix: false })],
      ["2000", "1ns"],
    );
  });

  it("is a number as t.milliseconds", () => {
    assertEquals(
      ["1.5s", "500us", 20, 0.25, Temporal.Duration.from("PT1M")].map((value) =>
        to(value, t.milliseconds)
      ),
      [1500, 0.5, 20, 0.25, 60000],
    );
    refuses(t.milliseconds, ["-1s", -1, NaN, "soon"]);
  });
});

describe("json, stringMap and bytes", () => {
  it("go to text and back, and a map to JSON and back", () => {
    assertEquals(to('{"id": 9007199254740993}', t.json), { id: 9007199254740993n });
    assertEquals(
      to({ id: 9007199254740993n, a: [null] }, t.string),
      '{"id":9007199254740993,"a":[null]}',
    );
    const map = new Map([["__proto__", "x"]]);
    assertEquals(
      [to(to(map, t.json), t.stringMap), to(to(map, t.string), t.stringMap)],
      [map, map],
    );
    refuses(t.json, ["{a: 1}", "```\n1\n```", ""], "not valid JSON");
    refuses(t.stringMap, ['{"a": 1}', "[]", { a: 1 }], "not a map of strings");
  });

  it("bytes come from base64 or a list", () => {
    for (const value of ["+/8=", "-_8", [251, 255]]) {
      assertEquals(to(value, t.bytes), new Uint8Array([251, 255]));
    }
    refuses(t.bytes, ["a", "a!bc", [256]]);
  });
});

describe("read options", () => {
  it("trim and blank", () => {
    assertEquals([to(" 5 ", t.int, { trim: true }), to(" ", t.string)], [5, " "]);
    fails(() => to(" ", t.string, { blank: "reject" }), "ConversionError", "is blank");
    fails(() => to(" ", t.string, { blank: "missing" }), "NoValue");
    assertEquals(Value.from("").toOr(t.int, 1, ENV_FRIENDLY), 1);
  });

  it("words and case", () => {
    assertEquals(["Yes", "ON", "no", " off "].map((text) => to(text, t.bool, ENV_FRIENDLY)), [
      true,
      true,
      false,
      false,
    ]);
    assertEquals(to("JA", t.bool, { trueWords: ["ja"] }), true);
    fails(() => to("True", t.bool, { caseSensitive: true }));
  });

  it("splitting", () => {
    const list = (options) => to("a, b;,c", t.list(t.string), options);
    assertEquals(
      [list(), list({ split: true }), list(ENV_FRIENDLY)],
      [["a, b;,c"], ["a", " b;", "c"], ["a", "b;", "c"]],
    );
    const both = { split: true, delimiters: [",", ";"], trimItems: true };
    assertEquals(
      [list(both), list({ ...both, emptyItems: "skip" })],
      [["a", "b", "", "c"], ["a", "b", "c"]],
    );
    fails(() => list({ ...both, emptyItems: "reject" }), "ConversionError", "empty item");
  });

  it("are checked", () => {
    for (
      const options of [{ trimm: true }, { blank: "skip" }, { delimiters: [""] }, { trim: "yes" }]
    ) {
      assertThrows(() => to("a", t.string, options), TypeError, Object.keys(options)[0]);
    }
  });
});
