// Finding variables where Deno refuses to list them: by asking for each name that could match.
import { foldName, formatPath, type Path, splitPath, wordsOf } from "../../internal/paths.ts";
import type { Shape } from "../../value/siblings.ts";
import type { Leaf, List, Variable } from "../tree/_layer.ts";
import type { Variables } from "../tree/_variables.ts";
import type { Cursor } from "./_cursor.ts";
import type { Query } from "./_matching.ts";

/** `POOL_SIZE` and `POOLSIZE` for each step, with `_` or with `__` between the steps. */
function namesFor(path: Path, { prefix, style }: Variables<Leaf | List>): string[] {
  let spellings: string[][] = [[]];
  for (const step of splitPath(path)) {
    const forms = [...new Set([wordsOf(step).join("_"), foldName(step)])];
    spellings = spellings.flatMap((start) => forms.map((form) => [...start, form])).slice(0, 32);
  }
  const join = (separator: string): string[] =>
    spellings.map((steps) => prefix + steps.join(separator).toUpperCase());
  return style === "key" ? [formatPath(path), ...join(".")] : [...join("_"), ...join("__")];
}

/** The variables for the keys of `layers`, or for what `query` names and the keys below it. */
export function probe(
  variables: Variables<Leaf | List>,
  layers: Cursor,
  query?: Query,
): Variable[] {
  const found = new Set<Variable>();
  const ask = (path: Path): void => {
    for (const name of path.length > 0 ? namesFor(path, variables) : []) {
      const variable = variables.get(name);
      if (variable) found.add(variable);
    }
  };
  const walk = (path: Path, cursor: Cursor, shape: Shape | undefined): void => {
    ask(path);
    const item = shape && "item" in shape ? shape.item.shape : undefined;
    if (shape?.kind === "list" || cursor.isList) {
      const { items } = cursor.items();
      // Past the end, go on while there are more. The last item shows which fields to ask for.
      for (let index = 0, before = -1; index <= items.length || found.size > before; index++) {
        before = found.size;
        walk([...path, index], items[index] ?? items.at(-1) ?? cursor.at([index]), item);
      }
    }
    for (const [name, entry] of cursor.entries()) {
      walk([...path, name], entry, item);
    }
    if (shape?.kind !== "object") return;
    for (const [name, field] of shape.fields) {
      walk([...path, name], cursor.at([name]), field.shape);
    }
  };
  const path = query?.path ?? [];
  for (let length = 1; length < path.length; length++) {
    ask(path.slice(0, length));
  }
  walk(path, layers.at(path), query?.shape);
  return [...found];
}
