// Filling a layer: what a format, a source or a write does before anything reads it.
import { isIndex, parseKey, type Path, type Segment } from "../../internal/paths.ts";
import { string } from "../../value/siblings.ts";
import { atLeastDefault } from "../options.ts";
import { type Layer, Leaf, List, type Node, Section } from "./_layer.ts";
import { forEachChild } from "./_nodes.ts";
import { type NameStyle, Variables } from "./_variables.ts";

/** A leaf of plain text, from a variable, a flag or a mounted file if `name` is given. */
export function textLeaf(layer: Layer, text: string, line: number, name?: string): Leaf {
  layer.meter.count(1, line);
  const leaf = new Leaf(layer, text, string, line);
  leaf.name = name;
  return leaf;
}

/** Makes `layer` one of values that are matched to keys by their names. */
export function matchByName(layer: Layer, prefix: string, style: NameStyle): Variables<Node> {
  layer.variables = new Variables(prefix, style, layer.options, layer.meter);
  return layer.variables;
}

/** Prepares an environment or a `.env` file. With no option for them, its variables are its keys. */
export function expectVariables(layer: Layer, { canList = true } = {}): void {
  const { prefix, names, separator, files, skipBlank } = layer.options;
  if (prefix !== undefined) matchByName(layer, prefix, "variable");
  else if (names || separator || files || skipBlank || !canList) matchByName(layer, "", "key");
}

/** Makes the lines of a `.env` file its variables, under the options that it has now. */
export function takeLines(layer: Layer): void {
  layer.root = new Section(layer);
  expectVariables(layer);
  for (const [name, leaf] of layer.scope!) addVariable(layer, name, leaf);
}

export function addVariable(layer: Layer, name: string, node: Node): void {
  if (layer.variables) layer.variables.add(name, node);
  else insert(layer.root, parseKey(name), node);
}

/** Puts `node` at `path`, and makes the sections on the way. A value keeps the keys below it. */
export function insert(root: Section, path: Path, node: Node): void {
  root.layer.meter.checkDepth(path.length, node.line);
  let parent: Section | List = root;
  for (let depth = 0; depth < path.length - 1; depth++) {
    const old = nodeBelow(parent, path[depth]!);
    const next = path[depth + 1]!;
    const holder = canHold(old, next) ? old : sectionInPlaceOf(old, next, root, node.line);
    putChild(parent, path[depth]!, holder);
    parent = holder;
  }
  const last = path.at(-1);
  if (last === undefined) return;
  const old = nodeBelow(parent, last);
  if (old instanceof Section && canStandBeside(node, old)) {
    old.own = node;
    putChild(parent, last, old);
  } else putChild(parent, last, node);
}

export function nodeBelow(parent: Section | List, step: Segment): Node | undefined {
  return parent instanceof List ? parent.items[Number(step)] : parent.children.get(String(step));
}

function putChild(parent: Section | List, step: Segment, node: Node): void {
  if (parent instanceof List) {
    parent.items[Number(step)] = node;
    return;
  }
  const name = String(step);
  if (typeof step !== "number") parent.isIndexed = false;
  if (isIndex(name)) parent.layer.hasIndexes = true;
  if (parent.children.get(name) !== node) parent.set(name, node);
}

/** A section takes any step. A whole list takes the index of an item, or the next one. */
function canHold(node: Node | undefined, step: Segment): node is Section | List {
  if (!(node instanceof List)) return node instanceof Section;
  return !node.appends && isIndex(String(step)) && Number(step) <= node.items.length;
}

function sectionInPlaceOf(
  old: Leaf | List | undefined,
  next: Segment,
  root: Section,
  line: number,
): Section {
  const { layer } = root;
  // A document's parser has counted its sections, and a read builds on a root of its own.
  if (layer.rules.isText && root === layer.root) layer.meter.count(1, line);
  const section = new Section(layer, line, true);
  section.isIndexed = typeof next === "number";
  if (old instanceof Leaf && old.text === null) section.replaces = true;
  else section.own = old;
  return section;
}

/** Whether `node` becomes the own value of `section`, and leaves the keys below it in place. */
function canStandBeside(node: Node, section: Section): node is Leaf | List {
  // In a file, `hosts=a` and `hosts[1]=b` add up in any order; from code, the later write wins.
  if (section.isIndexed && !node.layer.rules.isText) return false;
  return node instanceof Leaf ? node.text !== null : node instanceof List && node.isRepeat;
}

/** What one level of a key costs besides its name, in characters. */
const LEVEL_COST = 8;

/** The length of every key at and below `node`, whose own key has the length `own`. */
function keyLengths(node: Node, own: number): number {
  if (node instanceof Leaf) return own;
  let sum = own;
  forEachChild(node, (child, step) => {
    sum += keyLengths(child, own + String(step).length + LEVEL_COST);
  });
  return sum;
}

/** Ends the loading. A listing spells out every key, so long ways to many values are refused. */
export function finish(layer: Layer): void {
  layer.meter.stop();
  const most = 4 * atLeastDefault(layer.limits, "sourceBytes");
  // Text has no way to write a name once for many keys.
  if (layer.rules.isText || layer.meter.mostKeyLength(LEVEL_COST) <= most) return;
  if (keyLengths(layer.root, 0) <= most) return;
  const cause = `its keys, written out, come to more than ${most} characters`;
  throw layer.meter.excess(`${cause}; raise limits.sourceBytes to allow that`);
}
