// Finds where TOML's keys and literals start and end, so that each keeps its own text and line.
import { parse } from "@std/toml/parse";
import { Refusal } from "../../internal/refusal.ts";
import { closingQuote, countLines } from "../../internal/text.ts";
import {
  bool,
  type Codec,
  date,
  dateTime,
  DEFAULT_OPTIONS,
  float64,
  instant,
  int,
  string,
  time,
} from "../../value/siblings.ts";
import { type Layer, Leaf } from "../tree/_layer.ts";

const BARE_KEY = /[\w-]+/y;
const BARE_VALUE = /\d{4}-\d\d-\d\d \d\d:[\w.:+-]+|[\w.:+-]+/y;
const INTEGER = /^(?:[+-]?(?:0|[1-9][\d_]*)|0x[\da-fA-F][\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/;
const FLOAT = /^[+-]?(?:inf|nan|(?:0|[1-9][\d_]*)(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?)$/;
const MOMENT =
  /^(\d{4}-\d\d-\d\d)?(?:(?:^|[Tt ])(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)([Zz]|[+-]\d\d:\d\d)?)?$/;
// deno-lint-ignore no-control-regex
const CONTROL = /[\0-\x08\x0b-\x1f\x7f]/;
const ESCAPE = /\\(?:[ \t]*\n[ \t\n]*|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|["\n]/g;

function typeOf(literal: string): Codec | undefined {
  if (literal === "true" || literal === "false") return bool;
  const isGrouped = literal.includes("_");
  if (INTEGER.test(literal)) return isGrouped && /_(?![\da-fA-F])/.test(literal) ? undefined : int;
  if (FLOAT.test(literal)) return isGrouped && /_(?!\d)/.test(literal) ? undefined : float64;
  const [, day, clock, offset] = MOMENT.exec(literal) ?? [];
  const codec = day ? (offset ? instant : clock ? dateTime : date) : clock && !offset && time;
  if (!codec) return undefined;
  const ordinary = literal.replace(/(?<=\d\d:\d\d:)60/, "59");
  try {
    codec.parse(ordinary.replace(/\.\d+/, ""), DEFAULT_OPTIONS);
    return ordinary === literal ? codec : string; // no date type can hold a leap second
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return undefined;
  }
}

export interface Key {
  readonly names: readonly string[];
  readonly line: number;
}

export class TomlScanner {
  at = 0;
  line = 1;

  constructor(readonly text: string, readonly layer: Layer) {
    const control = text.search(CONTROL);
    if (control < 0) return;
    this.line += countLines(text.slice(0, control));
    this.fail("a control character must be written as an escape, in double quotes");
  }

  fail(cause: string): never {
    throw this.layer.error(cause, this.line);
  }

  /** Skips spaces and a comment, and gives the next character. */
  peek(): string | undefined {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x23) { // #
        const end = text.indexOf("\n", at);
        at = (end < 0 ? text.length : end) - 1;
      } else if (code !== 0x20 && code !== 0x09) return text[this.at = at];
    }
    this.at = at;
    return undefined;
  }

  /** As `peek`, over line ends too. */
  peekPastLines(): string | undefined {
    let char;
    for (; (char = this.peek()) === "\n"; this.at++) this.line++;
    return char;
  }

  expect(token: string, cause: string): void {
    this.peek();
    if (!this.text.startsWith(token, this.at)) this.fail(cause);
    this.at += token.length;
  }

  /** A dotted key in a table that is `depth` levels down. */
  key(depth: number): Key {
    const { line } = this;
    const names = [this.#name()];
    while (this.peek() === ".") {
      this.at++;
      names.push(this.#name());
    }
    this.layer.meter.count(depth + names.length, line);
    return { names, line };
  }

  #name(): string {
    const char = this.peek();
    if (char === '"' || char === "'") return this.#string(char);
    return this.#take(BARE_KEY) ??
      this.fail("expected a key; other characters than A-Z, 0-9, _ and - need quotes");
  }

  /** A string, a number, a boolean or a date. */
  literal(): Leaf {
    const { layer, line, text } = this;
    const char = text[this.at];
    if (char === '"' || char === "'") {
      const isLong = text[this.at + 1] === char && text[this.at + 2] === char;
      return new Leaf(layer, this.#string(isLong ? char.repeat(3) : char), string, line);
    }
    const literal = this.#take(BARE_VALUE) ?? this.fail("expected a value; text needs quotes");
    const codec = typeOf(literal) ??
      this.fail("the value is no valid number, date or boolean; text needs quotes");
    return new Leaf(layer, literal, codec, line);
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text)
      ? this.text.slice(this.at, this.at = pattern.lastIndex)
      : undefined;
  }

  #string(quote: string): string {
    const { text } = this;
    const start = this.at + quote.length;
    const isBasic = quote[0] === '"';
    let end = isBasic ? closingQuote(text, start, quote) : text.indexOf(quote, start);
    if (end < 0) this.fail("a string is not closed");
    // Up to two quotes may stand right before the closing three.
    for (let extra = 0; quote.length === 3 && extra < 2 && text[end + 3] === quote[0]; extra++) {
      end++;
    }
    const raw = text.slice(start, end);
    const lines = countLines(raw);
    if (lines > 0 && quote.length === 1) this.fail("a string is not closed");
    const body = raw[0] === "\n" ? raw.slice(1) : raw;
    const value = isBasic && body.includes("\\") ? this.#unescape(body) : body;
    this.at = end + quote.length;
    this.line += lines;
    return value;
  }

  /** Respells the string on one line, with only the escapes that both parsers read correctly. */
  #unescape(body: string): string {
    const fail = (): never =>
      this.fail("a string has a bad escape; write \\ as \\\\, or use single quotes");
    const simple = body.replace(ESCAPE, (match) => {
      if (match.length === 1) return match === '"' ? '\\"' : "\\n";
      if (match.includes("\n")) return "";
      if (match.length === 2) {
        return match === "\\e" ? "\\u001b" : /[btnfr"\\]/.test(match[1]!) ? match : fail();
      }
      const code = parseInt(match.slice(2), 16);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) fail();
      return code > 0xffff
        ? String.fromCodePoint(code)
        : `\\u${code.toString(16).padStart(4, "0")}`;
    });
    return parse(`v = "${simple}"`).v as string;
  }
}
