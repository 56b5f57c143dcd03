import { maskText } from "../secrets/_mask.ts";
import { REDACTED } from "../secrets/secret.ts";
import type { Problem } from "./_input.ts";
import { formatPath, type Path } from "./_path.ts";

const MAX_QUOTED = 60;

/** Text with its control characters spelled out, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, (char) => {
    const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[char];
    return short ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A value as a message shows it: masked, short, on one line, and in quotes unless a number. */
export function quote(text: string): string {
  const masked = maskText(text, { lines: true });
  const short = masked.length > MAX_QUOTED ? `${masked.slice(0, MAX_QUOTED)}…` : masked;
  return /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(short)
    ? short
    : printable(JSON.stringify(short));
}

/** A slip such as `{ password:x }` puts a secret in a name. */
export function maskName(name: string): string {
  return /[:=@ ]/.test(name) ? maskText(name, { lines: true }) : name;
}

/** A key as a diagnostic shows it. */
export function showPath(path: Path): string {
  return formatPath(path.map((step) => typeof step === "number" ? step : maskName(step)));
}

/** The parts of `text` that are secret under any name, such as the password of a URL. */
export function secretsIn(text: string): string[] {
  const found: string[] = [];
  maskText(text, { lines: true, onMask: (value) => found.push(value) });
  return found;
}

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
