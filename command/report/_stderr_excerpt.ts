import { maskText } from "../../value/secrets/_mask.ts";
import type { SensitiveFields } from "../../value/secrets/names.ts";
import { REDACTED } from "../../value/secrets/secret.ts";

const MAX_LINES = 10;
const MAX_CHARS = 2000;
/** A shorter piece of a secret tells little, and would match innocent text. */
const MIN_PIECE = 6;

/**
 * The last lines of stderr, fit for a message. `isWhole` says that `bytes` begin where the stream
 * did. Masking comes before any cutting, since the part of a secret that a cut leaves is not found.
 */
export function stderrExcerpt(
  bytes: Uint8Array,
  isWhole: boolean,
  hidden: ReadonlySet<string>,
  fields: SensitiveFields | undefined,
): string[] {
  const text = printable(new TextDecoder().decode(bytes)).trimEnd();
  const covered = new Uint8Array(text.length);
  let longest = 0;
  for (const secret of new Set([...hidden].flatMap(formsOf))) {
    cover(text, secret, covered);
    longest = Math.max(longest, secret.length);
  }
  let masked = "";
  const from = isWhole ? 0 : longest;
  for (let at = from; at < text.length; at++) {
    if (!covered[at]) masked += text[at];
    else if (at === from || !covered[at - 1]) masked += REDACTED;
  }
  const excerpt = masked.split("\n").filter((line) => line.trim() !== "").slice(-MAX_LINES)
    .map((line) => maskText(line, { fields })).join("\n");
  if (excerpt === "") return [];
  return (excerpt.length > MAX_CHARS ? `…${excerpt.slice(-MAX_CHARS)}` : excerpt).split("\n");
}

/** Drops colour codes and other control characters, with which a child could rewrite a log. */
function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\r\n?/g, "\n").replace(/\x1b\[[0-?]*[ -/]*[@-~]|[^\P{Cc}\n\t]/gu, "");
}

/** The ways in which a program is likely to print a value that it was given. */
function formsOf(value: string): string[] {
  const forms = [value, JSON.stringify(value).slice(1, -1)];
  for (const recode of [encodeURIComponent, decodeURIComponent]) {
    try {
      forms.push(recode(value));
    } catch {
      // The value has no such form.
    }
  }
  const credentials = /^(?:bearer|basic|token|bot|apikey)\s+(.+)/is.exec(value)?.[1];
  if (credentials) forms.push(credentials);
  // The lines of a key, and the values of a list of cookies.
  const pieces = [...value.split("\n"), ...value.match(/(?<=(?:^|; )[\w-]+=)[^;\s]+/g) ?? []];
  for (const piece of pieces) if (piece.trim().length >= MIN_PIECE) forms.push(piece);
  return forms.map((form) => printable(form).trim()).filter((form) => form !== "");
}

/**
 * Marks each place of `secret`, overlapping ones too, and its beginning if the text ends in it. The
 * Knuth–Morris–Pratt search finds both, in linear time even for a long secret that repeats itself.
 */
function cover(text: string, secret: string, covered: Uint8Array): void {
  if (!text.includes(secret.slice(0, MIN_PIECE))) return;
  /** For each length of a match, the length of the next shorter match that ends at the same place. */
  const shorter = new Uint32Array(secret.length + 1);
  const extend = (matched: number, char: string | undefined) => {
    while (matched > 0 && secret[matched] !== char) matched = shorter[matched]!;
    return secret[matched] === char ? matched + 1 : 0;
  };
  for (let at = 1; at < secret.length; at++) shorter[at + 1] = extend(shorter[at]!, secret[at]);

  let matched = 0;
  let done = 0;
  for (let end = 1; end <= text.length; end++) {
    matched = extend(matched, text[end - 1]);
    if (matched === secret.length || (end === text.length && matched >= MIN_PIECE)) {
      covered.fill(1, Math.max(done, end - matched), done = end);
    }
  }
}
