// The one place that decides what is secret, and how a diagnostic shows it. The modules only say
// what they know of a value. docs/secrets.md states the rules.
import { formatPath, type Path, type Segment } from "../paths.ts";
import { printable } from "../text.ts";
import { argumentReader, secretStart } from "./_arguments.ts";
import { formSpans, MANIFEST_DATA } from "./_forms.ts";
import { Redactor } from "./_known.ts";
import { saysPassword, sensitivityAt, tellsNothing } from "./_names.ts";
import {
  mask,
  maskSpans,
  type SecretSpan,
  type SensitiveFields,
  type SensitivityLevel,
  stricter,
} from "./levels.ts";

export { programName } from "./_arguments.ts";
export { ENTRY_NAMES, SecretKeys } from "./_keys.ts";
export { isWorthSeeking, Redactor } from "./_known.ts";
export { Matcher } from "./_matcher.ts";
export { LEVELS, REDACTED, type SensitiveFields, type SensitivityLevel } from "./levels.ts";
export { isWrapped, Secret } from "./secret.ts";

const MAX_QUOTED = 60;

/** A value is secret from `start` on because of a neighbour, such as a `--password` before it. */
export interface Hint {
  readonly level: SensitivityLevel;
  readonly start: number;
}

/** All that is known of a value besides its text. */
export interface Clues {
  /** What it goes by: its key, its variable, the keys that were substituted into it. */
  readonly names?: readonly Path[];
  /** It is secret by its type or its source, or was made from what is. */
  readonly isDeclared?: boolean;
  /** It was encrypted or wrapped, so not even a blank may show. */
  readonly isSealed?: boolean;
  readonly hint?: Hint | undefined;
  readonly fields?: SensitiveFields | undefined;
}

/** How far a whole value is hidden. With `undefined`, a part such as a URL's password still may be. */
export function levelOf(text: string | undefined, clues: Clues): SensitivityLevel | undefined {
  if (clues.isSealed) return "secret";
  if (text?.trim() === "") return undefined;
  if (clues.isDeclared) return "secret";
  if (text !== undefined && tellsNothing(text)) return undefined;
  let level = clues.hint?.level;
  for (const name of clues.names ?? []) {
    level = stricter(level, sensitivityAt(name, clues.fields, text));
  }
  return level;
}

/**
 * Whether `text`, which was refused as a switch or a duration, is a typo that may be quoted, as in
 * `USE_JWT=flase`. Only its name has made it secret, and it is too short to be a token or a key.
 */
export function isHarmlessTypo(text: string, clues: Clues): boolean {
  const { names = [], isDeclared, isSealed, hint } = clues;
  if (isDeclared || isSealed || hint || names.some(saysPassword)) return false;
  return text.length <= 8 || /^[\d.]{1,6} [a-z]{1,12}$/i.test(text);
}

function spansOf(text: string, clues: Clues): SecretSpan[] {
  const level = levelOf(text, clues);
  const spans = formSpans(text, clues.fields, true);
  if (!level) return spans;
  const isPartial = clues.hint && !levelOf(text, { ...clues, hint: undefined });
  return [{ start: isPartial ? clues.hint.start : 0, end: text.length, level }, ...spans];
}

/** A value, or any other text, as a diagnostic shows it. */
export function maskText(text: string, clues: Clues = {}): string {
  if (clues.hint?.start) return maskSpans(text, spansOf(text, clues));
  const level = levelOf(text, clues);
  return level ? mask(text, level) : maskSpans(text, formSpans(text, clues.fields, true));
}

/** What {@linkcode maskText} hides. The password of a URL is listed even if all of the URL is. */
export function secretsIn(text: string, clues: Clues = {}): string[] {
  return spansOf(text, clues).map(({ start, end }) => text.slice(start, end));
}

/** Whether a secret of the system is long enough to seek. `XDG_SESSION_ID=2` would mask every 2. */
export function isDistinct(secret: string): boolean {
  return secret.length >= 4;
}

/** Masks the `known` secrets and every form in another program's text, and gives it from `from` on. */
export function maskForeign(
  text: string,
  known: Iterable<string>,
  fields?: SensitiveFields,
  from = 0,
): string {
  const spans = new Redactor(known, { onlyFor: text }).spansIn(text);
  return maskSpans(text, spans.concat(formSpans(text, fields, false)), from);
}

/**
 * Whether a validator's `words` may show a secret, in whole or in part, in another case or encoded.
 * `own` are the secrets of the value that it refused, and `others` the rest of those it was given.
 */
