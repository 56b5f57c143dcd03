import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Decimal, t, Value } from "@keelson/kit/value";
import { fails, refuses, to } from "./support.ts";

const signed = (bits) => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits) => [0n, 2n ** bits - 1n];
const RANGES = {
  int8: signed(8n),
  int16: signed(16n),
  int32: signed(32n),
  int64: signed(64n),
  int128: signed(128n),
  uint8: unsigned(8n),
  uint16: unsigned(16n),
  uint32: unsigned(32n),
  uint64: unsigned(64n),
  uint128: unsigned(128n),
  int: [1n - 2n ** 53n, 2n ** 53n - 1n],
  uint: unsigned(53n),
};
const native = (name, number) => /64|128/.test(name) ? number : Number(number);
const EDGES = Object.values(RANGES).flatMap(([min, max]) => [min - 1n, min, max, max + 1n]);

/** `number` as text and in every number type that can hold it exactly. */
function formsOf(number) {
  const integers = Object.entries(RANGES).filter(([, [min, max]]) => min <= number && number <= max)
    .map(([name]) => Value.of(t[name], native(name, number)));
  const floats = [[t.float64, Number(number)], [t.float32, Math.fround(Number(number))]]
    .filter(([, float]) => Number.isFinite(float) && BigInt(float) === number)
    .map(([type, float]) => Value.of(type, float));
  return [`${number}`, `${number}.0`, number, new Decimal(`${number}.00`), ...integers, ...floats];
}

describe("an integer", () => {
  for (const [name, [min, max]] of Object.entries(RANGES)) {
    it(`converts to ${name} from every number type, just inside its range and no further`, () => {
      for (const number of EDGES) {
        if (number < min) refuses(t[name], formsOf(number), `is below ${min}`);
        else if (number > max) {
          refuses(t[name], formsOf(number), `is above ${max}`);
        } else {
          for (const form of formsOf(number)) {
            assertEquals(to(form, t[name]), native(name, number));
          }
        }
      }
      fails(() => Value.of(t[name], native(name, max + 1n)));
    });
  }

  it("converts to bigInteger, bigDecimal, float64 and bool at every edge", () => {
    for (const number of EDGES) {
      for (const form of formsOf(number)) {
        assertEquals([to(form, t.bigInteger), to(form, t.float64)], [number, Number(number)]);
      }
      assertEquals(
        [to(number, t.bigDecimal).unscaled, to(number, t.bool)],
        [number, number !== 0n],
      );
    }
  });

  it("is read from each spelling", () => {
    const spellings = {
      "+5": 5,
      "007": 7,
      "1_000": 1000,
      "0x1F": 31,
      "-0b11": -3,
      "0o17": 15,
      "1e3": 1000,
      "1.0": 1,
      "1.50e2": 150,
      "-0": 0,
    };
    for (const [text, number] of Object.entries(spellings)) {
      assertEquals(to(text, t.int), number);
    }
    assertEquals(
      [to(true, t.uint8), to(false, t.int64), to(Value.of(t.char, "😀"), t.int), to(-0, t.int)],
      [1, 0n, 0x1f600, 0],
    );
  });

  it("is never guessed", () => {
    refuses(t.int, [
      "10s",
      "1,5",
      "1.5",
      "",
      " 5",
      "1__0",
      "_1",
      "0x",
      ".",
      "e5",
      "inf",
      "١",
      "1.0000000000000000001",
      1.5,
      NaN,
      Infinity,
      new Decimal("0.1"),
    ], "not an integer");
    refuses(t.int, [new URL("http://h"), new Date(0)], "does not convert");
    refuses(t.bigInteger, ["1e999999999", "1e-999999999", "1".repeat(4097)], "4,096");
    assertEquals(to("1".repeat(4096), t.bigInteger), BigInt("1".repeat(4096)));
  });

  it("loses its fraction only on request", () => {
    for (const value of ["-1.9", -1.9, new Decimal("-1.9")]) {
      assertEquals(to(value, t.int8, { fraction: "truncate" }), -1);
    }
    fails(() => to(NaN, t.int, { fraction: "truncate" }));
  });
});

describe("a float", () => {
  it("is read from text, inf and nan included", () => {
    const texts = [
      "1.5",
      ".5",
      "1_0.5e1",
      "-0.0",
      "0x10",
      "inf",
      "-Infinity",
      "NaN",
      "1e-400",
      "1.7976931348623157e308",
      "5e-324",
    ];
    assertEquals(texts.map((text) => to(text, t.float64)), [
      1.5,
      0.5,
      105,
      -0,
      16,
      Infinity,
      -Infinity,
      NaN,
      0,
      Number.MAX_VALUE,
      Number.MIN_VALUE,
    ]);
    assertEquals(
      [to(true, t.float32), to(Value.of(t.char, "A"), t.float64), to(Infinity, t.float32)],
      [1, 65, Infinity],
    );
    refuses(t.float64, ["", "1,5", "1.5x", "infinite"], "not a number");
  });

  it("fails where a finite value overflows", () => {
    refuses(t.float64, ["1.8e308", 10n ** 309n, new Decimal("-1e309")], "too large");
    refuses(t.float32, ["3.4028236e38", 1e39, 2n ** 128n], "too large");
    assertEquals(to("3.4028235e38", t.float32), (2 - 2 ** -23) * 2 ** 127);
  });

  it("is rounded once on the way to float32", () => {
    assertEquals(to("1.00000005960464477539062500001", t.float32), 1 + 2 ** -23);
    assertEquals(to("1.000000059604644775390625", t.float32), 1);
    assertEquals(to(-(2n ** 60n + 2n ** 36n + 1n), t.float32), -(2 ** 60 + 2 ** 37));
    assertEquals(Value.of(t.float32, 0.1).to(t.string), "0.1");
  });
});

describe("Decimal", () => {
  it("keeps every digit and its scale", () => {
    const texts = [
      "1.50",
      "-0.001",
      "0.1000000000000000000001",
      "+1_0.0",
      "1.50e1",
      "1e3",
      0.1,
      1e21,
    ];
    assertEquals(texts.map((text) => String(to(text, t.bigDecimal))), [
      "1.50",
      "-0.001",
      "0.1000000000000000000001",
      "10.0",
      "15.0",
      "1000",
      "0.1",
      `1${"0".repeat(21)}`,
    ]);
    refuses(t.bigDecimal, [NaN, Infinity, "nan", "", true]);
    fails(() => new Decimal("x"));
  });

  it("is immutable, and compares", () => {
    const [short, long] = [new Decimal("1.5"), new Decimal("1.50")];
    assert(Object.isFrozen(short));
    assertEquals(
      [
        short.equals(long),
        short.compare(long),
        short.compare(new Decimal(2n)),
        JSON.stringify(long),
      ],
      [false, 0, -1, '"1.50"'],
    );
  });
});

describe("t.byteSize", () => {
  it("reads decimal and binary units exactly", () => {
    assertEquals(
      ["512", "10MiB", "1.5 kB", "1KB", "2Gi", "7 B", "1e3", 5].map((size) => to(size, t.byteSize)),
      [512, 10485760, 1500, 1000, 2 ** 31, 7, 1000, 5],
    );
    refuses(t.byteSize, ["10M", "0.1KiB", "-1", "big", "9000PiB", 1.5, true]);
  });
});
