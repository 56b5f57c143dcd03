// Which keys the fields of a schema take, and which they leave.
import { foldName, isIndex, partsOf } from "../../internal/paths.ts";
import type { Fields, Shape } from "../../value/siblings.ts";
import { Cursor } from "../layers/_cursor.ts";
import { Leaf, type Node, Section } from "../tree/_layer.ts";

const NO_FIELDS: Fields = new Map();

/** In each layer: the exact name, else those that differ only in case, `_` and `-`. */
function namesIn(section: Section, name: string, fields: Fields): readonly string[] {
  if (section.children.has(name) || section.dotted?.has(name)) return [name];
  return section.spellings(foldName(name)).filter((other) => !fields.has(other));
}

export function fieldAt(cursor: Cursor, name: string, fields: Fields = NO_FIELDS): Cursor {
  const parts = partsOf(name);
  if (parts) return parts.reduce((above, part) => fieldAt(above, part), cursor);
  const found = cursor.select(name, (section) => namesIn(section, name, fields));
  const first = found.hits[0];
  const second = found.hits[1];
  const isUnclear = first instanceof Leaf && second instanceof Leaf &&
    first.layer === second.layer && first.text !== second.text;
  if (!isUnclear) return found;
  const section = cursor.sections.find((one) => one.layer === first.layer)!;
  const names = namesIn(section, name, fields);
  if (names.length < 2) return found;
  const unclear = Object.assign(new Leaf(first.layer, "?", first.codec, first.line), {
    name: first.name,
  });
  unclear.fault = {
    kind: "MergeError",
    reason: `is set as both "${names.join('" and "')}"; remove one`,
  };
  return new Cursor([unclear]);
}

/** The entries that no field takes. The variables of an unprefixed environment are left out. */
export function unclaimed(cursor: Cursor, fields: Fields): [string, Cursor][] {
  let left: Map<string, Node[]> | undefined;
  for (const section of cursor.live) {
    if (!(section instanceof Section) || section.layer.isAmbient) continue;
    let claimed: Set<string> | undefined;
    for (const name of section.children.keys()) {
      if (fields.has(name)) continue;
      const node = section.children.get(name)!;
      claimed ??= new Set(
        [...fields.keys()].flatMap((field) =>
          namesIn(section, partsOf(field)?.[0] ?? field, fields)
        ),
      );
      if (claimed.has(partsOf(name)?.[0] ?? name)) continue;
      left ??= new Map();
      left.set(name, [
        ...left.get(name) ?? [],
        node,
        ...node instanceof Section && node.own ? [node.own] : [],
      ]);
    }
  }
  return left ? Array.from(left, ([name, hits]) => [name, new Cursor(hits)]) : [];
}

/**
 * The entries of a record of plain values. `level.org.acme=debug` in a `.properties` file has no
 * sections of its own making, so it is the entry `org.acme`.
 */
export function flatEntries(cursor: Cursor, prefix = ""): [string, Cursor][] {
  return cursor.entries().flatMap(([name, entry]): [string, Cursor][] => {
    const { sections } = entry;
    const isSplit = sections.length > 0 && sections.every((one) => one.isImplied) && !entry.isList;
    const below = isSplit ? flatEntries(entry, `${prefix}${name}.`) : [];
    return isSplit && !entry.value ? below : [[prefix + name, entry], ...below];
  });
}

/**
 * Whether `node` is there only because a longer name was split, and is of no use to a read of
 * `shape`: APP_TIMEOUT_MS for a number named `timeout`, or APP_HOSTS_EXTRA for a list of hosts.
 */
export function isStrayFor(shape: Shape, node: Node): boolean {
  if (!(node instanceof Section) || !node.isImplied) return false;
  if (shape.kind === "list") {
    return isStrayFor(shape.item.shape, node) && ![...node.children.keys()].some(isIndex);
  }
  return shape.kind === "scalar" &&
    !["json", "stringMap"].includes(shape.codec.name) &&
    !node.children.has("0");
}

/** What a field leaves unread at its own key: keys below a value, or a value beside a section. */
export function unreadAt(
  found: Cursor,
  shape: Shape,
  name = "",
  fields: Fields = NO_FIELDS,
): Cursor | undefined {
  const { live } = found;
  if (live.length === 0 || (live.length === 1 && live[0] instanceof Leaf)) return undefined;
  const branches = shape.kind === "any" ? shape.branches : undefined;
  const isSection = ({ kind }: Shape): boolean => kind === "object" || kind === "record";
  const wantsSection = branches?.every((one) => isSection(one.shape)) ?? isSection(shape);
  const takesAnything = shape.kind === "scalar"
    ? shape.codec.name === "json"
    : shape.kind === "any" && !branches;
  const isBeside = (node: Node): boolean =>
    node instanceof Leaf
      ? wantsSection && /^\s*[^\s{]/.test(node.text ?? "") &&
        live.some((one) => one instanceof Section)
      : takesAnything && node instanceof Section && found.value instanceof Leaf && !found.isList;
  const unread = live.filter((node) =>
    !node.layer.isAmbient && (isStrayFor(shape, node) || isBeside(node))
  );
  const isTaken = unread.length === 0 ||
    unread.some((node) =>
      node instanceof Section &&
      [...node.children.keys()].some((below) => fields.has(`${name}.${below}`))
    );
  return isTaken ? undefined : new Cursor(unread);
}
