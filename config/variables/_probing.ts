// Finding variables where Deno refuses to list them: by asking for each name that could match.
import {
  foldName,
  formatPath,
  type Path,
  type Segment,
  splitPath,
  wordsOf,
} from "../../internal/paths.ts";
import { ANY, type Blueprint, type Shape } from "../../value/siblings.ts";
import type { Node, Variable } from "../tree/_layer.ts";
import type { Variables } from "../tree/_variables.ts";
import type { Cursor } from "../tree/_cursor.ts";
import type { Wanted } from "./_matching.ts";

/** Each way to write two words of one step as one, as `OAUTH_CLIENT_ID` does for `oAuthClientId`. */
function withWordsJoined(steps: readonly string[]): string[][] {
  const usual = steps.map((step) => wordsOf(step).join("_"));
  return usual.flatMap((step, depth) =>
    Array.from(
      step.matchAll(/_/g),
      ({ index }) => usual.with(depth, step.slice(0, index) + step.slice(index + 1)),
    )
  );
}

/** `POOL_SIZE` and `POOLSIZE` for each step, with `_` or with `__` between the steps. */
export function namesFor(path: Path, { prefix, style, options }: Variables<Node>): string[] {
  let spellings: string[][] = [[]];
  for (const step of splitPath(path)) {
    const forms = [...new Set([wordsOf(step).join("_"), foldName(step)])];
    spellings = spellings.flatMap((start) => forms.map((form) => [...start, form])).slice(0, 32);
  }
  spellings.push(...withWordsJoined(splitPath(path)));
  const join = (separator: string): string[] =>
    spellings.map((steps) => prefix + steps.join(separator).toUpperCase());
  if (style !== "key") return [...join("_"), ...join("__")];
  const { separator } = options;
  const inLevels = separator ? [splitPath(path).join(separator), ...join(separator)] : [];
  return [formatPath(path), ...join("."), ...inLevels];
}

/** The variables for the keys of `layers`, or for what is `wanted` and the keys below it. */
export function probe(
  variables: Variables<Node>,
  layers: Cursor,
  wanted?: Wanted,
): Variable[] {
  const found = new Set<Variable>();
  const { names = {}, files } = variables.options;
  const take = (name: string): void => {
    for (const form of files ? [name, `${name}_FILE`] : [name]) {
      const variable = variables.get(form);
      if (variable) found.add(variable);
    }
  };
  const ask = (path: Path): void => {
    if (path.length > 0) namesFor(path, variables).forEach(take);
  };
  /** `above` has the shapes on the way, so that a schema which holds itself comes to an end. */
  const walk = (path: Path, cursor: Cursor, shape: Shape, above: readonly Shape[]): void => {
    ask(path);
    if (above.filter((one) => one === shape).length > 2 && shape !== ANY && !cursor.exists) return;
    const below = (step: Segment, cursor: Cursor, type: Blueprint | undefined): void =>
      walk([...path, step], cursor, type?.shape ?? ANY, [...above, shape]);
    if (shape.kind === "any" && shape.branches) {
      return shape.branches.forEach((one) => walk(path, cursor, one.shape, [...above, shape]));
    }
    const item = "item" in shape ? shape.item : undefined;
    if (shape.kind === "list" || cursor.isList()) {
      const { items } = cursor.items();
      // Past the end, go on while there are more. The last item shows which fields to ask for.
      let foundMore = false;
      for (let index = 0; index <= items.length || foundMore; index++) {
        const before = found.size;
        below(index, items[index] ?? items.at(-1) ?? cursor.at([index]), item);
        foundMore = found.size > before;
      }
    }
    for (const [name, entry] of cursor.entries()) below(name, entry, item);
    if (shape.kind !== "object") return;
    for (const [name, field] of shape.fields) below(name, cursor.at([name]), field);
  };
  Object.keys(names).forEach(take);
  const path = wanted?.path ?? [];
  for (let length = 1; length < path.length; length++) {
    ask(path.slice(0, length));
  }
  walk(path, layers.at(path), wanted?.shape ?? ANY, []);
  return [...found];
}
