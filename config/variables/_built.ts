// A variable does not replace a value that is built from it. With `host: ${DB_HOST}.internal` under
// `db`, that is `db.host`, though `DB_HOST` spells the key.
import { parseKey, type Path } from "../../internal/paths.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf, List, type Node } from "../tree/_layer.ts";
import { forEachLeaf, referencedNames } from "../tree/_nodes.ts";
import { keyAt } from "../tree/_spelling.ts";

/** Whether `name` goes into `value`, by any number of references. */
function goesInto(name: string, value: Node, known: Cursor, layers: readonly Layer[]): boolean {
  const reached = new Set([value]);
  for (const node of reached) {
    const names: string[] = [];
    forEachLeaf(node, (leaf) => names.push(...referencedNames(leaf)));
    if (names.includes(name)) return true;
    for (const other of names) {
      const next = known.at(parseKey(other)).value ??
        layers.findLast(({ scope }) => scope?.has(other))?.scope?.get(other);
      if (next) reached.add(next);
    }
  }
  return false;
}

/** The value at `path`, or the list that has its item, if it is built from the variable `name`. */
export function builtFrom(
  name: string,
  path: Path,
  { known, layers }: { readonly known: Cursor; readonly layers: readonly Layer[] },
): Leaf | List | undefined {
  const parent = keyAt(known, path.slice(0, -1));
  const value = parent.value instanceof List ? parent.value : keyAt(parent, path.slice(-1)).value;
  // A real `PATH` does win over the line `PATH=${PATH}:/opt/bin`, as in every dotenv tool.
  if (!value || (value instanceof Leaf && value.name === name)) return undefined;
  return goesInto(name, value, known, layers) ? value : undefined;
}
