import type { Fault } from "./_fault.ts";
import type { Settings } from "./_options.ts";
import type { Span } from "./_text.ts";
import type { JsonValue } from "./_value.ts";

export type Parsed = { readonly value: JsonValue } | { readonly refused: Fault };

export function parseSpan(text: string, span: Span, settings: Settings): Parsed | undefined {
  const numbers: JsonValue[] = [];
  let refused: Fault | undefined;
  const source = text.slice(span.start, span.end).replace(
    /"(?:[^"\\]|\\[^])*"?|-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/g,
    (token, fraction, exponent, at) => {
      if (token[0] === '"') {
        if (!settings.escapeControlChars) return token;
        return token.replace(
          /\\[^]|[^ -\uffff]/g,
          (c) => c[1] ? c : JSON.stringify(c).slice(1, -1),
        );
      }
      const number = Number(token);
      if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return token;
      const float = fraction || exponent;
      if (float ? !Number.isFinite(number) : settings.bigIntegers === "error") {
        refused ??= { offset: span.start + at, reason: "a number is too large", truncated: false };
      }
      numbers.push(float ? number : settings.bigIntegers === "string" ? token : BigInt(token));
      return ` ${2 ** 53 + 2 * (numbers.length - 1)} `;
    },
  );
  try {
    const value = numbers.length === 0 ? JSON.parse(source) : JSON.parse(
      source,
      (_, item) =>
        typeof item === "number" && item >= 2 ** 53 ? numbers[(item - 2 ** 53) / 2] : item,
    );
    return refused ? { refused } : { value };
  } catch {
    return undefined;
  }
}
