/** What stands in for a secret in every diagnostic. */
export const REDACTED = "<redacted>";

/**
 * How much of a value a diagnostic hides. `abcdefgh` becomes `<redacted>` at `"secret"`, `****` at
 * `"high"`, `****h` at `"medium"` and `ab****gh` at `"low"`.
 */
export type SensitivityLevel = "secret" | "high" | "medium" | "low";

/** More sensitive names, each with its level. */
export type SensitiveFields = Readonly<Record<string, SensitivityLevel>>;

/** From the one that hides most. */
export const LEVELS: readonly SensitivityLevel[] = ["secret", "high", "medium", "low"];

/** Of two levels, the one that hides more. */
export function stricter(
  a: SensitivityLevel | undefined,
  b: SensitivityLevel | undefined,
): SensitivityLevel | undefined {
  return a && b ? LEVELS[Math.min(LEVELS.indexOf(a), LEVELS.indexOf(b))] : a ?? b;
}

/** Hides `value` as far as `level` asks. A short value would show through a partial mask. */
export function mask(value: string, level: SensitivityLevel): string {
  if (level === "secret") return REDACTED;
  const chars = level === "high" ? [] : [...value];
  if (chars.length < 8) return "****";
  return level === "medium"
    ? `****${chars.at(-1)}`
    : `${chars.slice(0, 2).join("")}****${chars.slice(-2).join("")}`;
}

/** A stretch of a text that is secret. */
export interface SecretSpan {
  readonly start: number;
  readonly end: number;
  readonly level: SensitivityLevel;
}

/** `text` from the offset `from` on, with one mask for each run of `spans` that touch. */
export function maskSpans(text: string, spans: readonly SecretSpan[], from = 0): string {
  if (spans.length === 0) return text.slice(from);
  const sorted = spans.filter(({ end }) => end > from).sort((a, b) => a.start - b.start);
  let shown = "";
  for (let at = 0; at < sorted.length;) {
    let { start, end, level } = sorted[at++]!;
    for (let next; (next = sorted[at]) && next.start <= end; at++) {
      end = Math.max(end, next.end);
      level = stricter(level, next.level)!;
    }
    shown += text.slice(from, Math.max(from, start)) + mask(text.slice(start, end), level);
    from = end;
  }
  return shown + text.slice(from);
}
