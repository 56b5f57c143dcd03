// Keys: from text to a path, and from a path into a tree.
import type { Path, Segment } from "../../value/reading/_path.ts";
import { Leaf, List, type Node, partsOf, Section } from "./_nodes.ts";
import { foldName } from "../../value/secrets/names.ts";

const STEP =
  /(?:^|(?<=[^])\.)([^.[\]]+)|\.?\[(?:(0|[1-9]\d{0,14})|("(?:[^"\\]|\\.)*")|'([^']*)'|([^\]"']+))\]/y;

/** Reads `nodes[0].host` and `limits["a.example"]`. Text that is neither is one name. */
export function parseKey(key: string): Segment[] {
  if (typeof key !== "string") throw new TypeError("Cannot use the key: it must be a string");
  if (!key.includes("[")) {
    const parts = key.split(".");
    return parts.includes("") ? [key] : parts;
  }
  const path: Segment[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < key.length;) {
    const match = STEP.exec(key);
    if (!match) return [key];
    const [, name, index, quoted, single, bare] = match;
    try {
      path.push(index ? Number(index) : quoted ? JSON.parse(quoted) : name ?? single ?? bare);
    } catch {
      return [key];
    }
  }
  return path;
}

/** The names on a path, with each dotted one as its parts. */
export function splitPath(path: Path): string[] {
  return path.flatMap((step) => partsOf(String(step)) ?? String(step));
}

/** A key as a variable's name is compared with it: folded, and with no mark between its levels. */
export function foldKey(path: Path): string {
  return foldName(path.join(""));
}

export function isIndex(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(?:0|[1-9]\d*)$/.test(name);
}

/** Puts `node` at `path`, and makes the sections on the way. A value keeps the keys below it. */
export function insert(root: Section, path: Path, node: Node): void {
  const { layer } = root;
  if (path.length > layer.limits.depth) throw layer.tooDeep(node.line);
  let parent: Section | List = root;
  path.forEach((segment, depth) => {
    const name = String(segment);
    const at = parent;
    const old = at instanceof List ? at.items[Number(name)] : at.children.get(name);
    const next = path[depth + 1];
    const put = next === undefined ? settle(old, node) : parent = open(old, next, node);
    if (at instanceof List) at.items[Number(name)] = put;
    else {
      if (typeof segment !== "number") at.isIndexed = false;
      if (isIndex(name)) layer.hasIndexes = true;
      if (put !== old) at.set(name, put);
    }
  });

  function open(old: Node | undefined, next: Segment, node: Node): Section | List {
    if (old instanceof Section) return old;
    if (
      old instanceof List && !old.appends && isIndex(String(next)) &&
      Number(next) <= old.items.length
    ) {
      return old;
    }
    if (layer.isText && root === layer.root) layer.admit(1, node.line); // only while a source loads
    const section = new Section(layer, node.line, true);
    section.isIndexed = typeof next === "number";
    if (old instanceof Leaf && old.text === null) section.replaces = true;
    else section.own = old;
    return section;
  }
}

function settle(old: Node | undefined, node: Node): Node {
  const isValue = node instanceof Leaf ? node.text !== null : node instanceof List && node.isRepeat;
  if (!(old instanceof Section) || !isValue) return node;
  // In a file, `hosts=a` and `hosts[1]=b` add up in any order; from code, the later write wins.
  if (old.isIndexed && !node.layer.isText) return node;
  old.own = node as Leaf | List;
  return old;
}
