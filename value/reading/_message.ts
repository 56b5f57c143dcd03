import { maskText, quote, REDACTED } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import type { Problem } from "./_input.ts";

/** Words the problem. It runs when the read is over, by when every secret is known. */
export function describe({ kind, input, reason, foreign }: Problem): string {
  if (foreign) {
    const { words, seen } = foreign;
    // A validator may quote a secret in part or changed, so its words about one are never used.
    const isSafe = !input.isSecret() && input.secrets().length === 0 &&
      !seen.secrets().some((secret) => secret !== "" && words.includes(secret));
    return isSafe
      ? printable(maskText(words))
      : `${reason}; its message is withheld, as it may show a secret`;
  }
  const text = kind === "NoValue" ? undefined : input.text();
  if (text === undefined) return reason;
  return `${input.isSecret() ? REDACTED : quote(text)} ${reason}`;
}
