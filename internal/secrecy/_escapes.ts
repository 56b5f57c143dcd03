// The ways in which a program may have escaped a secret before it printed it.

/** JSON's escapes, a shell's backslash before a sign, and the octal UTF-8 of a shell's `$'…'`. */
const BACKSLASH_ESCAPE = /\\(?:u[\da-fA-F]{4}|[bfnrt -/:-@[-`{-~]|3[0-7]{2}(?:\\2[0-7]{2}){1,3})/g;
const PERCENT_ESCAPE = /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi;
const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** The most that escapes make of one character: `€` is `\342\202\254`. */
export const LONGEST_ESCAPE = 12;

/** A text with some escapes undone. */
export interface Decoded {
  readonly text: string;
  /** The place in the original text of the place `at` in this one. */
  origin(at: number): number;
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function backslashDecoded(escape: string): string {
  if (escape.length === 2) return CONTROLS[escape[1]!] ?? escape[1]!;
  if (escape[1] === "u") return String.fromCharCode(parseInt(escape.slice(2), 16));
  return percentDecoded(escape.replace(/\\(...)/g, (_, n) => `%${parseInt(n, 8).toString(16)}`));
}

function undo(from: Decoded, escape: RegExp, decode: (escape: string) => string): Decoded {
  // For each escape, where it ends in the new text, and how much shorter the text is by then.
  const [ends, losses] = [[0], [0]];
  let loss = 0;
  const text = from.text.replace(escape, (match, at: number) => {
    const plain = decode(match);
    losses.push(loss += match.length - plain.length);
    ends.push(at + match.length - loss);
    return plain;
  });
  if (loss === 0) return from;
  const origin = (at: number): number => {
    let [low, high] = [0, ends.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (ends[middle]! <= at) low = middle;
      else high = middle;
    }
    return from.origin(at + losses[low]!);
  };
  return { text, origin };
}

/** `text` as it is, with backslashes undone once and twice, and percent-decoded. */
export function decodings(text: string): Iterable<Decoded> {
  const raw: Decoded = { text, origin: (at) => at };
  if (!text.includes("\\") && !text.includes("%")) return [raw];
  const once = undo(raw, BACKSLASH_ESCAPE, backslashDecoded);
  const twice = once === raw ? raw : undo(once, BACKSLASH_ESCAPE, backslashDecoded);
  return new Set([raw, once, twice, undo(once, PERCENT_ESCAPE, percentDecoded)]);
}

/** `value`, and what bash and dash make of it between single quotes, where a backslash is plain. */
export function quotedForms(value: string): string[] {
  if (!value.includes("'")) return [value];
  const quoted = [value.replaceAll("'", "'\\''"), value.replace(/'+/g, `'"$&"'`)];
  // At either end of a word, some shells leave out the empty pair of quotes.
  return [value, ...quoted.map((form) => form.replace(/^'|'$/g, ""))];
}
