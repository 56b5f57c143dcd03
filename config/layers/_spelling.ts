// `a: { b: 1 }` and `"a.b": 1` are one key. A new layer takes on the spelling that a key already
// has, so that a listing shows it once.
import { isIndex, type Path, type Segment, splitPath } from "../../internal/paths.ts";
import { insert } from "../tree/_building.ts";
import { type Node, Section } from "../tree/_layer.ts";
import type { Cursor } from "./_cursor.ts";

function find(parts: readonly string[], cursor: Cursor): Segment[] | undefined {
  if (parts.length === 0) return [];
  for (let count = 1; count <= parts.length; count++) {
    const name = parts.slice(0, count).join(".");
    const entry = cursor.entry(name);
    const rest = !entry.isEmpty && find(parts.slice(count), entry);
    if (rest) return [isIndex(name) && cursor.isList ? Number(name) : name, ...rest];
  }
  return undefined;
}

/** `path` as `lower` spells it, as far as `lower` has it. */
export function spell(path: Path, lower: Cursor): Path {
  let entry = lower;
  let known = 0;
  while (known < path.length && !(entry = entry.entry(String(path[known]))).isEmpty) known++;
  for (let length = path.length; length > known; length--) {
    const parts = splitPath(path.slice(0, length));
    const found = find(parts, lower);
    if (found) return [...found, ...path.slice(length)];
  }
  return path;
}

/** Moves the values of `root` to where `lower` has the same keys. */
export function respell(root: Section, lower: Cursor): void {
  const moves: [Path, Node][] = [];
  const isTaken = (path: Path): boolean =>
    path.reduce<Node | undefined>(
      (node, step) => node instanceof Section ? node.children.get(String(step)) : node,
      root,
    ) !== undefined;

  const collect = (section: Section, above: Path): void => {
    for (const [name, node] of [...section.children]) {
      const path = [...above, name];
      if (node instanceof Section && node.children.size > 0) {
        collect(node, path);
        if (node.children.size > 0) continue;
        if (node.own) section.set(name, node.own);
        else section.delete(name);
      }
      const left = section.children.get(name);
      const spelled = left ? spell(path, lower) : path;
      if (spelled === path || isTaken(spelled)) continue;
      root.layer.locate(); // lines are found by where a value was written
      section.delete(name);
      moves.push([spelled, left!]);
    }
  };

  collect(root, []);
  for (const [path, node] of moves) insert(root, path, node);
}
