// Finding known values in a text, in time that does not depend on how many values there are.
import { textEncoder } from "../encoding.ts";
import { Automaton } from "./_automaton.ts";
import { type Decoded, decodings, LONGEST_ESCAPE, quotedForms } from "./_escapes.ts";

/** A shorter value would match innocent text, so it counts only as a whole word. */
export const MIN_PIECE = 6;
/** A long text is decoded this much at a time, so that its copies stay small. */
export const WINDOW = 0x10000;
/** Enough of the text beside a value to tell whether the value is a whole word. */
const MARGIN = 32;

/** A flag's letter and a colour's code are no part of the word that follows them. */
const FLAG_OR_COLOUR = /(?:(?<![\w-])-[a-zA-Z]|\[[\d;]*m)$/;

export interface Finding {
  /** `undefined` for the beginning of a value that the text ends in. */
  readonly label: string | undefined;
  readonly start: number;
  end: number;
}

export interface MatcherOptions {
  /** The texts have one character for each byte of UTF-8, as `toString("latin1")` gives them. */
  readonly inBytes?: boolean;
}

interface Word {
  readonly text: string;
  readonly isShort: boolean;
  readonly labels: Set<string>;
}

function bytesOf(text: string): string {
  if (!/[\x80-\uffff]/.test(text)) return text;
  return Array.from(textEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** Finds values as they are written, escaped with backslashes, percent-encoded or shell-quoted. */
export class Matcher {
  /** The most text that one finding depends on. */
  readonly reach: number;
  readonly #words: Word[];
  readonly #automaton: Automaton;
  /** Matches two characters of one word. */
  readonly #letters: RegExp;

  constructor(
    values: Iterable<readonly [label: string, value: string]>,
    { inBytes = false }: MatcherOptions = {},
  ) {
    const words = new Map<string, Word>();
    let longest = 0;
    for (const [label, value] of values) {
      const forms = value === "" ? [] : quotedForms(value);
      // An escape such as `\u00e4` decodes to a character, so that form is needed among bytes too.
      for (const text of inBytes ? [...forms, ...forms.map(bytesOf)] : forms) {
        const word = words.get(text) ??
          { text, isShort: value.length < MIN_PIECE, labels: new Set() };
        words.set(text, word);
        word.labels.add(label);
        longest = Math.max(longest, text.length);
      }
    }
    this.reach = longest * LONGEST_ESCAPE + MARGIN;
    this.#words = [...words.values()];
    this.#automaton = new Automaton([...words.keys()]);
    // Only scripts with cases put gaps between their words. Among bytes only ASCII counts, since
    // the first byte of `”` would pass for the letter `â`.
    this.#letters = inBytes ? /^\w{2}$/ : /^[\p{LC}\d_]{2}$/u;
  }

  /**
   * Where `text` has a value, in order. Of values that end at one place, only the longest counts.
   * If the text `mayBeCut`, so does the beginning of a value at its end.
   */
  find(text: string, mayBeCut = false): Finding[] {
    const found: Finding[] = [];
    const size = Math.max(WINDOW, 4 * this.reach);
    for (let from = 0; from < text.length; from += size) {
      const offset = Math.max(0, from - this.reach);
      const isLast = from + size >= text.length;
      for (const decoded of decodings(text.slice(offset, from + size + MARGIN))) {
        this.#search(decoded, mayBeCut && isLast, (label, start, end) => {
          // What ends in the overlap of two windows belongs to one of them.
          if (offset + end <= from || offset + end > from + size) return;
          const last = found.at(-1);
          const overlaps = last && last.start <= offset + start && offset + start < last.end;
          if (overlaps && last.label === label) last.end = Math.max(last.end, offset + end);
          else found.push({ label, start: offset + start, end: offset + end });
        });
      }
    }
    return found.length > 1 ? distinct(found) : found;
  }

  #search(
    { text, origin }: Decoded,
    mayBeCut: boolean,
    add: (label: string | undefined, start: number, end: number) => void,
  ): void {
    const begun = this.#automaton.search(text, (index, end) => {
      const word = this.#words[index]!;
      const start = end - word.text.length;
      if (word.isShort && this.#isInsideWord(text, start, end)) return false;
      for (const label of word.labels) add(label, origin(start), origin(end));
      return true;
    });
    if (!mayBeCut || begun < MIN_PIECE) return;
    add(undefined, origin(text.length - begun), origin(text.length));
  }

  /** Whether the text from `start` to `end` is only a part of a word, as `test` is of `latest`. */
  #isInsideWord(text: string, start: number, end: number): boolean {
    const joins = (at: number): boolean => at > 0 && this.#letters.test(text.slice(at - 1, at + 1));
    if (joins(end)) return true;
    return joins(start) && !FLAG_OR_COLOUR.test(text.slice(Math.max(0, start - 16), start));
  }
}

/** Each decoding of a text finds again what has no escape in it. */
function distinct(found: Finding[]): Finding[] {
  const ends = new Map<string | undefined, number>();
  return found.sort((a, b) => a.start - b.start || b.end - a.end).filter(({ label, end }) => {
    if (end <= (ends.get(label) ?? 0)) return false;
    ends.set(label, end);
    return true;
  });
}
