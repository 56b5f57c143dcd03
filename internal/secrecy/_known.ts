// Finding secrets that are known, in a text that may have escaped, encoded or cut them.
import { formSpans } from "./_forms.ts";
import { saysWhatItIs, tellsNothing } from "./_names.ts";
import type { SecretSpan } from "./levels.ts";

/** A shorter piece of a secret tells little, and would match innocent text. */
const MIN_PIECE = 6;

const JSON_ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g;
const PERCENT_ESCAPE = /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi;

/** A text with some escapes undone. `offsets` has the original place of each character. */
interface Decoded {
  readonly text: string;
  readonly offsets?: readonly number[];
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function undo(from: Decoded, escape: RegExp, decode: (escape: string) => string): Decoded {
  const offsets: number[] = [];
  const keep = (at: number): number => offsets.push(from.offsets?.[at] ?? at);
  let done = 0;
  const text = from.text.replace(escape, (match, at: number) => {
    while (done < at) keep(done++);
    const plain = decode(match);
    for (let count = plain.length; count > 0; count--) keep(at);
    done += match.length;
    return plain;
  });
  if (text === from.text) return from;
  while (done <= from.text.length) keep(done++);
  return { text, offsets };
}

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
    ...values.filter((one) => !tellsNothing(one)),
  ].map((piece) => piece.trim()).filter((piece) => piece !== "");
}

/** Only scripts with cases put gaps between their words. */
const LETTERS = /^[\p{LC}\d_]{2}$/u;
/** A flag's letter and a colour's code are no part of the word that follows them. */
const FLAG_OR_COLOUR = /(?:(?<![\w-])-[a-zA-Z]|\[[\d;]*m)$/;

/** Whether the text from `start` to `end` is only a part of a word, as `test` is of `latest`. */
function isInsideWord(text: string, start: number, end: number): boolean {
  const joins = (at: number): boolean => at > 0 && LETTERS.test(text.slice(at - 1, at + 1));
  if (joins(end)) return true;
  return joins(start) && !FLAG_OR_COLOUR.test(text.slice(Math.max(0, start - 16), start));
}

/**
 * Tells each place of `secret`, overlapping ones too, and its beginning if the text ends in it. The
 * Knuth–Morris–Pratt search finds both, in linear time even for a long secret that repeats itself.
 */
function search(text: string, secret: string, onFound: (start: number, end: number) => void): void {
  if (!text.includes(secret.slice(0, MIN_PIECE))) return;
  /** For each length of a match, the length of the next shorter match that ends at the same place. */
  const shorter = new Uint32Array(secret.length + 1);
  const extend = (matched: number, char: string | undefined) => {
    while (matched > 0 && secret[matched] !== char) matched = shorter[matched]!;
    return secret[matched] === char ? matched + 1 : 0;
  };
  for (let at = 1; at < secret.length; at++) shorter[at + 1] = extend(shorter[at]!, secret[at]);

  let matched = 0;
  for (let end = 1; end <= text.length; end++) {
    matched = extend(matched, text[end - 1]);
    if (matched === secret.length || (end === text.length && matched >= MIN_PIECE)) {
      onFound(end - matched, end);
    }
  }
}

/**
 * Where `text` has any of `secrets`: as it is, JSON-escaped once or twice, or percent-encoded. A
 * short one counts only as a whole word.
 */
export function knownSpans(text: string, secrets: Iterable<string>): SecretSpan[] {
  const unescape = (from: Decoded): Decoded => undo(from, JSON_ESCAPE, (e) => JSON.parse(`"${e}"`));
  const raw: Decoded = { text };
  const once = unescape(raw);
  const readings = new Set([raw, once, unescape(once), undo(once, PERCENT_ESCAPE, percentDecoded)]);
  const spans: SecretSpan[] = [];
  for (const piece of new Set([...secrets].flatMap(piecesOf))) {
    for (const { text, offsets } of readings) {
      search(text, piece, (start, end) => {
        if (!isLongEnough(piece) && isInsideWord(text, start, end)) return;
        spans.push({
          start: offsets?.[start] ?? start,
          end: offsets?.[end] ?? end,
          level: "secret",
        });
      });
    }
  }
  return spans;
}
