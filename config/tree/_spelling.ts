// One key can be written in several ways: `poolSize` or `pool-size`, `a: { b: 1 }` or `"a.b": 1`.
import {
  foldName,
  isIndex,
  partsOf,
  type Path,
  type Segment,
  splitPath,
} from "../../internal/paths.ts";
import type { Fields } from "../../value/siblings.ts";
import { insert } from "./_building.ts";
import { Leaf, type Node, Section } from "./_layer.ts";
import { faultyLeaf, isAtOwnName, isListed } from "./_nodes.ts";
import { Cursor } from "./_cursor.ts";

const NO_FIELDS: Fields = new Map();

/** What the field `name` takes in one layer: that name, else those that differ in case, `_` or `-`. */
export function namesIn(section: Section, name: string, fields: Fields): readonly string[] {
  const { children, dotted, layer: { variables, isUnprefixed } } = section;
  const isExact = children.has(name) || dotted?.has(name) === true;
  if (isExact && !variables) return [name];
  // Variables take their spellings from other layers, so one layer of them can have `DB` beside `db`.
  // `PATH` under its own name is no spelling of `path`: `variables/` decides what a variable sets.
  const all = section.spellings(foldName(name)).filter((one) =>
    one === name || (!fields.has(one) && !isAtOwnName(children.get(one), one))
  );
  if (!variables || !isUnprefixed || all.length < 2) return all;
  const best = all.find((one) => isListed(children.get(one))) ?? (isExact ? name : undefined);
  if (best === undefined) return all;
  return all.filter((one) => one === best || !(children.get(one) instanceof Leaf));
}

/** What the layers have for the field `name`, which is one of `fields`. */
export function fieldAt(cursor: Cursor, name: string, fields: Fields = NO_FIELDS): Cursor {
  const parts = partsOf(name);
  if (parts) return parts.reduce((above, part) => fieldAt(above, part), cursor);
  const found = cursor.select((section) => namesIn(section, name, fields));
  const first = found.hits[0];
  const second = found.hits[1];
  const hasTwoValues = first instanceof Leaf && second instanceof Leaf &&
    first.layer === second.layer && first.text !== second.text;
  if (!hasTwoValues) return found;
  const section = cursor.sections.find(({ layer }) => layer === first.layer)!;
  const names = namesIn(section, name, fields);
  if (names.length < 2) return found;
  const reason = `is set as both "${names.join('" and "')}"; remove one`;
  return new Cursor([faultyLeaf(first, { kind: "MergeError", reason })]);
}

/** What the layers have at `path`, under any spelling. */
export function keyAt(top: Cursor, path: Path): Cursor {
  return path.reduce((at, step) => at.isList() ? at.at([step]) : fieldAt(at, String(step)), top);
}

/** `path`, with each name in the case and with the marks that the layers give it. */
export function asLayersSpell(path: Path, top: Cursor): Path {
  const spelled: Segment[] = [];
  let cursor = top;
  for (const step of path) {
    const folded = foldName(String(step));
    const isItem = isIndex(folded) && folded.length < 16 && cursor.isList();
    const [known = step] = isItem ? [Number(folded)] : cursor.spellings(folded);
    spelled.push(known);
    cursor = cursor.at([known]);
  }
  return spelled;
}

/** The names, dotted or not, under which `cursor` has the key made of `parts`. */
function writtenPath(parts: readonly string[], cursor: Cursor): Segment[] | undefined {
  if (parts.length === 0) return [];
  for (let count = 1; count <= parts.length; count++) {
    const name = parts.slice(0, count).join(".");
    const entry = cursor.entry(name);
    const rest = !entry.isEmpty && writtenPath(parts.slice(count), entry);
    if (rest) return [isIndex(name) && cursor.isList() ? Number(name) : name, ...rest];
  }
  return undefined;
}

/** `path`, with its dots where `lower` has them, as far as `lower` has it. */
export function spell(path: Path, lower: Cursor): Path {
  let known = 0;
  let entry = lower;
  for (const step of path) {
    entry = entry.entry(String(step));
    if (entry.isEmpty) break;
    known++;
  }
  for (let length = path.length; length > known; length--) {
    const found = writtenPath(splitPath(path.slice(0, length)), lower);
    if (found) return [...found, ...path.slice(length)];
  }
  return path;
}

/** Whether `root` has something at `path`, or a value on the way to it. */
function isTaken(root: Section, path: Path): boolean {
  let node: Node | undefined = root;
  for (const step of path) if (node instanceof Section) node = node.children.get(String(step));
  return node !== undefined;
}

/** Moves the values of a new layer to where `lower` has the same keys, so that a listing shows each once. */
export function respell(root: Section, lower: Cursor): void {
  const moves: [Path, Node][] = [];

  const takeOut = (section: Section, above: Path): void => {
    for (const [name, child] of [...section.children]) {
      const path = [...above, name];
      let value: Node | undefined = child;
      if (child instanceof Section && child.children.size > 0) {
        takeOut(child, path);
        if (child.children.size > 0) continue;
        // All its keys have moved, so only its own value is left, if it has one.
        value = child.own;
        // A written section still replaces a lower layer's value, such as `APP_DB={…}`.
        const replacesValue = !child.isImplied && lower.at(path).value !== undefined;
        if (value) section.set(name, value);
        else if (!replacesValue) section.delete(name);
      }
      if (!value) continue;
      const spelled = spell(path, lower);
      if (spelled === path || isTaken(root, spelled)) continue;
      root.layer.locate(); // lines are found by where a value was written
      section.delete(name);
      moves.push([spelled, value]);
    }
  };

  takeOut(root, []);
  for (const [path, node] of moves) insert(root, path, node);
}
