import { compareExact, type Exact, formatExact, parseExact } from "../../internal/numbers.ts";
import { refuse } from "../../internal/refusal.ts";
import { type Codec, format } from "./_codec.ts";
import { Decimal } from "./decimal.ts";

const SHORT = /^-?\d{1,20}(?:\.\d{1,20})?$/;
const NOT_FINITE = /^([+-]?)(?:(inf(?:inity)?)|nan)$/i;
/** A float keeps every decimal number of this many digits. */
const FLOAT_DIGITS = 15;
/** From here on a price can be rounded to a shorter one: 99999999999999.91 prints as ….9. */
const LOSES_HUNDREDTHS = 2 ** 46;

/** Rounds once. Going by way of float64 rounds twice, which errs if that lands on a tie. */
function nearestFloat32(exact: Exact): number {
  const double = Number(formatExact(exact));
  const below = Math.fround(double * (1 - Number.EPSILON));
  const above = Math.fround(double * (1 + Number.EPSILON));
  if (below === above) return below;
  const tie = (below + (Number.isFinite(above) ? above : Math.sign(above) * 2 ** 128)) / 2;
  // Every tie is a whole multiple of 2^-150.
  const side = compareExact(exact, { unscaled: BigInt(tie * 2 ** 150) * 5n ** 150n, scale: 150 });
  return side === 0 ? Math.fround(tie) : side === Math.sign(tie) ? above : below;
}

function float(
  name: string,
  round: (value: number) => number,
  nearest: (exact: Exact) => number,
): Codec<number> {
  const finite = (value: number): number =>
    Number.isFinite(value) ? value : refuse("is too large for a float of this size");
  const fit = (value: number): number => Number.isFinite(value) ? finite(round(value)) : value;
  return {
    name,
    family: "float",
    schema: { type: "number" },
    inJson: ["bigint"],
    holds: (value) => typeof value === "number",
    adopt: fit,
    parse(text) {
      if (round === Number && SHORT.test(text)) return Number(text);
      const word = NOT_FINITE.exec(text);
      if (word) return word[2] ? Number(`${word[1]}Infinity`) : NaN;
      const value = finite(nearest(parseExact(text) ?? refuse("is not a number")));
      return value === 0 && text[0] === "-" ? -0 : value;
    },
    convert(value, from) {
      switch (from.family) {
        case "float":
          return fit(value as number);
        case "bool":
          return Number(value);
        case "char":
          return (value as string).codePointAt(0);
        case "integer":
          return finite(nearest({ unscaled: BigInt(value as number), scale: 0 }));
        case "decimal":
          return finite(nearest(value as Decimal));
      }
    },
    format(value) {
      if (Object.is(value, -0)) return "-0";
      // The fewest digits that read back as this float32: 0.1, not 0.10000000149011612.
      for (let digits = 1; round !== Number && Number.isFinite(value) && digits <= 9; digits++) {
        const text = String(Number(value.toPrecision(digits)));
        if (nearest(parseExact(text)!) === value) return text;
      }
      return String(value);
    },
  };
}

export const float32 = float("float32", Math.fround, nearestFloat32);
export const float64 = float("float64", Number, (exact) => Number(formatExact(exact)));

const NO_FINITE_NUMBER = "is not a finite number";
const onlyFinite = (value: number): number =>
  Number.isFinite(value) ? value : refuse(NO_FINITE_NUMBER);

/** Refuses `value` if it has lost digits of an integer, which may be an identifier. */
export function withEveryDigit(value: number, written: string): number {
  const isRounded = !Number.isSafeInteger(value) && /^[+-]?\d+$/.test(written) &&
    BigInt(written) !== BigInt(value) && written !== String(value);
  return isRounded ? refuse("has more digits than a number can keep") : value;
}

/** A `float64` that is neither NaN nor infinite, and is no rounded integer. */
export const number: Codec<number> = {
  ...float64,
  name: "number",
  adopt: onlyFinite,
  parse: (text, options) => withEveryDigit(onlyFinite(float64.parse(text, options)), text),
  convert(value, from, options) {
    const converted = float64.convert!(value, from, options);
    return converted === undefined
      ? undefined
      : withEveryDigit(onlyFinite(converted), String(value));
  },
};

function parseDecimal(text: string): Decimal {
  return parseExact(text) ? new Decimal(text) : refuse(NO_FINITE_NUMBER);
}

export const bigDecimal: Codec<Decimal> = {
  name: "bigDecimal",
  family: "decimal",
  schema: { anyOf: [{ type: "number" }, { type: "string" }] },
  // An SDK hands the reply to `JSON.parse`, which would round a number before any type sees it.
  modelSchema: { type: "string", pattern: String.raw`^[+-]?[0-9]+(?:\.[0-9]+)?$` },
  inJson: ["number", "bigint", "string"],
  holds: (value) => value instanceof Decimal,
  mayBeRounded: (value) =>
    Math.abs(value) >= LOSES_HUNDREDTHS || Number(value.toPrecision(FLOAT_DIGITS)) !== value,
  parse: parseDecimal,
  convert: (value, from, options) =>
    from.family === "integer" || from.family === "float"
      ? parseDecimal(format(from, value, options))
      : undefined,
};
