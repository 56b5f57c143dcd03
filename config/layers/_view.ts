// Placing: from the layers and what a read asks for, to a view in which every value has its key.
import { foldKey, type Path } from "../../internal/paths.ts";
import { ANY, type Blueprint } from "../../value/siblings.ts";
import { Cursor } from "../tree/_cursor.ts";
import type { Layer, Section } from "../tree/_layer.ts";
import type { Wanted } from "../variables/_matching.ts";
import { arrange, type Arranged, mayBeClaimed, type Purpose } from "../variables/_arranging.ts";
import { afterMoves, type Move, movesIn, type Renaming, withOldKeys } from "./_renaming.ts";

/** What a read asks for. */
export interface Query extends Purpose {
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
  readonly placed: ReadonlyMap<Layer, Arranged>;
  readonly moves: readonly Move[];
}

function wantedBy({ path, type, isSchema, renamings = [] }: Query): Wanted | undefined {
  if (!type) return path.length > 0 ? { path, shape: ANY, isSchema } : undefined;
  return { path, shape: withOldKeys(type, path.length, renamings), isSchema };
}

/** `layers` are bottom first. */
export function viewOf(layers: readonly Layer[], query: Query): View {
  const wanted = wantedBy(query);
  const hasDottedNames = layers.some((layer) => layer.hasDottedNames);
  const isNamed = ({ variables, isEnvironment }: Layer): boolean =>
    Boolean(variables) || isEnvironment;
  /** The sections of each layer, in the order of a cursor. One with variables has none until its turn. */
  const roots = layers.map((layer): readonly Section[] => isNamed(layer) ? [] : [layer.root]);
  const top = (): Cursor => new Cursor(roots.toReversed().flat());
  const placed = new Map<Layer, Arranged>();
  layers.forEach((layer, index) => {
    if (!isNamed(layer)) return;
    placed.set(layer, arrange(layer, { known: top(), wanted, hasDottedNames, layers }, query));
    roots[index] = placed.get(layer)!.sections;
  });
  const root = top();
  const moves = movesIn(root, query.renamings ?? []);
  return { query, root: moves.length > 0 ? afterMoves(root, moves) : root, placed, moves };
}

/** Whether `query` may put any value elsewhere than a listing has it. */
export function mayDiffer(listing: () => View, query: Query): boolean {
  if (query.isSchema || query.renamings?.length || query.shown) return true;
  if (query.path.length === 0 && !query.type && !query.needsGrants) return false;
  const key = foldKey(query.path);
  return [...listing().placed].some(([layer, placed]) => mayBeClaimed(layer, placed, key));
}
