// JSON with comments and trailing commas. `JSON.parse` cannot read it, and it also rounds numbers,
// hides duplicate keys and tells no lines.
import { closingQuote, countLines } from "../../internal/text.ts";
import {
  findFault,
  kindAt,
  type ScanFault,
  skipGap,
  STRICT,
  stringAt,
} from "../../json/siblings.ts";
import { bool, float64, int, string } from "../../value/siblings.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { duplicateKey } from "./_scan.ts";

const EXPECTED = {
  "value": "a value; text needs double quotes",
  "key": "a key in double quotes",
  ":": '":" after the key',
  "]": '"," or "]"',
  "}": '"," or "}"',
  "end": "nothing after the first value",
};

/** Gives the one value in `text`, or `undefined` if it has only space and comments. */
export function parseJson(text: string, layer: Layer): Node | undefined {
  const grammar = { ...STRICT, commented: true };
  if (skipGap(text, 0, grammar) === text.length) return undefined;
  const top = new List(layer, [], 1);
  const open: (List | Section)[] = [top];
  let [name, line, counted] = ["", 1, 0];

  const lineAt = (offset: number): number => {
    line += countLines(text.slice(counted, offset));
    counted = offset;
    return line;
  };
  /** A member has the line of its key. */
  const add = <T extends Node>(start: number, make: (line: number) => T): T => {
    const parent = open.at(-1)!;
    layer.meter.count(open.length - 1, parent instanceof List ? lineAt(start) : line);
    const node = make(line);
    if (parent instanceof List) parent.items.push(node);
    else parent.set(name, node);
    return node;
  };
  const leaf = (start: number, end: number, line: number): Leaf => {
    const [kind, literal] = [kindAt(text, start), text.slice(start, end)];
    if (kind === "string") return new Leaf(layer, stringAt(text, start, end), string, line);
    if (/[\w.]/.test(text[end] ?? "")) throw layer.error(`expected ${EXPECTED.value}`, lineAt(end));
    if (kind === "null") return new Leaf(layer, null, undefined, line);
    const number = /[.eE]|^-0$/.test(literal) ? float64 : int;
    return new Leaf(layer, literal, kind === "boolean" ? bool : number, line);
  };

  const fault = findFault(text, 0, grammar, {
    open: (at) =>
      open.push(add(at, (n) => text[at] === "[" ? new List(layer, [], n) : new Section(layer, n))),
    key(start, end) {
      name = stringAt(text, start, end);
      lineAt(start);
      if ((open.at(-1) as Section).children.has(name)) throw duplicateKey(layer, name, line);
    },
    scalar: (start, end) => add(start, (line) => leaf(start, end, line)),
    close: () => open.pop(),
  });
  if (!fault) return top.items[0];
  throw layer.error(causeOf(text, fault), lineAt(fault.token));
}

function causeOf(text: string, { wanted, token }: ScanFault): string {
  if (wanted === "comment") return "a comment is not closed";
  if (wanted !== "string") {
    return `expected ${EXPECTED[wanted]}${token < text.length ? "" : ", but the text ends"}`;
  }
  const end = closingQuote(text, token + 1, '"');
  return end < 0 || text.slice(token, end).includes("\n")
    ? "a string is not closed"
    : "a string has a control character or a bad escape; write \\ as \\\\";
}
