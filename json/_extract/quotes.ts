// Once a value has lost a quote or a bracket, a search no longer knows where its strings are. The
// quotes around a mark can still tell that it stands inside one.
import { closingQuote, matchFrom } from "../../internal/text.ts";
import { RELAXED } from "../_grammar.ts";
import { scanValue } from "../_scan.ts";
import { lineEndFrom } from "../_text.ts";

const STRING_END = /"\s{0,64}[,:\]}]/y;
const VALUE_START = /["[{]/;
const SECTION_END = /\s*(?:$|(?:```|~~~)[^"\n]*(?:\n|$))/y;

/** Counts the quotes of a text. The offsets that it is asked about never fall, so it is linear. */
export class Quotes {
  readonly #text: string;
  #counted = 0;
  #count = 0;
  #next = -1;
  #scanned = 0;
  #line = { from: 0, end: 0, count: 0 };

  constructor(text: string) {
    this.#text = text;
  }

  /** Starts a new count at `offset`. */
  restart(offset: number): void {
    this.#counted = offset;
    this.#count = 0;
  }

  /** The number of quotes from the start of the count up to `offset`. */
  countTo(offset: number): number {
    this.#count += this.#between(this.#counted, offset);
    this.#counted = offset;
    return this.#count;
  }

  /** Whether the next quote on the line ends a string of JSON, with the rest in pairs. */
  isInString(offset: number): boolean {
    const text = this.#text;
    if (this.#next < offset) {
      const next = closingQuote(text, offset, '"');
      this.#next = next < 0 ? text.length : next;
    }
    if (!matchFrom(STRING_END, text, this.#next)) return false;
    const { from, end, count } = this.#line;
    if (offset < end) {
      this.#line = { from: offset, end, count: count - this.#between(from, offset) };
    } else {
      const end = lineEndFrom(text, offset);
      this.#line = { from: offset, end, count: this.#between(offset, end) };
    }
    return this.#line.count % 2 === 1 && !this.#opensValue(offset);
  }

  /** Whether the next quote belongs to a value that reaches from the mark to the section's end. */
  #opensValue(offset: number): boolean {
    if (offset < this.#scanned) return false;
    const text = this.#text;
    const start = offset + 1 + text.slice(offset + 1, this.#next + 1).search(VALUE_START);
    const end = scanValue(text, start, RELAXED);
    this.#scanned = typeof end === "number" ? end : end.offset;
    return typeof end === "number" && end > this.#next &&
      matchFrom(SECTION_END, text, end) !== null;
  }

  #between(start: number, end: number): number {
    const part = this.#text.slice(start, end);
    let count = 0;
    for (let at = -1; (at = closingQuote(part, at + 1, '"')) >= 0;) count++;
    return count;
  }
}
