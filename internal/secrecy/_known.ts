// Finding secrets that are known, in a text that may have escaped, encoded or cut them.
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

/** A secret, and the parts of it that a program is likely to print alone. */
function piecesOf(value: string): string[] {
  const credentials = /^(?:bearer|basic|token|bot|apikey)\s+(.+)/is.exec(value)?.[1];
  // The lines of a key, the items of a list, the strings in JSON, and the values of cookies.
  const parts = [
    ...value.split(/[\r\n]+/),
    ...value.split(/[,"]/),
    ...value.match(/(?<=(?:^|; )[\w-]{1,64}=)[^;\s]+/g) ?? [],
  ].filter((part) => part.trim().length >= MIN_PIECE);
  return [value, value.replaceAll(" ", "+"), percentDecoded(value), credentials ?? "", ...parts]
    .map((piece) => piece.trim()).filter((piece) => piece !== "");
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

/** Where `text` has any of `secrets`: as it is, JSON-escaped once or twice, or percent-encoded. */
export function knownSpans(text: string, secrets: Iterable<string>): SecretSpan[] {
  const unescape = (from: Decoded): Decoded => undo(from, JSON_ESCAPE, (e) => JSON.parse(`"${e}"`));
  const raw: Decoded = { text };
  const once = unescape(raw);
  const readings = new Set([raw, once, unescape(once), undo(once, PERCENT_ESCAPE, percentDecoded)]);
  const spans: SecretSpan[] = [];
  for (const piece of new Set([...secrets].flatMap(piecesOf))) {
    for (const { text, offsets } of readings) {
      search(text, piece, (start, end) => {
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
