// YAML, through `@std/yaml` under the failsafe schema, which leaves every scalar as its own text.
import { parseAll } from "@std/yaml/parse";
import { bool, type Codec, float64, int, string } from "../../value/siblings.ts";
import { ConfigError } from "../error.ts";
import { atLeastDefault } from "../options.ts";
import { Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { duplicateKey, isRefusal } from "./_scan.ts";
import { complexKeyError, yamlError } from "./_yaml_errors.ts";
import { tidyLines } from "./_yaml_lines.ts";
import { Marks } from "./_yaml_marks.ts";

const TAGGED: Readonly<Record<string, Codec>> = { int, float: float64, bool };

const isNull = (text: string): boolean =>
  text.length === 4 ? text === "null" || text === "Null" || text === "NULL" : text === "~";

/** Counts an aliased value once, so that a bomb is refused before any of it is built. */
function sizeOf(
  data: unknown,
  cost: (text: string) => number,
  sizes = new Map<unknown, number>(),
): number {
  if (typeof data !== "object" || data === null) return cost(String(data));
  if (!sizes.has(data)) {
    sizes.set(data, 1); // one that contains itself is left to the limit on depth
    sizes.set(data, Object.values(data).reduce((sum, item) => sum + sizeOf(item, cost, sizes), 1));
  }
  return sizes.get(data)!;
}

function checkAliases(data: unknown, layer: Layer): void {
  if (sizeOf(data, () => 1) > layer.limits.values) throw layer.meter.tooMany();
  const most = atLeastDefault(layer.limits, "sourceBytes");
  if (sizeOf(data, (text) => text.length) <= 2 * most) return;
  const cause = `its aliases make it more than twice as long as ${most} bytes`;
  throw layer.error(`${cause}; raise limits.sourceBytes to allow that`, 0, "LimitExceeded");
}

function build(data: unknown, layer: Layer, marks: Marks, depth: number, line: number): Node {
  layer.meter.count(depth, line);
  if (typeof data === "string") {
    if (!marks.has(data)) return new Leaf(layer, isNull(data) ? null : data, undefined, line);
    const { text, tag, line: own } = marks.read(data);
    const isEmpty = tag === "null" || (tag === undefined && isNull(text));
    return new Leaf(
      layer,
      isEmpty ? null : text,
      tag ? TAGGED[tag] ?? string : undefined,
      line || own,
    );
  }
  if (data === null) {
    return Object.assign(new Leaf(layer, null, undefined, line), { isBare: true });
  }
  if (Array.isArray(data)) {
    return new List(layer, data.map((item) => build(item, layer, marks, depth + 1, 0)), line);
  }

  const section = new Section(layer, line);
  const mapping = data as Record<string, unknown>;
  let merged: Node[] | undefined;
  for (const key of Object.keys(mapping)) {
    const marked = marks.has(key) ? marks.read(key) : undefined;
    const name = marked ? marked.text : key;
    const keyLine = marked ? marked.line : 0;
    if (marked?.tag === "complex" || name === "[object Object]") {
      throw complexKeyError(marks.text, layer);
    }
    const node = build(mapping[key], layer, marks, depth + 1, keyLine);
    if (name === "<<" && !marked?.tag) {
      const sources = node instanceof List ? node.items : [node];
      if (!sources.every((source) => source instanceof Section)) {
        throw layer.error('"<<" takes a mapping, or a list of mappings', keyLine);
      }
      merged = merged ? merged.concat(sources) : sources;
    } else if (section.children.has(name)) {
      throw duplicateKey(layer, name, keyLine);
    } else section.set(name, node);
  }
  for (const source of merged ?? []) {
    for (const [name, node] of (source as Section).children) {
      if (!section.children.has(name)) section.set(name, node);
    }
  }
  return section;
}

/**
 * @std/yaml only warns of a quote or a bracket that has swallowed the keys after it. So every warning
 * is an error, but for those about a directive, which changes no value.
 */
function onWarning(warning: Error): void {
  if (
    !/^(?:unknown document directive|Cannot handle YAML directive|non-ASCII line breaks)/i.test(
      warning.message,
    )
  ) throw warning;
}

function parse(
  text: string,
  layer: Layer,
  marks: Marks,
  document: number | undefined,
): Node | undefined {
  let documents: unknown[];
  try {
    documents = parseAll(text, { schema: "failsafe", onWarning });
  } catch (error) {
    throw isRefusal(error) ? yamlError(error, text, layer) : error;
  }
  // An extra `---` at the start or the end makes an empty document, which is no reason to refuse.
  const filled = documents.filter((one) => one !== null);
  if (document === undefined && filled.length > 1) {
    throw layer.error(
      `it holds ${documents.length} documents; pick one with the document option, from 0`,
    );
  }
  if (document !== undefined && !(document < Math.max(1, documents.length))) {
    throw layer.error(
      `it has no document ${document}; the document option counts from 0, and there are ${documents.length}`,
    );
  }
  const data = document === undefined ? filled[0] : documents[document];
  if (text.includes("*")) checkAliases(data, layer);
  return data === undefined ? undefined : build(data, layer, marks, 0, 0);
}

function copyLines(from: Node | undefined, to: Node): void {
  if (!from) return;
  to.line = from.line;
  if (from instanceof List && to instanceof List) {
    to.items.forEach((item, index) => copyLines(from.items[index], item));
  } else if (from instanceof Section && to instanceof Section) {
    to.children.forEach((child, name) => copyLines(from.children.get(name), child));
  }
}

/** The parser would run out of memory on many millions of values, before they could be counted. */
function checkSize(text: string, layer: Layer): void {
  let room = atLeastDefault(layer.limits, "values");
  for (let at = 0; text.length - at > room; at++) {
    if (",\n[{".includes(text[at]!) && --room < 0) throw layer.meter.tooMany();
  }
}

export function parseYaml(
  text: string,
  layer: Layer,
  document: number | undefined,
): Node | undefined {
  checkSize(text, layer);
  const marks = new Marks(tidyLines(text, layer));
  // Only an error or `explain` needs a line, so lines cost a second parse then and nothing now.
  const parseWithLines = (): Node | ConfigError | undefined => {
    try {
      return parse(
        marks.withLines(),
        new Layer(layer.name, layer.kind, layer.limits),
        marks,
        document,
      );
    } catch (error) {
      return error instanceof ConfigError ? error : undefined;
    }
  };
  try {
    const node = parse(marks.text, layer, marks, document);
    layer.findLines = () => {
      const lined = parseWithLines();
      if (node && !(lined instanceof ConfigError)) copyLines(lined, node);
    };
    return node;
  } catch (error) {
    const lacksLine = error instanceof ConfigError &&
      error.kind === "ParseError" &&
      !error.origin?.line;
    const lined = lacksLine ? parseWithLines() : undefined;
    throw lined instanceof ConfigError ? lined : error;
  }
}
