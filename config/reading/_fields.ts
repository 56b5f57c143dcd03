// What a read leaves: the keys that no field takes, and the values that stand beside what it wants.
import { isIndex, partsOf } from "../../internal/paths.ts";
import type { Fields, Shape } from "../../value/siblings.ts";
import { Cursor } from "../tree/_cursor.ts";
import { pushHit } from "../tree/_merge.ts";
import { fieldsOf, isDataShape, isSectionShape, shapesIn } from "../tree/_shapes.ts";
import { namesIn } from "../tree/_spelling.ts";
import { type Layer, Leaf, type Node, Section } from "../tree/_layer.ts";
import { isListed, someLeaf } from "../tree/_nodes.ts";
import { type Key, lineOf } from "./_key.ts";

const NOTHING: readonly Node[] = [];

const firstPart = (name: string): string => partsOf(name)?.[0] ?? name;

/** Without a prefix a variable may be anyone's, but `db__hots` below a known `db` is meant for us. */
export function hasForeignNames(
  { isUnprefixed, options }: Layer,
  { isTop }: { isTop: boolean },
): boolean {
  // A lone `_` is in most names, such as the DB_SERVICE_HOST that Kubernetes sets.
  const marksLevels = options.separator !== undefined && options.separator !== "_";
  return isUnprefixed && (isTop || !marksLevels);
}

/** The names below `key` that dotted fields further up take: `b` below `a`, for a field `"a.b"`. */
function takenFromAbove(key: Key): string[] {
  const taken: string[] = [];
  let way = "";
  for (const { name, parent } of lineOf(key)) {
    if (name === undefined) continue;
    way = `${name}.${way}`;
    const fields = parent?.type ? [...fieldsOf(parent.type.shape).keys()] : [];
    for (const field of fields) if (field.startsWith(way)) taken.push(field.slice(way.length));
  }
  return taken;
}

const isInFile = ({ sections }: Cursor, name: string): boolean =>
  sections.some(({ layer, children }) => !layer.isUnprefixed && children.has(name));

/** The entries of a section that no field takes, apart from other programs' variables. */
export function unclaimed(key: Key, fields: Fields, hasRest: boolean): [string, Cursor][] {
  const left = new Map<string, Node[]>();
  for (const section of key.cursor.sections) {
    const isForeign = hasForeignNames(section.layer, { isTop: key.parent === undefined });
    if (isForeign && !hasRest) continue;
    const others: string[] = [];
    section.children.forEach((child, name) => {
      // Open keys take a variable that `names` lists, or that overrides a file's key.
      const isOurs = !isForeign || someLeaf(child, isListed) || isInFile(key.cursor, name);
      if (!fields.has(name) && isOurs) others.push(name);
    });
    if (others.length === 0) continue;
    const wanted = [...fields.keys(), ...hasRest ? [] : takenFromAbove(key)];
    const claimed = new Set(wanted.flatMap((field) => namesIn(section, firstPart(field), fields)));
    for (const name of others) {
      if (claimed.has(firstPart(name))) continue;
      left.set(name, pushHit(left.get(name) ?? [], section.children.get(name)));
    }
  }
  return Array.from(left, ([name, hits]) => [name, new Cursor(hits)]);
}

/**
 * The entries of a record of plain values. `level.org.acme=debug` in a `.properties` file has no
 * sections of its own making, so it is the entry `org.acme`.
 */
export function flatEntries(cursor: Cursor, prefix = ""): [string, Cursor][] {
  return cursor.entries().flatMap(([name, entry]): [string, Cursor][] => {
    const isSplit = entry.hasSections && entry.sections.every((one) => one.isImplied) &&
      !entry.isList();
    if (!isSplit) return [[prefix + name, entry]];
    const below = flatEntries(entry, `${prefix}${name}.`);
    return entry.value ? [[prefix + name, entry], ...below] : below;
  });
}

/**
 * Whether `node` is there only because a longer name was split, and is of no use to a read of
 * `shape`: APP_TIMEOUT_MS for a number named `timeout`, or APP_HOSTS_EXTRA for a list of hosts.
 */
export function isUnusedBy(shape: Shape, node: Node): boolean {
  if (!(node instanceof Section) || !node.isImplied) return false;
  if (shape.kind === "list") {
    return isUnusedBy(shape.item.shape, node) && ![...node.children.keys()].some(isIndex);
  }
  return shape.kind === "scalar" && !isDataShape(shape) && !node.children.has("0");
}

/** Whether `node` is a value beside the section that `shape` wants, or keys beside its value. */
function isBeside(node: Node, found: Cursor, shape: Shape): boolean {
  if (node instanceof Leaf) {
    const isPlainText = /^\s*[^\s{]/.test(node.text ?? "");
    return isPlainText && found.hasSections && shapesIn(shape).every(isSectionShape);
  }
  const takesAnything = shape.kind === "scalar"
    ? shape.codec.name === "json"
    : shape.kind === "any" && !shape.branches;
  return takesAnything && node instanceof Section && found.value instanceof Leaf && !found.isList();
}

/** What a read of `shape` leaves unread at its own key, which is `name` among `fields` if given. */
export function unreadAt(found: Cursor, shape: Shape, name = "", fields?: Fields): readonly Node[] {
  if (!found.hasSections) return NOTHING;
  const unread = found.live.filter((node) =>
    !node.layer.isUnprefixed && (isUnusedBy(shape, node) || isBeside(node, found, shape))
  );
  // Beside the field `a`, a field `"a.b"` takes what stands below it.
  const hasOwnField = (node: Node): boolean =>
    node instanceof Section &&
    [...node.children.keys()].some((one) => fields?.has(`${name}.${one}`));
  return unread.some(hasOwnField) ? [] : unread;
}
