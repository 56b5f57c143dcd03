// TOML. Each statement is taken on its own, and `@std/toml` parses the arrays, inline tables and
// escapes in it. Given a whole file it would round integers, turn local dates into instants, let
// duplicates pass, refuse a table after its child, and take quadratic time on a large table.
import { parse } from "@std/toml/parse";
import { type Layer, type Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { duplicateKey } from "./_scan.ts";
import { outlineOf } from "./_toml_outline.ts";
import { type Key, TomlScanner } from "./_toml_scanner.ts";

/** How a table was defined, which decides what may still be added to it. */
type Definition = "header" | "dotted key" | "value";

export function readToml(text: string, layer: Layer): void {
  const scanner = new TomlScanner(text, layer);
  const definitions = new Map<Node, Definition>();

  /** Goes down all names but the last, and makes the tables on the way. */
  const parentOf = (table: Section, { names, line }: Key, isHeader: boolean): Section => {
    for (let index = 0; index < names.length - 1; index++) {
      const name = names[index]!;
      let node = table.children.get(name);
      if (!node) {
        layer.meter.count(1, line);
        table.set(name, node = new Section(layer, line));
      }
      const definition = definitions.get(node);
      if (isHeader && node instanceof List && definition === "header") node = node.items.at(-1)!;
      if (
        !(node instanceof Section) || definition === "value" ||
        (!isHeader && definition === "header")
      ) {
        throw duplicateKey(layer, name, line);
      }
      if (!isHeader) definitions.set(node, "dotted key");
      table = node;
    }
    return table;
  };

  const define = (table: Section, key: Key, node: Node): void => {
    const parent = parentOf(table, key, false);
    const name = key.names.at(-1)!;
    if (parent.children.has(name)) throw duplicateKey(layer, name, key.line);
    parent.set(name, node);
  };

  const readHeader = (isArray: boolean): [Section, number] => {
    scanner.at += isArray ? 2 : 1;
    const key = scanner.key(0);
    scanner.expect(isArray ? "]]" : "]", "a table's header is not closed");
    const parent = parentOf(layer.root, key, true);
    const name = key.names.at(-1)!;
    const old = parent.children.get(name);
    const isOpen = isArray
      ? old instanceof List && definitions.get(old) === "header"
      : old instanceof Section && !definitions.has(old);
    if (old && !isOpen) throw duplicateKey(layer, name, key.line);
    const node = old ?? (isArray ? new List(layer, [], key.line) : new Section(layer, key.line));
    parent.set(name, node);
    definitions.set(node, "header");
    if (node instanceof List) node.items.push(new Section(layer, key.line));
    return [(node instanceof List ? node.items.at(-1) : node) as Section, key.names.length];
  };

  const readNested = (line: number, depth: number): Node => {
    const { outline, tokens } = outlineOf(scanner, depth);
    const build = (data: unknown, line: number): Node => {
      if (typeof data === "number") return tokens[data] as Leaf;
      if (Array.isArray(data)) return new List(layer, data.map((item) => build(item, 0)), line);
      const table = new Section(layer, line);
      for (const [index, item] of Object.entries(data as object)) {
        const key = tokens[Number(index)] as Key;
        define(table, key, build(item, key.line));
      }
      definitions.set(table, "value");
      return table;
    };

    return build(parse(`v=${outline}`).v, line);
  };

  let table = layer.root;
  let depth = 0;
  for (let char; (char = scanner.peekPastLines()) !== undefined;) {
    if (char === "[") [table, depth] = readHeader(text[scanner.at + 1] === "[");
    else {
      const key = scanner.key(depth);
      scanner.expect("=", 'expected "=" after the key');
      char = scanner.peek();
      const isNested = char === "[" || char === "{";
      define(
        table,
        key,
        isNested ? readNested(key.line, depth + key.names.length) : scanner.literal(),
      );
    }
    if ((scanner.peek() ?? "\n") !== "\n") {
      scanner.fail("expected the end of the line; text needs quotes");
    }
  }
}
