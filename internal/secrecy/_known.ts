// Masking secrets that are known, in a text that may have only a part of one.
import { decodings, percentDecoded, quotedForms } from "./_escapes.ts";
import { formSpans } from "./_forms.ts";
import { Matcher, type MatcherOptions, MIN_PIECE } from "./_matcher.ts";
import { saysWhatItIs, tellsNothing } from "./_names.ts";
import { maskSpans, type SecretSpan } from "./levels.ts";

/** A value as its program reads it from a file: without a comment, a comma or quotes. */
function bare(written: string): string {
  const value = written.split(/\s#/, 1)[0]!.trim().replace(/[,;]$/, "");
  return /^(["']).*\1$/.test(value) ? value.slice(1, -1) : value;
}

/**
 * The values on one line of a block that is secret as a whole, such as `db: x`, `requirepass x` or
 * `host:5432:shop:app:x`. A short one counts only under a sensitive name, and a host does not count.
 */
function valuesOnLine(line: string): string[] {
  const named = formSpans(line, undefined, true).map(({ start, end }) => line.slice(start, end));
  const [, name, rest] = /^[\s-]*["']?(\w[\w.-]*)["']?[\s:=]+(.*)/.exec(line) ?? [];
  if (name === undefined || saysWhatItIs(name)) return named.map(bare);
  const value = bare(rest!);
  const unnamed = [value, bare(value.split(/[\s:=]/).at(-1)!)].filter(isLongEnough);
  return [...named.map(bare), ...unnamed];
}

const isLongEnough = (piece: string): boolean => piece.trim().length >= MIN_PIECE;

/** The items of a list and the values in JSON that are numbers of at least four digits. */
function numbersIn(value: string): string[] {
  const items = /^\s*[[{]/.test(value)
    ? value.split(/[[\]{},]|["']\s*:/)
    : value.split(/[,;|]|(?<=\d)\s+(?=\d)/);
  return items.flatMap((item) => /^["']?-?(\d{4,}(?:\.\d+)?)["']?$/.exec(item.trim())?.[1] ?? []);
}

/** A secret, and the parts of it that a program is likely to print alone. */
function piecesOf(value: string): string[] {
  const credentials = /^(?:bearer|basic|token|bot|apikey)\s+(.+)/is.exec(value)?.[1];
  const lines = value.trim().split(/[\r\n]+/);
  const cookies = lines.length > 1 ? [] : value.match(/(?<=(?:^|; )[\w-]{1,64}=)[^;\s]+/g);
  // The lines of a key, the items of a list, the strings in JSON, the values of cookies, and what a
  // URL's parser leaves of a value with a `#`.
  const parts = [
    ...lines,
    ...value.split(/[,"]/),
    ...cookies ?? [],
    ...value.split("#", 1),
  ].filter(isLongEnough);
  const values = /[\r\n]/.test(value) ? lines.flatMap(valuesOnLine) : [bare(value)];
  return [
    value,
    value.replaceAll(" ", "+"),
    percentDecoded(value),
    credentials ?? "",
    ...parts,
    ...numbersIn(value),
    ...values.filter((one) => !tellsNothing(one)),
  ].map((piece) => piece.trim()).filter((piece) => piece !== "");
}

interface RedactorOptions extends MatcherOptions {
  /** The only text that it will see. Preparing for a secret of 5 MB would take seconds. */
  readonly onlyFor?: string;
}

/** Those of `pieces` whose beginning is somewhere in `text`. */
function begunIn(text: string, pieces: readonly string[]): string[] {
  const texts = [...decodings(text)];
  const isBegun = (form: string): boolean =>
    texts.some((one) => one.text.includes(form.slice(0, MIN_PIECE)));
  return pieces.filter((piece) => quotedForms(piece).some(isBegun));
}

/** Masks known secrets and their pieces. It takes time to build, so keep it for the next text. */
export class Redactor {
  readonly matcher: Matcher;

  constructor(secrets: Iterable<string>, { onlyFor, ...options }: RedactorOptions = {}) {
    const all = [...new Set(secrets)].flatMap(piecesOf);
    const pieces = onlyFor === undefined ? all : begunIn(onlyFor, all);
    this.matcher = new Matcher(pieces.map((piece) => ["", piece]), options);
  }

  spansIn(text: string, mayBeCut = true): SecretSpan[] {
    return this.matcher.find(text, mayBeCut)
      .map(({ start, end }) => ({ start, end, level: "secret" }));
  }

  redact(text: string): string {
    return maskSpans(text, this.spansIn(text));
  }
}

/** What placeholders and the passwords of development are made of. */
const COMMON_WORDS = new RegExp(
  "admin|access|api|change|default|demo|dev(?:elopment)?|docker|dummy|example|guest|here|key|" +
    "local(?:host)?|me|minio|mongo|my(?:sql)?|pass(?:w[o0]rd)?|placeholder|postgres(?:ql)?|" +
    "production|qwerty|rabbitmq|redis|replace|root|secret|super|test(?:ing)?|this|token|user|" +
    "your|0?1234?5?6?7?8?9?0?|[\\s_.!<>-]",
  "gi",
);

/** Whether a text that has `value` is likely to have it from the secret, and not by chance. */
export function isWorthSeeking(value: string): boolean {
  if (value.trim().length < 8 || tellsNothing(value) || new Set(value).size < 3) return false;
  return value.replace(COMMON_WORDS, "").length > 2;
}