export function mayQuote(
  words: string,
  own: readonly string[],
  others: readonly string[],
): boolean {
  const lower = words.toLowerCase();
  const hasPiece = (secret: string, most: number): boolean => {
    const text = secret.trim().toLowerCase();
    // A letter or two are in any sentence, so they count only as a word.
    if (/^\w{1,3}$/.test(text)) return lower.split(/\W/).includes(text);
    const size = Math.min(most, text.length);
    for (let at = 0; size > 0 && at + size <= Math.min(text.length, 4096); at++) {
      if (lower.includes(text.slice(at, at + size))) return true;
    }
    return false;
  };
  const hasCode = words.split(/[^\w+/=%]/).some((word) =>
    word.length > 7 && /[a-z]\d|\d[a-zA-Z]|[a-z][A-Z]{2}|=$/.test(word.slice(0, 64))
  );
  return own.some((secret) => hasPiece(secret, 4)) || (own.length > 0 && hasCode) ||
    others.some((secret) => hasPiece(secret, 6));
}

/** The items of a list that are secret by the ones before them, as in `["--password", "x"]`. */
export function hintsInList(
  items: readonly string[],
  fields?: SensitiveFields,
): Map<Segment, Hint> {
  const hints = new Map<Segment, Hint>();
  const read = argumentReader(fields);
  items.forEach((item, index) => {
    const found = read(item);
    const at = found?.offset === undefined ? index + 1 : index;
    if (!found || at === items.length || hints.has(at)) return;
    const offset = found.offset ?? 0;
    hints.set(at, {
      level: found.level,
      start: offset + secretStart(items[at]!.slice(offset), found),
    });
  });
  return hints;
}

/** Whether a neighbour can make the member `step` of a list or an object secret. */
export function takesHints(step: Segment): boolean {
  return typeof step === "number" || /value$/i.test(step) || MANIFEST_DATA.test(step);
}

/**
 * The same for any members. In an object, `{ name: "DB_PASSWORD", value: "x" }` is such a case, and
 * so is the `data` beside `kind: "Secret"`.
 */
export function hintsAmong(members: readonly (readonly [Segment, string])[]): Map<Segment, Hint> {
  if (typeof members[0]?.[0] === "number") return hintsInList(members.map(([, text]) => text));
  if (members.some(([name, text]) => name === "kind" && text === "Secret")) {
    const data = members.filter(([name]) => MANIFEST_DATA.test(String(name)));
    return new Map(data.map(([name]) => [name, { level: "secret", start: 0 }]));
  }
  const labels = members.filter(([name]) => /(?:name|key)$/i.test(String(name)));
  const level = levelOf(undefined, { names: labels.map(([, text]) => [text]) });
  const values = members.filter(([name]) => !MANIFEST_DATA.test(String(name)));
  return new Map(level && values.map(([name]) => [name, { level, start: 0 }]));
}

/** A value as a message quotes it: masked, short, on one line, and in quotes unless a number. */
export function quote(text: string): string {
  const masked = maskText(text);
  const short = masked.length > MAX_QUOTED ? `${masked.slice(0, MAX_QUOTED)}…` : masked;
  return /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(short)
    ? short
    : printable(JSON.stringify(short));
}

/** A key as a diagnostic shows it. A typo such as `{ password:x }` puts a secret in a name. */
export function showPath(path: Path): string {
  return formatPath(path.map((step) => typeof step === "number" ? step : maskText(step)));
}

/**
 * A stand-in for what other code threw, fit to be a `cause`: its name, its code, where it was thrown,
 * and its masked message. A parser's message `quotesData`, so it is left out whole.
 */
export function maskError(
  thrown: unknown,
  known: readonly string[],
  quotesData = false,
  depth = 0,
): Error {
  const { name, message = thrown, code, stack, cause } = Object(thrown);
  const show = (text: string): string => maskForeign(text, known);
  const isWithheld = quotesData || name === "SyntaxError" || typeof message !== "string";
  const error = new Error(
    isWithheld ? "" : show(message),
    cause === undefined || depth > 3
      ? {}
      : { cause: maskError(cause, known, quotesData, depth + 1) },
  );
  if (typeof name === "string") error.name = show(name);
  const trace = String(stack).replace(typeof message === "string" ? message : "", "");
  const frames = trace.match(/\n +at .*/g) ?? [];
  error.stack = error + show(frames.join(""));
  return typeof code === "string" ? Object.assign(error, { code: show(code) }) : error;
}
