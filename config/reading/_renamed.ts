// Old names for the keys of a schema. In each layer, what stands under the old name is moved.
import { isPlainObject } from "../../internal/objects.ts";
import { parseKey, type Path } from "../../internal/paths.ts";
import { levelOf, showPath } from "../../internal/secrecy/mod.ts";
import {
  ANY,
  type Blueprint,
  placeAt,
  type SchemaPlace,
  secretPaths,
  topOf,
  UNNAMED,
} from "../../value/siblings.ts";
import type { ConfigIssue } from "../error.ts";
import { Cursor } from "../layers/_cursor.ts";
import type { Store } from "../layers/_store.ts";
import { insert } from "../tree/_building.ts";
import { type Node, Section } from "../tree/_layer.ts";
import { originOf, shellOf } from "../tree/_nodes.ts";
import { fieldAt } from "./_fields.ts";

export interface Renaming {
  readonly from: Path;
  readonly to: Path;
  /** What the schema has at the new key. */
  readonly type: Blueprint;
}

/** Checks the `renamed` option. Its keys are those below `path`, as the schema's are. */
export function renamingsOf(renamed: unknown, type: Blueprint, path: Path): Renaming[] {
  if (!isPlainObject(renamed) || !Object.values(renamed).every((key) => typeof key === "string")) {
    throw new TypeError('Cannot use the option "renamed": it takes old keys and their new ones');
  }
  const placeOf = (key: string): SchemaPlace | undefined => {
    let place: SchemaPlace | undefined = topOf(type, path);
    for (const step of parseKey(key)) {
      // Below a place that takes anything, any key may be.
      if (place && place.type.shape !== ANY) place = placeAt(place, step);
    }
    return place?.type === UNNAMED ? undefined : place;
  };
  return Object.entries(renamed as Record<string, string>).map(([from, to]) => {
    const place = placeOf(to);
    if (!place) {
      throw new TypeError(`Cannot use the option "renamed": the schema has no key "${to}"`);
    }
    return { from: [...path, ...parseKey(from)], to: [...path, ...parseKey(to)], type: place.type };
  });
}

/** A type that has `type` at `path`, so that variables find the key. */
function nestedAt(path: Path, type: Blueprint): Blueprint {
  return path.reduceRight<Blueprint>((inner, step) => ({
    ...inner,
    shape: typeof step === "number"
      ? { kind: "list", item: inner }
      : { kind: "object", fields: new Map([[step, inner]]) },
  }), type);
}

/** The top of the configuration with the old keys moved, and a warning for each that is set. */
export function renamedRoot(
  store: Store,
  path: Path,
  type: Blueprint,
  renamings: readonly Renaming[],
): [Cursor, ConfigIssue[]] {
  const { stack, secretKeys } = store;
  const branches = [
    type,
    ...renamings.map(({ from, type }) => nestedAt(from.slice(path.length), type)),
  ];
  const root = stack.root({ path, shape: { kind: "any", branches }, isSchema: true });
  const warnings: ConfigIssue[] = [];
  const moves: [Path, Node][] = [];
  for (const { from, to, type } of renamings) {
    // Either name may be the one that says that the value is secret.
    const isSecret = [from, to].some((key) =>
      levelOf(undefined, { names: [key], isDeclared: secretKeys.has(key, "") })
    );
    for (const key of isSecret ? [from, to] : secretPaths(type, from)) secretKeys.add(key);
    const old = from.reduce(
      (at, step) => typeof step === "number" ? at.at([step]) : fieldAt(at, step),
      root,
    );
    if (!old.exists) continue;
    const message = `is now "${showPath(to)}"; the old name still works, but change it`;
    for (const node of old.hits) {
      node.layer.locate(); // lines are found by where a value was written
      const isOwn = old.hits.some((other) => other instanceof Section && other.own === node);
      if (isOwn) continue;
      moves.push([to, node]);
      warnings.push({ kind: "RenamedKey", key: showPath(from), message, origin: originOf(node) });
    }
  }
  const moved = new Set(moves.map(([, node]) => node));
  // Where one layer has both names, the new one comes first, and so wins.
  const hits = root.hits.flatMap((top) => {
    const own = moves.filter(([, node]) => node.layer === top.layer).map(([to, node]) => {
      const section = new Section(top.layer, 0, true);
      insert(section, to, node);
      return section;
    });
    return own.length > 0 ? [shellOf(top, moved), ...own] : top;
  });
  return [new Cursor(hits), warnings];
}
