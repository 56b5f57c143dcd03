// What `min` and `max` mean for each type.
import { Refusal } from "../../internal/refusal.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { Decimal } from "../codecs/decimal.ts";
import { DEFAULT_OPTIONS } from "../options.ts";
import type { Blueprint } from "../reading/_input.ts";

export type Bound = number | bigint | string;

export interface Limit {
  readonly test: (value: unknown) => boolean;
  readonly message: string;
  /** The same in JSON Schema, if it can be said there. */
  readonly keywords: Readonly<Record<string, number>>;
}

/** For the types that have a size: what is counted, how, and the end of the JSON Schema keyword. */
const SIZES: Readonly<Record<string, readonly [string, (value: never) => number, string?]>> = {
  string: ["character", (text: string) => [...text].length, "Length"],
  bytes: ["byte", (bytes: Uint8Array) => bytes.length],
  list: ["item", (items: unknown[]) => items.length, "Items"],
  record: ["key", (record: object) => Object.keys(record).length, "Properties"],
  stringMap: ["key", (map: Map<string, string>) => map.size, "Properties"],
};

/** Negative if `a` comes first, and NaN if the two have no order. */
function order(a: unknown, b: unknown): number {
  if (a instanceof Decimal) return a.compare(b as Decimal);
  if (typeof a === "object") return Object(a).constructor.compare(a, b); // Temporal
  return a === b ? 0 : (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : NaN;
}

export function boundOf({ shape, parts }: Blueprint, side: "min" | "max", bound: Bound): Limit {
  const name = shape.kind === "scalar" ? shape.codec.name : shape.kind;
  const cannot = (cause: string): never => {
    throw new TypeError(`Cannot use ${side}() on ${name}: ${cause}`);
  };
  const limit = (
    compare: (value: never) => number,
    message: string,
    keywords: Limit["keywords"],
  ) => ({
    message,
    keywords,
    test(value: unknown): boolean {
      const bare = value instanceof Secret ? value.reveal() : value;
      return (bare ?? null) === null || compare(bare as never) * (side === "min" ? 1 : -1) >= 0;
    },
  });
  if (parts.isTransformed) cannot("put it before the transform");

  if (Object.hasOwn(SIZES, name)) {
    const [unit, sizeOf, keyword] = SIZES[name]!;
    const size = Number.isInteger(bound) ? bound as number : cannot("it takes a whole number");
    const message = `has ${side === "min" ? "fewer" : "more"} than ${size} ${unit}${
      size === 1 ? "" : "s"
    }`;
    return limit(
      (value) => sizeOf(value) - size,
      message,
      keyword ? { [side + keyword]: size } : {},
    );
  }

  const hasOrder = /int|port|float|number|decimal|date|time|instant|duration|seconds|size/i.test(
    name,
  );
  if (shape.kind !== "scalar" || !hasOrder) return cannot("it has neither a size nor an order");
  try {
    const edge = shape.codec.parse(String(bound), DEFAULT_OPTIONS);
    const number = typeof edge === "object" && !(edge instanceof Decimal)
      ? NaN
      : Number(String(edge));
    const message = `is ${side === "min" ? "below" : "above"} ${bound}`;
    return limit(
      (value) => order(value, edge),
      message,
      Number.isFinite(number) ? { [`${side}imum`]: number } : {},
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return cannot(`the bound ${error.reason}`);
  }
}
