import type { DecodeRules } from "./options.ts";
import type { JsonObject, JsonValue } from "./value.ts";

/** `BigInt` takes more than linear time, and no identifier or amount comes near this. */
const MAX_DIGITS = 4096;
const INTEGER = /^-?\d+$/;
const PARTS = /^(-?)(\d+)(?:\.(\d+))?(?:[eE](.+))?$/;
const MAX_RECURSION = 256;
const SHORT_TEXT = 4096;
// Sixteen digits, spelled out since V8 leaps through the text for those and not for `\d{16}`, or an
// exponent that may overflow.
const SUSPECT = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d|\d[eE][+\d]\d\d/;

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

/**
 * Whether `JSON.parse` certainly damaged no number in making `value` from `source`. A search settles
 * most short texts soonest. Looking at the value is the better way for the rest, as it spends no
 * time on strings and takes no alarm at their digits, or at long fractions.
 */
export function isSurelyExact(source: string, value: JsonValue): boolean {
  return (source.length <= SHORT_TEXT && !SUSPECT.test(source)) || holdsOnlySafe(value, 0);
}

/** Nesting too deep to follow counts as doubt. */
function holdsOnlySafe(value: JsonValue, depth: number): boolean {
  if (typeof value !== "object" || value === null) return !isUnsafe(value);
  if (depth > MAX_RECURSION) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const item = value[index]!;
      if (typeof item !== "string" && !holdsOnlySafe(item, depth + 1)) return false;
    }
    return true;
  }
  for (const key in value) {
    const item = value[key]!;
    if (typeof item !== "string" && !holdsOnlySafe(item, depth + 1)) return false;
  }
  return true;
}

/**
 * Puts what `replace` gives in the place of each number beyond the safe range, at any depth. A
 * reviver would cost several times as much, and would overflow the stack.
 */
export function replaceUnsafe(root: JsonValue, replace: (unsafe: number) => JsonValue): JsonValue {
  const holder = [root];
  const pending: (JsonValue[] | JsonObject)[] = [holder];
  const visit = (parent: JsonObject | JsonValue[], key: string | number, item: unknown): void => {
    if (typeof item === "object" && item !== null) pending.push(item as JsonObject);
    else if (isUnsafe(item)) (parent as JsonObject)[key] = replace(item);
  };
  for (let node; (node = pending.pop());) {
    if (Array.isArray(node)) {
      for (let index = 0; index < node.length; index++) visit(node, index, node[index]);
      continue;
    }
    // Engines make this pair nearly free, unlike `Object.keys` or `Object.hasOwn`.
    for (const key in node) {
      if (Object.prototype.hasOwnProperty.call(node, key)) visit(node, key, node[key]);
    }
  }
  return holder[0] as JsonValue;
}

function isUnsafe(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
