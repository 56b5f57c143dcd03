// Lengths of time, exactly, as nanoseconds. Reading one needs no `Temporal`, so that a bundle with
// a command's timeout or a watcher's delay in it has no polyfill.
import { checkLength, formatExact, parseExact, wholeOf } from "./numbers.ts";
import { tagOf } from "./objects.ts";
import { refuse } from "./refusal.ts";

export const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;
const WEEK = 7n * DAY;

/** Largest first: each unit's nanoseconds, its suffix, and its other spellings. */
export const UNITS: readonly (readonly [bigint, string, ...string[]])[] = [
  [DAY, "d", "day", "days"],
  [3600n * SECOND, "h", "hr", "hrs", "hour", "hours"],
  [60n * SECOND, "m", "min", "mins", "minute", "minutes"],
  [SECOND, "s", "sec", "secs", "second", "seconds"],
  [1_000_000n, "ms", "millis", "millisecond", "milliseconds"],
  [1000n, "us", "µs", "μs", "microsecond", "microseconds"],
  [1n, "ns", "nanosecond", "nanoseconds"],
];

export const NOT_A_DURATION = "is not a duration such as 500ms or 1h30m";
const NO_FIXED_LENGTH = "has months or years, which have no fixed length; use days";

const ISO =
  /^([+-]?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?!$)(?:(\d+(?:[.,]\d{1,9})?)H)?(?:(\d+(?:[.,]\d{1,9})?)M)?(?:(\d+(?:[.,]\d{1,9})?)S)?)?$/i;

/** Weeks are read, but no duration is written or kept in them, so they are not among the units. */
const WEEK_NAMES = ["w", "wk", "wks", "week", "weeks"];
const MONTH_OR_YEAR = /^(?:y|(?:mo|mon|mth|month|yr|year)s?)$/;

export const unitSize = (unit: string): bigint | undefined =>
  WEEK_NAMES.includes(unit) ? WEEK : UNITS.find((row) => row.includes(unit))?.[0];

export function nanosecondsOf(value: Temporal.Duration): bigint {
  if (value.years !== 0 || value.months !== 0) refuse(NO_FIXED_LENGTH);
  const {
    days,
    hours,
    minutes,
    seconds,
    milliseconds,
    microseconds,
    nanoseconds,
  } = value;
  return [days, hours, minutes, seconds, milliseconds, microseconds, nanoseconds].reduce(
    (sum, count, index) => sum + BigInt(count) * UNITS[index]![0],
    BigInt(value.weeks) * WEEK,
  );
}

/** Reads ISO 8601 as `Temporal.Duration.from` does. */
function parseIsoNanoseconds(text: string): bigint {
  const [, sign, years, months, ...counts] = ISO.exec(text) ?? refuse(NOT_A_DURATION);
  if (/[.,]\d+[HM]./i.test(text)) refuse(NOT_A_DURATION); // Only the last part may have a fraction.
  let total = 0n;
  for (const [index, size] of [WEEK, DAY, 3600n * SECOND, 60n * SECOND, SECOND].entries()) {
    const [whole, fraction = ""] = (counts[index] ?? "0").split(/[.,]/);
    total += BigInt(whole + fraction) * size / 10n ** BigInt(fraction.length);
  }
  if (total >= 2n ** 53n * SECOND) refuse(NOT_A_DURATION);
  if (Number(years) > 0 || Number(months) > 0) refuse(NO_FIXED_LENGTH);
  return sign === "-" ? -total : total;
}

export function parseNanoseconds(text: string, bareUnit: string): bigint {
  checkLength(text);
  if (/^[+-]?P/i.test(text)) return parseIsoNanoseconds(text);
  if (/^[+-]?\d+(?:_\d+)*$/.test(text)) {
    return parseExact(text)!.unscaled * unitSize(bareUnit)!;
  }
  const part = /([\d_.]+) ?([a-zµμ]+)(?: (?!$))?/y;
  let total = 0n;
  let previous = 2n * WEEK;
  part.lastIndex = /^[+-]/.test(text) ? 1 : 0;
  do {
    const [, number, unit] = part.exec(text) ?? refuse(NOT_A_DURATION);
    const size = unitSize(unit!) ??
      refuse(MONTH_OR_YEAR.test(unit!) ? NO_FIXED_LENGTH : NOT_A_DURATION);
    if (size >= previous) refuse(NOT_A_DURATION); // "5m5m" is more likely a typo than a sum
    const count = parseExact(number!) ?? refuse(NOT_A_DURATION);
    total += wholeOf(count, size) ?? refuse("is finer than a nanosecond");
    previous = size;
  } while (part.lastIndex < text.length);
  return text[0] === "-" ? -total : total;
}

export function millisecondsOf(total: bigint): number {
  if (total < 0n) refuse("is negative");
  if (total > BigInt(Number.MAX_SAFE_INTEGER) * 1_000_000n) refuse("is too long for a duration");
  return Number(formatExact({ unscaled: total, scale: 6 }));
}

/** The milliseconds of an option that is a number of them, text or a duration. It may throw a `Refusal`. */
export function spanOf(span: unknown): number {
  if (typeof span === "number") return span;
  if (typeof span === "string") return millisecondsOf(parseNanoseconds(span, "ms"));
  if (tagOf(span) !== "Temporal.Duration") refuse(NOT_A_DURATION);
  return millisecondsOf(nanosecondsOf(span as Temporal.Duration));
}
