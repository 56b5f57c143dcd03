// Placing: from the layers and what a read asks for, to a view in which every value has its key.
import { foldKey, type Path } from "../../internal/paths.ts";
import { ANY, type Blueprint } from "../../value/siblings.ts";
import type { Layer } from "../tree/_layer.ts";
import { Cursor } from "../tree/_cursor.ts";
import type { Wanted } from "../variables/_matching.ts";
import { isNear, place, type Placed } from "../variables/_placing.ts";
import { probe } from "../variables/_probing.ts";
import { afterMoves, type Move, movesIn, type Renaming, withOldKeys } from "./_renaming.ts";

/** What a read asks for. */
export interface Query {
  readonly path: Path;
  /** Without one, the values are taken as they were written. */
  readonly type?: Blueprint | undefined;
  /** The type is a whole schema, as for `bind`. */
  readonly isSchema?: boolean | undefined;
  readonly renamings?: readonly Renaming[] | undefined;
}

/** Every key, with no type in mind. */
export const LISTING: Query = { path: [] };

/** The layers as one query sees them. Variables that lie away from its path are left out. */
export interface View {
  readonly query: Query;
  /** The top of the configuration. */
  readonly root: Cursor;
  /** What each layer of variables came to. */
  readonly placed: ReadonlyMap<Layer, Placed>;
  readonly moves: readonly Move[];
}

function wantedBy({ path, type, isSchema, renamings = [] }: Query): Wanted | undefined {
  if (!type) return path.length > 0 ? { path, shape: ANY, isSchema } : undefined;
  return { path, shape: withOldKeys(type, path.length, renamings), isSchema };
}

/** `layers` are bottom first. */
export function viewOf(layers: readonly Layer[], query: Query): View {
  const wanted = wantedBy(query);
  const key = foldKey(query.path);
  const hasDottedNames = layers.some((layer) => layer.hasDottedNames);
  const roots = layers.map((layer) => layer.root);
  const top = (): Cursor => new Cursor(roots.toReversed());
  const placed = new Map<Layer, Placed>();
  layers.forEach((layer, index) => {
    const { variables } = layer;
    if (!variables) return;
    const known = top();
    const all = variables.ask ? probe(variables, known, wanted) : [...variables.all.values()];
    const near = all.filter((variable) => isNear(variable, key));
    placed.set(layer, place(near, layer, { known, wanted, hasDottedNames }));
    roots[index] = placed.get(layer)!.root;
  });
  const root = top();
  const moves = movesIn(root, query.renamings ?? []);
  return { query, root: moves.length > 0 ? afterMoves(root, moves) : root, placed, moves };
}

/** Whether `query` may put any value elsewhere than `listing` has it. */
export function mayDiffer(listing: View, query: Query): boolean {
  if (query.renamings?.length) return true;
  if (query.path.length === 0 && !query.type) return false;
  const key = foldKey(query.path);
  for (const [{ variables }, { loose }] of listing.placed) {
    if (query.isSchema || variables!.ask || loose.some((one) => isNear(one, key))) return true;
  }
  return false;
}
