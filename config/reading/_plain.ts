// A configuration, or a part of it, as plain data.
import { assign } from "../../internal/objects.ts";
import type { Segment } from "../../internal/paths.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { Leaf } from "../tree/_layer.ts";

/** A key that knows its cursor and the keys below it. */
interface Walker<Self> {
  readonly cursor: Cursor;
  readonly segment: Segment | undefined;
  members(): Self[];
}

/** A key with both a value and keys below it keeps both: `{ A: "console", "A.layout": "plain" }`. */
function namedMembers<W extends Walker<W>>(
  key: W,
  prefix: string,
  all: [string, W][],
): [string, W][] {
  for (const member of key.members()) {
    const { segment, cursor } = member;
    if (typeof segment === "number") continue;
    all.push([prefix + segment, member]);
    const hasBoth = cursor.live.length > 1 && (cursor.value || cursor.isList());
    if (hasBoth) namedMembers(member, `${prefix}${segment}.`, all);
  }
  return all;
}

/** The items or the members of the plain data of `key`, each with the step to it. */
export function plainMembers<W extends Walker<W>>(key: W): [Segment, W][] {
  if (!key.cursor.isList()) return namedMembers(key, "", []);
  return [...key.members().filter(({ segment }) => typeof segment === "number").entries()];
}

/** A member for which `scalar` gives `undefined` is left out. */
export function plainOf<W extends Walker<W>>(
  key: W,
  scalar: (key: W) => unknown,
  show: (name: string) => string = String,
): unknown {
  const { cursor } = key;
  const isList = cursor.isList();
  if (cursor.value instanceof Leaf && !isList) return scalar(key);
  const members = plainMembers(key);
  if (isList) return members.map(([, item]) => plainOf(item, scalar, show));
  const result = {};
  for (const [name, member] of members) {
    const data = plainOf(member, scalar, show);
    if (data !== undefined) assign(result, show(name as string), data);
  }
  return result;
}
