import { invalidJson, type SyntaxFault } from "./_fault.ts";
import { parseNative } from "./_native.ts";
import { readNumber } from "./_numbers.ts";
import { literalIndex, rewrite, startsUnfit } from "./_rewrite.ts";
import type { DecodeRules } from "./options.ts";
import type { JsonValue } from "./value.ts";

/**
 * What text with the right syntax gives. A number that cannot be kept is `refused`. A value with a
 * `doubt`, such as a repeated key, may be compared with others, but must not reach the caller.
 * `keys` is its number of keys, if they have been counted.
 */
export type Parsed =
  | { readonly value: JsonValue; readonly doubt?: SyntaxFault; readonly keys?: number }
  | { readonly refused: SyntaxFault };

/** From this length on, checking the start for a needed rewrite costs less than a wasted parse. */
const WORTH_A_LOOK = 8192;

/** The value, if it has no fault. `text` is the whole input. */
export function accepted(text: string, parsed: Parsed): JsonValue {
  if ("refused" in parsed) throw invalidJson(text, parsed.refused);
  if (parsed.doubt) throw invalidJson(text, parsed.doubt);
  return parsed.value;
}

/** Parses `source`, which stands at `start` of its text, by JSON's own syntax. */
export function parseJson(source: string, start: number, rules: DecodeRules): Parsed | undefined {
  if (!mayBeJson(source)) return undefined;
  const isUnfit = source.length >= WORTH_A_LOOK && startsUnfit(source);
  const asIs = isUnfit ? undefined : parseNative(source);
  if (asIs?.unsafe.length === 0) return { value: asIs.top[0], keys: asIs.keys };
  // The relaxed reader takes all that a rewrite would mend, and more.
  if (asIs === undefined && rules.relaxed && !isUnfit) return undefined;

  const { json, literals } = rewrite(source, rules);
  const draft = isUnfit || json !== source ? parseNative(json) : asIs;
  if (draft === undefined) return undefined;
  const parsed = withNumbers(start, rules, (read) => {
    for (const [parent, key] of draft.unsafe) {
      const { digits, offset } = literals[literalIndex(parent[key] as number)]!;
      parent[key] = read(digits, offset);
    }
    return draft.top[0];
  });
  return parsed && { ...parsed, keys: draft.keys };
}

/** What `make` gives, unless one of the numbers that it reads cannot be kept. */
export function withNumbers(
  start: number,
  { bigIntegers }: DecodeRules,
  make: (read: (digits: string, offset: number) => JsonValue) => JsonValue | undefined,
): Parsed | undefined {
  let refused: SyntaxFault | undefined;
  const value = make((digits, at) => {
    const number = readNumber(digits, bigIntegers);
    if (typeof number !== "object") return number;
    const offset = start + at;
    if (!refused || offset < refused.offset) refused = { offset, ...number, truncated: false };
    return null;
  });
  return value === undefined ? undefined : refused ? { refused } : { value };
}

/** Spares the native parser prose and most cut-off text, since its exceptions are slow. */
function mayBeJson(source: string): boolean {
  const first = source.charCodeAt(0);
  const last = source.charCodeAt(source.length - 1);
  // In ASCII, each closing bracket is two after its opener.
  if (first === 0x7b || first === 0x5b) return last === first + 2 || last <= 0x20;
  return /^[\s"\d\-tfn]/.test(source);
}
