// The keys that are set, and that the schema does not have.
import { foldKey, foldName, type Path } from "../../../internal/paths.ts";
import { printable } from "../../../internal/text.ts";
import type { ConfigIssue } from "../../error.ts";
import { type Cursor, forEachKey, originAt } from "../../tree/_cursor.ts";
import { fieldsNamed, fieldsOf } from "../../tree/_shapes.ts";
import { Leaf, type Node } from "../../tree/_layer.ts";
import { type Key, pathOf } from "../_key.ts";
import type { Reading } from "../_reading.ts";
import { showKey } from "../_names.ts";
import type { Setting } from "../_setting.ts";
import { fieldsRead } from "./_read.ts";
import { Suggester } from "./_suggest.ts";

export interface UnknownKey {
  readonly path: Path;
  readonly cursor: Cursor;
}

/** A key of another branch of a union is no unknown key, if a higher layer has chosen this branch. */
function isLeftOver({ parent, name, cursor }: Key): boolean {
  const union = parent?.type?.shape;
  if (union?.kind !== "any") return false;
  const chooser = parent!.cursor.live[0]?.layer;
  return fieldsNamed(fieldsOf(union), foldName(String(name))).length > 0 &&
    cursor.live.every(({ layer }) => layer !== chooser && !layer.variables);
}

/** Kubernetes mounts its own files in `/run/secrets`, and so do the clouds that host it. */
const SERVICE_ACCOUNT = /[/\\][\w-]+(?:\.[\w-]+)+[/\\]serviceaccount[/\\]/;

/** Whether `node` is a file that is meant for another program, and so is no unknown key. */
function isForeignFile(node: Node | undefined): boolean {
  if (!(node instanceof Leaf) || node.layer.kind !== "folder") return false;
  return node.fault?.kind === "IoError" || SERVICE_ACCOUNT.test(node.name ?? "");
}

export function unknownKeysOf(reading: Reading): UnknownKey[] {
  const unread = reading.notes.filter(({ about, key }) => about === "unread" && !isLeftOver(key));
  if (unread.length === 0) return [];
  const referenced = reading.referenced();
  const extras = new Map<Node | undefined, UnknownKey>();
  for (const { key } of unread) {
    forEachKey(key.cursor, pathOf(key), (path, cursor) => {
      const node = cursor.value ?? cursor.live[0];
      if (!referenced.has(node) && !isForeignFile(node)) extras.set(node, { path, cursor });
    });
  }
  return [...extras.values()];
}

export const nameLength = (path: Path): number => String(path.at(-1) ?? "").length;

/** The name in the `names` option that the variable of an unknown key is nearest to. */
function listedNear({ value }: Cursor, suggester: Suggester): string | undefined {
  if (!(value instanceof Leaf) || value.name === undefined) return undefined;
  const { names = {}, prefix = "" } = value.layer.options;
  if (Object.hasOwn(names, value.name)) return undefined;
  const listed = Object.keys(names).map((name) => [name, name] as const);
  return suggester.nearest(value.name, value.name.length - prefix.length, listed);
}

/** An issue for each unknown key, with the nearest key that the read of `top` asked for. */
export function unknownKeyIssues(extras: readonly UnknownKey[], top: Setting): ConfigIssue[] {
  if (extras.length === 0) return [];
  const suggester = new Suggester();
  const known = fieldsRead(top).map(({ path }) => [foldKey(path), showKey(top, path)] as const);
  return extras.map(({ path, cursor }) => {
    // Inside a section, even a name of one or two letters may be a typo.
    const length = Math.max(nameLength(path), path.length > 1 ? 3 : 0);
    const near = listedNear(cursor, suggester) ?? suggester.nearest(foldKey(path), length, known);
    const hint = near && near !== showKey(top, path) ? `; did you mean "${printable(near)}"?` : "";
    const message = `is not a known key${hint}`;
    return { kind: "UnknownKey", key: showKey(top, path), message, origin: originAt(cursor) };
  });
}
