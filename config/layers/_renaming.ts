// Old names for the keys of a schema. In each layer, what stands under the old name is moved.
import { foldName, type Path, type Segment, splitPath } from "../../internal/paths.ts";
import type { Blueprint, Shape } from "../../value/siblings.ts";
import { insert } from "../tree/_building.ts";
import { type Node, Section } from "../tree/_layer.ts";
import { shellOf } from "../tree/_nodes.ts";
import { Cursor } from "../tree/_cursor.ts";
import { isDataShape, shapesIn } from "../tree/_shapes.ts";
import { fieldAt } from "../tree/_spelling.ts";

export interface Renaming {
  readonly from: Path;
  readonly to: Path;
  /** What the schema has at the new key. */
  readonly type: Blueprint;
}

/** What one layer had under an old name. */
export type Move = Renaming & { readonly node: Node };

/** The shape of `type`, which stands at `depth`, with its old keys too, so that variables find them. */
export function withOldKeys(type: Blueprint, depth: number, renamings: readonly Renaming[]): Shape {
  if (renamings.length === 0) return type.shape;
  const wrap = (inner: Blueprint, step: string | number): Blueprint => ({
    ...inner,
    shape: typeof step === "number"
      ? { kind: "list", item: inner }
      : { kind: "object", fields: new Map([[step, inner]]) },
  });
  const old = renamings.map(({ from, type }) => from.slice(depth).reduceRight(wrap, type));
  return { kind: "any", branches: [type, ...old] };
}

/** Whether `path` is `start` or a key below it, in any spelling. */
function startsWith(path: Path, start: Path): boolean {
  return splitPath(start).every((name, at) => foldName(name) === foldName(String(path[at] ?? "")));
}

/** With `log` renamed to `log.level`, a section `log` is no use of the old name. */
export function isInNewForm(node: Node, { from, to, type }: Renaming): boolean {
  if (!(node instanceof Section) || to.length <= from.length || !startsWith(to, from)) return false;
  const has = (name: Segment): boolean => node.spellings(foldName(String(name))).length > 0;
  // With `db` renamed to `db.primary`, the old form is a section too, with the fields of the new key.
  const mayBeValueOf = (shape: Shape): boolean => {
    if (shape.kind === "object") return [...shape.fields.keys()].some(has);
    if (shape.kind === "list") return node.isIndexed;
    return shape.kind !== "scalar" || isDataShape(shape);
  };
  return has(to[from.length]!) || !shapesIn(type.shape).some(mayBeValueOf);
}

export function movesIn(root: Cursor, renamings: readonly Renaming[]): Move[] {
  return renamings.flatMap((renaming) => {
    const { hits, exists } = renaming.from.reduce(
      (at, step) => typeof step === "number" ? at.at([step]) : fieldAt(at, step),
      root,
    );
    if (!exists) return [];
    const old = hits.filter((node) => !isInNewForm(node, renaming));
    // A section's own value moves with the section.
    const isOwnValue = (node: Node): boolean =>
      old.some((other) => other instanceof Section && other.own === node);
    return old.filter((node) => !isOwnValue(node)).map((node) => ({ ...renaming, node }));
  });
}

export function afterMoves(root: Cursor, moves: readonly Move[]): Cursor {
  const moved = new Set(moves.map(({ node }) => node));
  const hits = root.hits.flatMap((top) => {
    const { layer } = top;
    const added = moves.filter(({ node }) => node.layer === layer).map(({ to, node }) => {
      const section = new Section(layer, 0, true);
      insert(section, to, node);
      return section;
    });
    if (added.length === 0) return top;
    layer.locate(); // the copy needs the lines too
    // Where one layer has both names, the new one comes first, and so wins.
    return [shellOf(top, moved), ...added];
  });
  return new Cursor(hits);
}

/** `path` with its old name, in any spelling, replaced by the new one. */
export function renamedPath(path: Path, renamings: readonly Renaming[]): Path {
  const found = renamings.find(({ from, to }) => startsWith(path, from) && !startsWith(path, to));
  return found ? [...found.to, ...path.slice(splitPath(found.from).length)] : path;
}
