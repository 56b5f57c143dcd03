import { type Exact, parseExact, wholeOf } from "../../internal/numbers.ts";
import { refuse } from "../../internal/refusal.ts";
import type { Options } from "../options.ts";
import type { Codec } from "./_codec.ts";

const SHORT = /^-?\d{1,15}$/;

function fromExact(exact: Exact, options: Options): bigint {
  if (options.fraction === "truncate") return exact.unscaled / 10n ** BigInt(exact.scale);
  return wholeOf(exact) ?? refuse("is not an integer");
}

function fromOther(value: unknown, from: Codec, options: Options): number | bigint | undefined {
  switch (from.family) {
    case "integer":
      return value as number | bigint;
    case "bool":
      return value ? 1 : 0;
    case "char":
      return (value as string).codePointAt(0);
    case "decimal":
      return fromExact(value as Exact, options);
    case "float":
      return options.fraction === "truncate" ? Math.trunc(value as number) : value as number;
  }
}

function integer<T extends number | bigint>(
  name: string,
  make: (value: number | bigint) => T,
  min?: T,
  max?: T,
): Codec<T> {
  const isSmall = typeof make(0) === "number";
  const fit = (value: number | bigint): T => {
    if (typeof value === "number" && !Number.isInteger(value)) refuse("is not an integer");
    if (min !== undefined && value < min) refuse(`is below ${min}`);
    if (max !== undefined && value > max) refuse(`is above ${max}`);
    return make(value);
  };
  const range = min === undefined ? {} : { minimum: Number(min), maximum: Number(max) };
  return {
    name,
    family: "integer",
    schema: isSmall
      ? { type: "integer", ...range }
      : { anyOf: [{ type: "integer", ...range }, { type: "string", pattern: "^[+-]?[0-9]+$" }] },
    inJson: isSmall ? ["bigint"] : ["number", "string"],
    holds: (value) => isSmall ? typeof value === "number" : typeof value === "bigint",
    mayBeRounded: (value) => !isSmall && Math.abs(value) > Number.MAX_SAFE_INTEGER,
    adopt: fit,
    parse: (text, options) =>
      fit(
        SHORT.test(text)
          ? Number(text)
          : fromExact(parseExact(text) ?? refuse("is not an integer"), options),
      ),
    convert(value, from, options) {
      const number = fromOther(value, from, options);
      return number === undefined ? undefined : fit(number);
    },
    // A stored integer may be longer than the text that a conversion accepts.
    stored: {
      write: String,
      read: (text) => fit(/^-?\d+$/.test(text) ? BigInt(text) : refuse("is not an integer")),
    },
  };
}

const small = (name: string, min: number, max: number): Codec<number> =>
  integer(name, (value) => Number(value) + 0, min, max); // adding 0 turns -0 into 0
const large = (name: string, min?: bigint, max?: bigint): Codec<bigint> =>
  integer(name, BigInt, min, max);

export const int8 = small("int8", -128, 127);
export const int16 = small("int16", -32768, 32767);
export const int32 = small("int32", -(2 ** 31), 2 ** 31 - 1);
export const int = small("int", Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const uint8 = small("uint8", 0, 255);
export const uint16 = small("uint16", 0, 65535);
export const uint32 = small("uint32", 0, 2 ** 32 - 1);
export const uint = small("uint", 0, Number.MAX_SAFE_INTEGER);
export const int64 = large("int64", -(2n ** 63n), 2n ** 63n - 1n);
export const int128 = large("int128", -(2n ** 127n), 2n ** 127n - 1n);
export const uint64 = large("uint64", 0n, 2n ** 64n - 1n);
export const uint128 = large("uint128", 0n, 2n ** 128n - 1n);
export const bigInteger = large("bigInteger");
