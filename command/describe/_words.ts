// Splits the literal text of a template into words, reading it as it was typed.

/** A part of a word. A number is the position of a `${}`. */
export type Part = number | Literal;

/** The text of each literal part of a word, and the position of each `${}`. */
export type Word = readonly (string | number)[];

interface Literal {
  /** One character, or one backslash with what it may escape. */
  readonly raw: string;
  /** The quote that it stands in, if any. An empty `raw` marks an opening quote. */
  readonly quote: string | undefined;
}

const TOKEN = /\\(?:\r?\n|u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x(?!64|86)[\da-fA-F]{2}|[^])|[^]/gu;
const CONTROLS: Readonly<Record<string, string>> = { "\\n": "\n", "\\r": "\r", "\\t": "\t" };
/** What a shell would act on, and its users therefore escape. */
const ESCAPED_FOR_SHELL = /^\\[()*?!|&<>#~[\]{}]$/;

export function fail(reason: string): never {
  throw new TypeError(`Cannot build the command: ${reason}`);
}

/** The words of each line that has any. A line goes on in quotes, and after a backslash. */
export function splitLines(literals: readonly string[]): Part[][][] {
  let words: Part[][] = [[]];
  const lines = [words];
  let quote: string | undefined;
  for (const [index, literal] of literals.entries()) {
    if (index > 0) words.at(-1)!.push(index - 1);
    // Between single quotes a backslash escapes no quote.
    const tokens = (literal.match(TOKEN) ?? []).flatMap((raw) => raw === "\\'" ? [...raw] : raw);
    for (const raw of tokens) {
      const word = words.at(-1)!;
      if (/^\\\r?\n/.test(raw)) continue;
      if (raw === quote) quote = undefined;
      else if (quote === undefined && raw === "\n") lines.push(words = [[]]);
      else if (quote === undefined && /^[ \t\r]$/.test(raw)) words.push([]);
      else if (quote === undefined && (raw === '"' || raw === "'")) {
        const before = literalOf(word.at(-1));
        if (before?.raw === "\\" && before.quote === undefined) refuseQuote();
        word.push({ raw: "", quote: quote = raw });
      } else word.push({ raw, quote });
    }
  }
  if (quote !== undefined) fail(`a ${quote} is never closed`);
  return lines.map((line) => line.filter((word) => word.length > 0))
    .filter((line) => line.length > 0);
}

export function readWord(word: readonly Part[]): Word {
  const first = literalOf(word[0]);
  const isForShell = first?.quote === undefined && ESCAPED_FOR_SHELL.test(first?.raw ?? "");
  const literals = word.filter((part) => typeof part !== "number");
  // One backslash that escapes nothing shows that the word is a path or a pattern.
  const isVerbatim = literals.some((part) =>
    part.raw.startsWith("\\") && (escaped(part, isForShell) ?? coded(part)) === undefined
  );
  return word.map((part) => {
    if (typeof part === "number") return part;
    if (part.raw === "\\u") fail("the template has an invalid escape; write a backslash as \\\\");
    if (part.quote === undefined && part.raw === '\\"') refuseQuote();
    if (part.quote === undefined && part.raw === "\\ " && isVerbatim) {
      fail(
        "a backslash before a space is unclear here; put the path in quotes, or end it with \\\\",
      );
    }
    return escaped(part, isForShell) ?? (isVerbatim ? undefined : coded(part)) ?? part.raw;
  });
}

/**
 * What a shell would look at in a word: the text in `quote`, or by default outside quotes. A `'`
 * stands for an opening quote, and a `"` for any other character or value that is hidden.
 */
export function outline(word: readonly Part[], quote?: string): string {
  return word.map(literalOf).map((part) => {
    if (part?.raw === "") return "'";
    return part && part.quote === quote && !part.raw.startsWith("\\") ? part.raw : '"';
  }).join("");
}

/** The character after a backslash that only turns off its meaning, as in `\$`. */
function escaped({ raw, quote }: Literal, isForShell: boolean): string | undefined {
  const shields = /^\\[\\$`]$/.test(raw) || (quote === '"' && raw === '\\"') ||
    (!quote && (/^\\[; ]$/.test(raw) || (isForShell && ESCAPED_FOR_SHELL.test(raw))));
  return shields ? raw.slice(1) : undefined;
}

/** The character that a JavaScript escape stands for. */
function coded({ raw, quote }: Literal): string | undefined {
  const code = parseInt(/^\\[ux]\{?([\da-f]+)/i.exec(raw)?.[1] ?? "", 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  return quote === '"' ? CONTROLS[raw] : undefined;
}

function literalOf(part: Part | undefined): Literal | undefined {
  return typeof part === "object" ? part : undefined;
}

function refuseQuote(): never {
  fail(
    `a backslash before a quote is unclear here; write "it's" or '"a"', and a backslash as \\\\`,
  );
}
