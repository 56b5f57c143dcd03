// Old names for the keys of a schema. In each layer, what stands under the old name is moved.
import { foldName, type Path, splitPath } from "../../internal/paths.ts";
import type { Blueprint, Shape } from "../../value/siblings.ts";
import { insert } from "../tree/_building.ts";
import { type Node, Section } from "../tree/_layer.ts";
import { shellOf } from "../tree/_nodes.ts";
import { Cursor } from "./_cursor.ts";
import { fieldAt } from "./_spelling.ts";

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

export function movesIn(root: Cursor, renamings: readonly Renaming[]): Move[] {
  return renamings.flatMap((renaming) => {
    const { hits, exists } = renaming.from.reduce(
      (at, step) => typeof step === "number" ? at.at([step]) : fieldAt(at, step),
      root,
    );
    if (!exists) return [];
    // A section's own value moves with the section.
    const isOwnValue = (node: Node): boolean =>
      hits.some((other) => other instanceof Section && other.own === node);
    return hits.filter((node) => !isOwnValue(node)).map((node) => ({ ...renaming, node }));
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
  const startsWith = (start: Path): boolean =>
    splitPath(start).every((name, at) => foldName(name) === foldName(String(path[at] ?? "")));
  const found = renamings.find(({ from, to }) => startsWith(from) && !startsWith(to));
  return found ? [...found.to, ...path.slice(splitPath(found.from).length)] : path;
}
