// JSON with comments and trailing commas. `JSON.parse` decodes the strings; it cannot read the
// whole, since it rounds numbers, hides duplicate keys and tells no lines.
import { closingQuote, countLines } from "../../internal/text.ts";
import { bool, float64, int, string } from "../../value/siblings.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { duplicateKey } from "./_scan.ts";

const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)((?:\.\d+)?(?:[eE][+-]?\d+)?))(?![\w.])/y;

/** Gives the one value in `text`, or `undefined` if it has only space and comments. */
export function parseJson(text: string, layer: Layer): Node | undefined {
  let at = 0;
  let line = 1;

  const fail = (expected: string): never => {
    throw layer.error(`expected ${expected}${at < text.length ? "" : ", but the text ends"}`, line);
  };

  /** Skips space and comments, and gives the next character. */
  const peek = (): string | undefined => {
    for (;; at++) {
      const char = text[at];
      if (char === "\n") line++;
      else if (char === "/" && text[at + 1] === "/") {
        const end = text.indexOf("\n", at);
        at = (end < 0 ? text.length : end) - 1;
      } else if (char === "/" && text[at + 1] === "*") {
        const end = text.indexOf("*/", at + 2);
        if (end < 0) throw layer.error("a comment is not closed", line);
        line += countLines(text.slice(at, end));
        at = end + 1;
      } else if (char !== " " && char !== "\t" && char !== "\r") return char;
    }
  };

  const readString = (): string => {
    const end = closingQuote(text, at + 1, '"');
    const literal = text.slice(at, end + 1);
    if (end < 0 || literal.includes("\n")) throw layer.error("a string is not closed", line);
    at = end + 1;
    try {
      return JSON.parse(literal);
    } catch {
      throw layer.error("a string has a control character or a bad escape; write \\ as \\\\", line);
    }
  };

  const readMembers = (closer: string, readOne: () => void): void => {
    for (at++; peek() !== closer;) {
      readOne();
      if (peek() === ",") at++;
      else if (peek() !== closer) fail(`"," or "${closer}"`);
    }
    at++;
  };

  const readValue = (depth: number, keyLine?: number): Node => {
    const char = peek();
    const start = keyLine ?? line;
    layer.count(depth, start);
    if (char === '"') return new Leaf(layer, readString(), string, start);
    if (char === "[") {
      const list = new List(layer, [], start);
      readMembers("]", () => list.items.push(readValue(depth + 1)));
      return list;
    }
    if (char === "{") {
      const section = new Section(layer, start);
      readMembers("}", () => {
        const name = peek() === '"' ? readString() : fail("a key in double quotes");
        const nameLine = line;
        if (section.children.has(name)) throw duplicateKey(layer, name, nameLine);
        if (peek() !== ":") fail('":" after the key');
        at++;
        section.set(name, readValue(depth + 1, nameLine));
      });
      return section;
    }
    LITERAL.lastIndex = at;
    const [literal, fraction] = LITERAL.exec(text) ?? fail("a value; text needs double quotes");
    at += literal.length;
    if (literal === "null") return new Leaf(layer, null, undefined, start);
    const isFloat = fraction !== "" || literal === "-0";
    return new Leaf(layer, literal, fraction === undefined ? bool : isFloat ? float64 : int, start);
  };

  if (peek() === undefined) return undefined;
  const node = readValue(0);
  return peek() === undefined ? node : fail("nothing after the first value");
}
