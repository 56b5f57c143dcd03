import { isHarmlessTypo, maskText, mayQuote, quote, REDACTED } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import type { Input, Problem } from "./_input.ts";

function mayShowSecret(
  input: Input,
  { words, seen, isThrown }: NonNullable<Problem["foreign"]>,
): boolean {
  const own = input.secrets();
  // An exception comes from any code at all, such as a parser that quotes one character.
  if (isThrown && own.length > 0) return true;
  return mayQuote(words, input.text() === undefined ? [] : own, seen.secrets().concat(own));
}

/** Whether `describe` starts with a subject, as `"x" is not a number` does and `is missing` does not. */
export function hasSubject({ kind, input, foreign }: Problem): boolean {
  return foreign !== undefined || (kind !== "NoValue" && input.text() !== undefined);
}

/** Words the problem. It runs when the read is over, by when every secret is known. */
export function describe({ kind, input, reason, foreign, typeName }: Problem): string {
  if (foreign) {
    const { words } = foreign;
    if (mayShowSecret(input, foreign)) {
      return `${reason}; its message is withheld, as it may show a secret`;
    }
    return printable(/[=@]/.test(words) ? maskText(words) : words);
  }
  const text = kind === "NoValue" ? undefined : input.text();
  if (text === undefined) return reason;
  const isTypo = (typeName === "bool" || typeName === "duration") &&
    isHarmlessTypo(text, input.clues());
  return `${input.isSecret() && !isTypo ? REDACTED : quote(text)} ${reason}`;
}
