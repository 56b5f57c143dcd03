// The 27 data types, and what goes for all of them: inference, stored text, equality.
import { isPlainObject } from "../../internal/objects.ts";
import { theTemporal } from "../../internal/temporal.ts";
import { DEFAULT_OPTIONS } from "../options.ts";
import { type Codec, format } from "./_codec.ts";
import { date, dateTime, instant, time } from "./_dates.ts";
import { duration } from "./_durations.ts";
import { bigDecimal, float32, float64 } from "./_fractions.ts";
import { json, stringMap } from "./_json.ts";
import { bool, char, string, url } from "./_text.ts";
import * as integers from "./_integers.ts";

const INFERRED: readonly Codec[] = [
  string,
  bool,
  float64,
  integers.bigInteger,
  bigDecimal,
  date,
  time,
  dateTime,
  instant,
  duration,
  url,
  stringMap,
];

export const DATA_TYPES: ReadonlyMap<string, Codec> = new Map(
  [...INFERRED, ...Object.values(integers), char, float32, json].map((
    codec,
  ) => [codec.name, codec]),
);

/** A value together with its data type. */
export interface Datum {
  readonly codec: Codec;
  readonly value: unknown;
}

/** The data type that suits a JavaScript value; `undefined` if there is none. */
export function infer(value: unknown): Datum | undefined {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return { codec: integers.int, value };
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) return undefined;
    return { codec: instant, value: theTemporal().Instant.fromEpochMilliseconds(value.getTime()) };
  }
  const isJson = value === null || Array.isArray(value) || isPlainObject(value);
  const codec = isJson ? json : INFERRED.find((codec) => codec.holds(value));
  return codec && { codec, value };
}

/** The one type for values of all of `codecs`, if there is one: 1 and 1.5 are both floats. */
export function commonCodec(codecs: readonly Codec[]): Codec | undefined {
  const [first, second, ...others] = new Set(codecs);
  if (!second) return first;
  const wider = first === integers.int ? second : second === integers.int ? first : undefined;
  return others.length === 0 && (wider === float64 || wider === integers.bigInteger)
    ? wider
    : undefined;
}

export function writeStored(codec: Codec, value: unknown): string {
  return codec.stored ? codec.stored.write(value) : format(codec, value, DEFAULT_OPTIONS);
}

export function readStored(codec: Codec, text: string): unknown {
  return codec.stored ? codec.stored.read(text) : codec.parse(text, DEFAULT_OPTIONS);
}

export function equal(codec: Codec, a: unknown, b: unknown): boolean {
  return codec.equals ? codec.equals(a, b) : writeStored(codec, a) === writeStored(codec, b);
}
