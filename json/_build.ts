// Builds a value from a scan, for what `JSON.parse` cannot read or cannot keep.
import { assign } from "../internal/objects.ts";
import type { Grammar } from "./_grammar.ts";
import { findFault, type Visitor } from "./_scan.ts";
import { stringAt } from "./_tokens.ts";
import { type JsonObject, type JsonValue, kindAt } from "./value.ts";

type NumberReader = (digits: string, offset: number) => JsonValue;

/** The one value of `text`, or `undefined` if its syntax is wrong. */
export function build(
  text: string,
  grammar: Grammar,
  readNumber: NumberReader,
): JsonValue | undefined {
  const builder = new Builder(text, grammar, readNumber);
  return findFault(text, 0, grammar, builder) ? undefined : builder.top[0];
}

class Builder implements Visitor {
  readonly top: JsonValue[] = [];
  readonly #text: string;
  readonly #grammar: Grammar;
  readonly #readNumber: NumberReader;
  readonly #outer: (JsonValue[] | JsonObject)[] = [];
  #parent: JsonValue[] | JsonObject = this.top;
  #key = "";

  constructor(text: string, grammar: Grammar, readNumber: NumberReader) {
    this.#text = text;
    this.#grammar = grammar;
    this.#readNumber = readNumber;
  }

  open(start: number): void {
    const container = this.#text[start] === "[" ? [] : {};
    this.#put(container);
    this.#outer.push(this.#parent);
    this.#parent = container;
  }

  key(start: number, end: number): void {
    this.#key = stringAt(this.#text, start, end, this.#grammar);
  }

  scalar(start: number, end: number): void {
    const text = this.#text;
    const kind = kindAt(text, start);
    if (kind === "string") this.#put(stringAt(text, start, end, this.#grammar));
    else if (kind === "number") this.#put(this.#readNumber(text.slice(start, end), start));
    else this.#put(kind === "null" ? null : text[start] === "t" || text[start] === "T");
  }

  close(): void {
    this.#parent = this.#outer.pop()!;
  }

  #put(value: JsonValue): void {
    if (Array.isArray(this.#parent)) this.#parent.push(value);
    else assign(this.#parent, this.#key, value);
  }
}
