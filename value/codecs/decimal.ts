import { showAs } from "../../internal/inspect.ts";
import { compareExact, formatExact, parseExact } from "../../internal/numbers.ts";
import { Refusal } from "../../internal/refusal.ts";
import { ValueError } from "../error.ts";

/**
 * An exact, immutable decimal number that keeps its scale. It has no arithmetic: hand its text to
 * the library or the database that does the sums.
 *
 * @example A price keeps its last zero
 * ```ts
 * import { Decimal } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const price = new Decimal("19.90");
 * assertEquals(String(price), "19.90");
 * assertEquals([price.unscaled, price.scale], [1990n, 2]);
 * ```
 */
export class Decimal {
  /** The digits without the point: `1990n` for 19.90. */
  readonly unscaled: bigint;
  /** How many digits follow the point: 2 for 19.90. Never negative. */
  readonly scale: number;

  /**
   * Takes number text digit for digit, and a `number` by its shortest spelling.
   *
   * @throws {ValueError} `ConversionError` if the value is no finite number, or has too many
   * digits.
   */
  constructor(value: string | number | bigint) {
    let reason = "is not a finite number";
    try {
      const exact = parseExact(String(value));
      if (exact) {
        this.unscaled = exact.unscaled;
        this.scale = exact.scale;
        Object.freeze(this);
        return;
      }
    } catch (error) {
      if (error instanceof Refusal) reason = error.reason;
    }
    throw new ValueError("ConversionError", `Cannot make a Decimal: the value ${reason}`);
  }

  /** Whether `other` has the same digits and scale. 1.5 does not equal 1.50. */
  equals(other: Decimal): boolean {
    return other instanceof Decimal && this.unscaled === other.unscaled &&
      this.scale === other.scale;
  }

  /**
   * Orders by size alone. 1.5 compares to 1.50 as 0.
   *
   * @example Sort prices
   * ```ts
   * import { Decimal } from "@keelson/kit/value";
   * import { assertEquals } from "@std/assert";
   *
   * const prices = ["10.00", "9.5", "9.49"].map((text) => new Decimal(text));
   * assertEquals(prices.sort((a, b) => a.compare(b)).map(String), ["9.49", "9.5", "10.00"]);
   * ```
   */
  compare(other: Decimal): -1 | 0 | 1 {
    return compareExact(this, other);
  }

  /** Every digit, with no exponent. */
  toString(): string {
    return formatExact(this);
  }

  /** The same text as `toString`, since a JSON number would be rounded by its reader. */
  toJSON(): string {
    return formatExact(this);
  }

  static {
    showAs(this, (self) => `Decimal(${self})`);
  }
}
