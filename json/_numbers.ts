import type { DecodeRules } from "./options.ts";

/** `BigInt` takes more than linear time, and no identifier or amount comes near this. */
const MAX_DIGITS = 4096;
const INTEGER = /^-?\d+$/;
const PARTS = /^(-?)(\d+)(?:\.(\d+))?(?:[eE](.+))?$/;

/** What a number's text stands for, or why it cannot be kept. */
export function readNumber(
  digits: string,
  bigIntegers: DecodeRules["bigIntegers"],
): number | bigint | string | { readonly reason: string } {
  // From 18 characters on, a sign or not, an integer is certainly unsafe.
  const short = digits.length < 18 ? Number(digits) : Infinity;
  if (!isUnsafe(short)) return short;
  if (!INTEGER.test(digits)) {
    const float = Number(digits);
    return Number.isFinite(float) ? float : { reason: "a number is beyond the range of a float" };
  }
  if (bigIntegers === "string") return digits;
  if (bigIntegers === "error") return { reason: "an integer is beyond the safe range" };
  return digits.length - (digits[0] === "-" ? 1 : 0) <= MAX_DIGITS
    ? BigInt(digits)
    : { reason: `an integer has more than ${MAX_DIGITS} digits` };
}

/** One spelling for all that stand for the same number, such as `2`, `2.0` and `20e-1`. */
export function canonicalNumber(digits: string): string {
  const [, sign, whole, fraction = "", exponent = "0"] = PARTS.exec(digits)!;
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return "0";
  let end = all.length;
  while (all[end - 1] === "0") end--;
  return `${sign}${all.slice(first, end)}e${Number(exponent) + whole!.length - end}`;
}

export function isUnsafe(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
