// TOML. Each statement is taken on its own, and `@std/toml` parses the arrays, inline tables and
// escapes in it. Given a whole file it would round integers, turn local dates into instants, let
// duplicates pass, refuse a table after its child, and take quadratic time on a large table.
import { parse } from "@std/toml";
import type { Layer } from "../layers/_layer.ts";
import { type Leaf, List, type Node, Section } from "../layers/_nodes.ts";
import { duplicateKey } from "./_scan.ts";
import { TomlScanner } from "./_toml_scanner.ts";

interface Key {
  readonly names: string[];
  readonly line: number;
}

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
      if (!node) table.set(name, node = new Section(layer, line));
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

  const readKey = (depth: number): Key => {
    const key = { line: scanner.line, names: scanner.key() };
    layer.admit(depth + key.names.length, key.line);
    return key;
  };

  const readHeader = (isArray: boolean): [Section, number] => {
    scanner.at += isArray ? 2 : 1;
    const key = readKey(0);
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

  /** The parser sees the value with each key and literal replaced by its index in `tokens`. */
  const readNested = (line: number, depth: number): Node => {
    const tokens: (Key | Leaf)[] = [];
    const open: string[] = [];
    let outline = "";
    let previous = "";
    do {
      const char = scanner.peekPastLines();
      let piece: string;
      if (char === undefined) throw layer.error("an array or an inline table is not closed", line);
      if (char === "]" || char === "}") {
        if (previous.endsWith("=")) scanner.fail("expected a value");
        if (open.pop() !== char) scanner.fail(`"${char}" closes nothing that is open here`);
        piece = char;
      } else if (char === ",") {
        if (!/[\d\]}]$/.test(previous)) scanner.fail('expected a value before ","');
        piece = char;
      } else if (/[\d\]}]$/.test(previous)) {
        return scanner.fail(`expected "," or "${open.at(-1)}"`);
      } else if (open.at(-1) === "}" && !previous.endsWith("=")) {
        piece = `${tokens.push(readKey(depth + open.length - 1)) - 1}=`;
        scanner.expect("=", 'expected "=" after the key');
      } else {
        layer.admit(depth + open.length, scanner.line);
        if (char === "[" || char === "{") open.push((piece = char) === "[" ? "]" : "}");
        else piece = String(tokens.push(scanner.literal()) - 1);
      }
      if (piece === char && "[]{},".includes(char)) scanner.at++;
      // TOML 1.1 allows a comma before "}", and @std/toml does not.
      if (previous === "," && piece !== "}") outline += ",";
      if (piece !== ",") outline += piece;
      previous = piece;
    } while (open.length > 0);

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
      const key = readKey(depth);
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
