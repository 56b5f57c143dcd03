// A configuration, or a part of it, as plain data.
import { assign } from "../../internal/objects.ts";
import type { Segment } from "../../internal/paths.ts";
import type { Cursor } from "../tree/_cursor.ts";
import { Leaf } from "../tree/_layer.ts";

/** A key that knows its cursor and the keys below it. */
interface Walker<Self> {
  readonly cursor: Cursor;
  readonly segment: Segment | undefined;
  members(): Self[];
}

interface PlainOptions<W> {
  /** The name of a member, as the data has it. */
  readonly show?: (name: string, section: W) => string;
  /** What stands for a member of a section. It is left out if that has no value. */
  readonly open?: (key: W) => W;
}

/** A key with both a value and keys below it keeps both: `{ A: "console", "A.layout": "plain" }`. */
function namedMembers<W extends Walker<W>>(
  key: W,
  prefix: string,
  all: [string, W][],
  open: PlainOptions<W>["open"],
): [string, W][] {
  for (const written of key.members()) {
    const member = open?.(written) ?? written;
    const { segment, cursor } = member;
    if (typeof segment === "number" || (member !== written && !cursor.exists)) continue;
    all.push([prefix + segment, member]);
    const hasBoth = cursor.live.length > 1 && (cursor.value || cursor.isList());
    if (hasBoth) namedMembers(member, `${prefix}${segment}.`, all, open);
  }
  return all;
}

/** The items or the members of the plain data of `key`, each with the step to it. */
export function plainMembers<W extends Walker<W>>(
  key: W,
  { open }: PlainOptions<W> = {},
): [Segment, W][] {
  if (!key.cursor.isList()) return namedMembers(key, "", [], open);
  return [...key.members().filter(({ segment }) => typeof segment === "number").entries()];
}

/** A member for which `scalar` gives `undefined` is left out. */
export function plainOf<W extends Walker<W>>(
  key: W,
  scalar: (key: W) => unknown,
  options: PlainOptions<W> = {},
): unknown {
  const { cursor } = key;
  const { show = (name) => name } = options;
  const isList = cursor.isList();
  if (cursor.value instanceof Leaf && !isList) return scalar(key);
  const members = plainMembers(key, options);
  if (isList) return members.map(([, item]) => plainOf(item, scalar, options));
  const result = {};
  for (const [name, member] of members) {
    const data = plainOf(member, scalar, options);
    if (data !== undefined) assign(result, show(name as string, key), data);
  }
  return result;
}
