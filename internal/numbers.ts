import { refuse } from "./refusal.ts";

/** An exact number: `unscaled` divided by ten to the `scale`, which is never negative. */
export interface Exact {
  readonly unscaled: bigint;
  readonly scale: number;
}

const MAX_LENGTH = 4096;
const DECIMAL = /^([+-]?)(\d+(?:_\d+)*)?(?:\.(\d+(?:_\d+)*)?)?(?:e([+-]?\d+(?:_\d+)*))?$/i;
const RADIX = /^([+-]?)(0x[\da-f]+(?:_[\da-f]+)*|0o[0-7]+(?:_[0-7]+)*|0b[01]+(?:_[01]+)*)$/i;

export function checkLength(text: string): void {
  if (text.length > MAX_LENGTH) {
    refuse("is longer than the 4,096 characters that a number may have");
  }
}

/** Reads every spelling of a finite number, digit for digit; `undefined` for other text. */
export function parseExact(text: string): Exact | undefined {
  checkLength(text);
  const radix = RADIX.exec(text);
  if (radix) {
    const size = BigInt(radix[2]!.replaceAll("_", ""));
    return { unscaled: radix[1] === "-" ? -size : size, scale: 0 };
  }
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match.map((part) =>
    part?.replaceAll("_", "")
  );
  const digits = whole + fraction;
  if (digits === "") return undefined;
  const scale = fraction.length - Number(exponent);
  if ((scale < 0 ? digits.length - scale : scale + 2) + sign!.length > MAX_LENGTH) {
    refuse("has an exponent that would take it past 4,096 digits");
  }
  return {
    unscaled: BigInt(sign + digits + "0".repeat(Math.max(0, -scale))),
    scale: Math.max(0, scale),
  };
}

export function formatExact({ unscaled, scale }: Exact): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** `exact` times `factor`, if that is whole. */
export function wholeOf({ unscaled, scale }: Exact, factor = 1n): bigint | undefined {
  const divisor = 10n ** BigInt(scale);
  return (unscaled * factor) % divisor === 0n ? (unscaled * factor) / divisor : undefined;
}

export function compareExact(a: Exact, b: Exact): -1 | 0 | 1 {
  const difference = a.unscaled * 10n ** BigInt(b.scale) - b.unscaled * 10n ** BigInt(a.scale);
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}
