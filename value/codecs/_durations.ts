import { tagOf } from "../../internal/objects.ts";
import type { DurationUnit, Options } from "../options.ts";
import { type Codec, refuse } from "./_codec.ts";
import { checkLength, formatExact, parseExact, wholeOf } from "./_number_text.ts";
import { theTemporal } from "./_temporal.ts";

const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;

/** Largest first: each unit's nanoseconds, its suffix, and its other spellings. */
const UNITS: readonly (readonly [bigint, DurationUnit, ...string[]])[] = [
  [DAY, "d", "day", "days"],
  [3600n * SECOND, "h", "hr", "hrs", "hour", "hours"],
  [60n * SECOND, "m", "min", "mins", "minute", "minutes"],
  [SECOND, "s", "sec", "secs", "second", "seconds"],
  [1_000_000n, "ms", "millis", "millisecond", "milliseconds"],
  [1000n, "us", "µs", "μs", "microsecond", "microseconds"],
  [1n, "ns", "nanosecond", "nanoseconds"],
];

const NOT_A_DURATION = "is not a duration such as 500ms or 1h30m";
const NO_FIXED_LENGTH = "has months or years, which have no fixed length; use days";

const unitSize = (unit: string): bigint | undefined => UNITS.find((row) => row.includes(unit))?.[0];

function nanosecondsOf(value: Temporal.Duration): bigint {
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
    BigInt(value.weeks) * 7n * DAY,
  );
}

function parseIso(text: string): Temporal.Duration {
  const { Duration } = theTemporal();
  try {
    return Duration.from(text);
  } catch {
    return refuse(NOT_A_DURATION);
  }
}

function parseNanoseconds(text: string, options: Options): bigint {
  checkLength(text);
  if (/^[+-]?P/i.test(text)) return nanosecondsOf(parseIso(text));
  if (/^[+-]?\d+(?:_\d+)*$/.test(text)) {
    return parseExact(text)!.unscaled * unitSize(options.durationUnit)!;
  }
  const part = /([\d_.]+) ?([a-zµμ]+)(?: (?!$))?/y;
  let total = 0n;
  let previous = 2n * DAY;
  part.lastIndex = /^[+-]/.test(text) ? 1 : 0;
  do {
    const [, number, unit] = part.exec(text) ?? refuse(NOT_A_DURATION);
    const size = unitSize(unit!) ??
      refuse(/^(?:mo|y)/.test(unit!) ? NO_FIXED_LENGTH : NOT_A_DURATION);
    if (size >= previous) refuse(NOT_A_DURATION); // "5m5m" is more likely a slip than a sum
    const count = parseExact(number!) ?? refuse(NOT_A_DURATION);
    total += wholeOf(count, size) ?? refuse("is finer than a nanosecond");
    previous = size;
  } while (part.lastIndex < text.length);
  return text[0] === "-" ? -total : total;
}

/** Hours are the largest unit, since `Temporal.Instant` refuses to add days. */
function durationOf(total: bigint): Temporal.Duration {
  if ((total < 0n ? -total : total) >= 2n ** 53n * SECOND) refuse("is too long for a duration");
  const counts = UNITS.slice(1).map(([size], index) =>
    Number((index === 0 ? total : total % UNITS[index]![0]) / size)
  );
  return new (theTemporal().Duration)(0, 0, 0, 0, ...counts);
}

const schema = {
  anyOf: [{ type: "integer" }, { type: "string", pattern: "^[+-]?(?:[0-9.]|[Pp][0-9Tt])" }],
};

export const duration: Codec<Temporal.Duration> = {
  name: "duration",
  schema,
  inJson: ["number", "string"],
  holds: (value) => tagOf(value) === "Temporal.Duration",
  adopt(value) {
    nanosecondsOf(value);
    return theTemporal().Duration.from(value);
  },
  parse: (text, options) => durationOf(parseNanoseconds(text, options)),
  convert: (value, from, options) =>
    from.family === "integer" ? duration.parse(String(value), options) : undefined,
  format(value, { durationUnit, durationSuffix }) {
    const total = nanosecondsOf(value);
    const asked = unitSize(durationUnit)!;
    if (total % asked === 0n) return `${total / asked}${durationSuffix ? durationUnit : ""}`;
    // Bare digits would be read in the unit asked for, so a smaller one always has its suffix.
    const [size, suffix] = UNITS.find(([size]) => size < asked && total % size === 0n)!;
    return `${total / size}${suffix}`;
  },
  stored: { write: String, read: (text) => duration.adopt!(parseIso(text)) },
  equals: (a, b) => nanosecondsOf(a) === nanosecondsOf(b),
};

function millisecondsOf(total: bigint): number {
  if (total < 0n) refuse("is negative");
  if (total > BigInt(Number.MAX_SAFE_INTEGER) * 1_000_000n) refuse("is too long for a duration");
  return Number(formatExact({ unscaled: total, scale: 6 }));
}

export const milliseconds: Codec<number> = {
  name: "milliseconds",
  schema,
  inJson: ["number", "string"],
  holds: () => false, // a number still has to be read in its unit
  parse: (text, options) => millisecondsOf(parseNanoseconds(text, options)),
  convert(value, from, options) {
    if (from === duration) return millisecondsOf(nanosecondsOf(value as Temporal.Duration));
    if (from.family === "integer") return milliseconds.parse(String(value), options);
    if (from.family !== "float") return undefined;
    // A computed delay such as 1000 / 3 is finer than a nanosecond, and means no harm.
    const total = Math.round(value as number * Number(unitSize(options.durationUnit)));
    return millisecondsOf(Number.isFinite(total) ? BigInt(total) : refuse(NOT_A_DURATION));
  },
};
