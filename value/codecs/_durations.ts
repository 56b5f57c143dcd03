import {
  millisecondsOf,
  nanosecondsOf,
  NOT_A_DURATION,
  parseNanoseconds,
  SECOND,
  UNITS,
  unitSize,
} from "../../internal/durations.ts";
import { tagOf } from "../../internal/objects.ts";
import { refuse } from "../../internal/refusal.ts";
import { theTemporal } from "../../internal/temporal.ts";
import type { Codec } from "./_codec.ts";

/** Hours are the largest unit, since `Temporal.Instant` refuses to add days. */
function durationOf(total: bigint): Temporal.Duration {
  if ((total < 0n ? -total : total) >= 2n ** 53n * SECOND) refuse("is too long for a duration");
  const counts = UNITS.slice(1).map(([size], index) =>
    Number((index === 0 ? total : total % UNITS[index]![0]) / size)
  );
  return new (theTemporal().Duration)(0, 0, 0, 0, ...counts);
}

function parseIso(text: string): Temporal.Duration {
  const { Duration } = theTemporal();
  try {
    return Duration.from(text);
  } catch {
    return refuse(NOT_A_DURATION);
  }
}

const NO_UNIT =
  "has no unit; add one such as s or ms, or give a Config or a Value the read option durationUnit";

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
  parse(text, { durationUnit }) {
    const total = parseNanoseconds(text, durationUnit ?? "ms");
    if (!durationUnit && total !== 0n && /\d$/.test(text)) refuse(NO_UNIT);
    return durationOf(total);
  },
  convert: (value, from, options) =>
    from.family === "integer" ? duration.parse(String(value), options) : undefined,
  format(value, { durationUnit = "ms", durationSuffix }) {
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

export const milliseconds: Codec<number> = {
  name: "milliseconds",
  schema,
  inJson: ["number", "string"],
  holds: () => false, // a number still has to be read in its unit
  parse: (text, { durationUnit = "ms" }) => millisecondsOf(parseNanoseconds(text, durationUnit)),
  convert(value, from, options) {
    if (from === duration) return millisecondsOf(nanosecondsOf(value as Temporal.Duration));
    if (from.family === "integer") return milliseconds.parse(String(value), options);
    if (from.family !== "float") return undefined;
    // A computed delay such as 1000 / 3 is finer than a nanosecond, and means no harm.
    const total = Math.round(value as number * Number(unitSize(options.durationUnit ?? "ms")));
    return millisecondsOf(Number.isFinite(total) ? BigInt(total) : refuse(NOT_A_DURATION));
  },
};
