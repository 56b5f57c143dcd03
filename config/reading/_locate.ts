// From a path to its key in a view, along the way that `bind` takes.
import { foldName, partsOf, type Path, type Segment, splitPath } from "../../internal/paths.ts";
import {
  ANY,
  type Blueprint,
  type Fields,
  placeAt,
  type Shape,
  topOf,
  UNNAMED,
} from "../../value/siblings.ts";
import { Cursor } from "../tree/_cursor.ts";
import { fieldsNamed, fieldsOf, isDataShape, isSectionShape, shapesIn } from "../tree/_shapes.ts";
import { fieldAt } from "../tree/_spelling.ts";
import type { View } from "../layers/_view.ts";
import { Leaf } from "../tree/_layer.ts";
import type { Key, Texts } from "./_key.ts";
import { openList, openSection, resolve } from "./_resolve.ts";

/** One step down, as the schema sees it. */
export interface Step {
  readonly name: Segment;
  readonly type?: Blueprint | undefined;
  /** For a field, which is found under any spelling: all the fields of its section. */
  readonly fields?: Fields | undefined;
}

export const topOfView = ({ root, query }: View): Key => ({
  parent: undefined,
  name: undefined,
  cursor: root,
  type: query.path.length === 0 ? query.type : undefined,
});

/** The field that the first of `names` spell. One such as `"db.host"` takes several of them. */
function fieldFor(fields: Fields, names: Path): string | undefined {
  for (let count = 1; count <= names.length; count++) {
    const joined = names.slice(0, count).join(".");
    if (fields.has(joined)) return joined;
    const spelled = fieldsNamed(fields, foldName(joined))
      .find((field) => splitPath([field]).length === count);
    if (spelled !== undefined) return spelled;
  }
  return undefined;
}

/** The steps that `path` stands for below `type`. Where the schema ends, they are plain names. */
export function stepsOf(path: Path, type: Blueprint | undefined): Step[] {
  const [first, ...rest] = path;
  if (first === undefined) return [];
  if (!type) return path.map((name) => ({ name }));
  const { shape } = type;
  const fields = fieldsOf(shape);
  const names = [...partsOf(String(first)) ?? [first], ...rest];
  const field = fieldFor(fields, names);
  if (field !== undefined) {
    const inner = placeAt(topOf(type), field)!.type;
    const below = names.slice(splitPath([field]).length);
    return [{ name: field, type: inner, fields }, ...stepsOf(below, inner)];
  }
  // In a record of plain values, `org.acme` is one entry.
  if (shape.kind === "record" && shape.item.shape.kind === "scalar") {
    const isOneName = rest.every((name) => typeof name === "string");
    if (isOneName && !isDataShape(shape.item.shape)) {
      return [{ name: path.join("."), type: shape.item }];
    }
  }
  const found = placeAt(topOf(type), first)?.type;
  const inner = found === UNNAMED ? undefined : found;
  return [{ name: first, type: inner }, ...stepsOf(rest, inner)];
}

/** The steps from the top of `view` to what its query asks for. */
export function stepsToQuery({ query: { path, type } }: View): Step[] {
  return path.map((name, index) => ({ name, type: index === path.length - 1 ? type : undefined }));
}

const SECTION: Shape = { kind: "object", fields: new Map() };

/** `key` as the step `next` finds it: past what is passed over, and with JSON text opened. */
export function asParent(key: Key, texts: Texts, next?: Segment): Key {
  const shape = key.type?.shape ?? ANY;
  // An index says that a list is wanted, so a blank is passed over even without a type.
  const resolved = resolve(key, texts, typeof next === "number" ? shape : key.type?.shape);
  if (isDataShape(shape) && resolved.cursor.value instanceof Leaf) {
    // To `t.json` the text is the whole value, and is not merged with lower layers.
    const alone = { ...resolved, cursor: new Cursor([resolved.cursor.value]) };
    const opened = openSection(alone, texts).key;
    return opened === alone ? resolved : opened;
  }
  if (!key.type && typeof next === "string") return openSection(resolved, texts).key;
  if (!shapesIn(shape).some(isSectionShape)) return resolved;
  return openSection(resolve(resolved, texts, SECTION), texts).key;
}

/** The key one step below `parent`, not yet resolved. An index also reaches into a list's text. */
export function keyBelow(parent: Key, { name, type, fields }: Step, texts: Texts): Key {
  const isInText = typeof name === "number" && parent.cursor.value instanceof Leaf;
  const item = isInText ? openList(parent, texts).items[name] : undefined;
  const cursor = item ??
    (fields ? fieldAt(parent.cursor, String(name), fields) : parent.cursor.at([name]));
  return { parent, name, cursor, type };
}

function follow(key: Key, steps: readonly Step[], texts: Texts): Key {
  return steps.reduce(
    (above, step) => keyBelow(asParent(above, texts, step.name), step, texts),
    key,
  );
}

/** The key that the query of `view` asks for, not yet resolved. */
export function queriedKey(view: View, texts: Texts): Key {
  return follow(topOfView(view), stepsToQuery(view), texts);
}

/** The same for `path`, or `undefined` if that is not at or below what the query asks for. */
export function locate(view: View, path: Path, texts: Texts): Key | undefined {
  const start = splitPath(view.query.path);
  if (!start.every((name, index) => name === String(path[index]))) return undefined;
  const steps = stepsOf(path.slice(start.length), view.query.type);
  return follow(queriedKey(view, texts), steps, texts);
}
