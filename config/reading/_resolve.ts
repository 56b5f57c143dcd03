// Resolving: which value a key has for the shape that is wanted. `bind`, `get`, references and
// `explain` all ask here.
import { foldName } from "../../internal/paths.ts";
import { ANY, isBlank, type Options, type Shape, string } from "../../value/siblings.ts";
import { Cursor, type Items, itemsOf } from "../tree/_cursor.ts";
import { fieldsNamed, fieldsOf, isSectionShape, shapesIn } from "../tree/_shapes.ts";
import { type Fault, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { isAccidental, isListed, someLeaf } from "../tree/_nodes.ts";
import { hasForeignNames, isStrayFor } from "./_fields.ts";
import { type Key, pathOf, type Text, type Texts } from "./_key.ts";
import { isObjectText } from "../layers/_open.ts";
import { isSkipped } from "./_skipping.ts";

/** `key`, less the values that a read of `shape` passes over, so that its top value is the answer. */
export function resolve(key: Key, texts: Texts, shape: Shape | undefined = key.type?.shape): Key {
  const { value } = key.cursor;
  if (!(value instanceof Leaf) || value.text === null) return key;
  const isOutranked = value.layer.isAmbient && key.cursor.hits.some(isListed) &&
    isAccidental(value, pathOf(key));
  if (
    isOutranked || isSkipped(value, key, texts) || (shape && isPassedOver(value, key, shape, texts))
  ) {
    const passedOver = key.passedOver ?? value;
    return resolve({ ...key, passedOver, cursor: key.cursor.without(value) }, texts, shape);
  }
  // Blank variables for the fields of a union's section do not choose it over a `false` below.
  const top = key.cursor.live[0]!;
  const isUnion = shape?.kind === "any" && shape.branches !== undefined;
  if (!isUnion || !(top instanceof Section) || !isUnfilled(top)) return key;
  if (isObjectText(texts.textOf(value, key).text)) return key;
  return resolve({ ...key, cursor: key.cursor.without(top) }, texts, shape);
}

function isPassedOver(leaf: Leaf, key: Key, shape: Shape, texts: Texts): boolean {
  const own = texts.textOf(leaf, key);
  // The item of a tuple is resolved later, for the type at its index.
  if (own.fault || (shape.kind === "any" && shape.isByIndex)) return false;
  // The shell's own USER must not spoil a section named `user`.
  if (leaf.layer.isAmbient && isSectionShape(shape) && !isObjectText(own.text)) return true;
  if (shape.kind === "any" && !isObjectText(own.text) && hasFieldSetAbove(leaf, key, shape)) {
    return true;
  }
  // A blank item, as in `a,,b`, keeps its place in the list.
  if (!isBlank(own.text) || leaf.layer.kind === "pieces") return false;
  if (optionsFor(own, shape, texts).blank === "missing") return true;
  // Another library may have no use for a blank string. Then it counts as unset, as for a number.
  return own.isUntyped && shape.kind === "scalar" && shape.takesBlank?.(own.text) === false;
}

/** For a union such as "`false` or a section": whether a layer above `leaf` has chosen the section. */
function hasFieldSetAbove(leaf: Leaf, { cursor: { live } }: Key, union: Shape): boolean {
  const takesAnyName = shapesIn(union).some(({ kind }) => kind === "record");
  const isEntry = (node: Node): boolean =>
    takesAnyName && (!hasForeignNames(node.layer, { isTop: false }) || someLeaf(node, isListed));
  const isField = (name: string, node: Node): boolean =>
    fieldsNamed(fieldsOf(union), foldName(name)).length > 0 || isEntry(node);
  return live.slice(0, live.indexOf(leaf)).some((above) =>
    above instanceof Section && above.layer !== leaf.layer &&
    [...above.children].some(([name, child]) => isField(name, child) && !isUnfilled(child))
  );
}

/** Whether `node` holds nothing but blank variables, as an example file does that is not filled in. */
export function isUnfilled(node: Node): boolean {
  return node.layer.rules.isText && !someLeaf(node, ({ text }) => !isBlank(text ?? ""));
}

/** A variable is read leniently by every type but a string, which gets it as it is. */
export function optionsFor({ isUntyped }: Text, shape: Shape, { options }: Texts): Options {
  const isString = shape.kind === "scalar" && shape.codec === string;
  return isUntyped && !isString ? options.friendly : options.plain;
}

export type Form = "missing" | "null" | "scalar" | "list" | "map";

/** What a read of `shape` finds at a key that has been resolved for it. */
export function formOf({ cursor, type }: Key, shape: Shape): Form {
  const { value } = cursor;
  if (value instanceof Leaf) return value.text === null ? "null" : "scalar";
  if (cursor.isList()) return "list";
  const expected = shape === ANY ? type?.shape ?? ANY : shape;
  return cursor.sections.every((one) => isStrayFor(expected, one)) ? "missing" : "map";
}

/** `key` with its value opened as a section, if that is the text of a JSON object. */
export function openSection(key: Key, texts: Texts): { key: Key; fault?: Fault } {
  const { hits, valueToOpen: value } = key.cursor;
  if (!(value instanceof Leaf) || value.text === null) return { key };
  const { text, fault } = texts.textOf(value, key);
  if (fault || !isObjectText(text)) return { key };
  const section = texts.opener.section(value, text);
  if (!(section instanceof Section)) return { key, fault: section };
  return { key: { ...key, cursor: new Cursor(hits.map((hit) => hit === value ? section : hit)) } };
}

/** The items of `key`, where a text may stand for several. `fault` tells of one that does not split. */
export function openList(key: Key, texts: Texts): Items & { fault: Fault | undefined } {
  let fault: Fault | undefined;
  const items = itemsOf(key.cursor.live, (leaf) => {
    const own = texts.textOf(leaf, key);
    // The item's own read reports what is wrong with it.
    if (leaf.isBare || own.fault) return [leaf];
    const options = optionsFor(own, ANY, texts);
    if (options.blank === "missing" && isBlank(own.text)) return [];
    const opened = texts.opener.list(leaf, own.text, own.isUntyped, options);
    if (Array.isArray(opened)) return opened;
    fault ??= opened;
    return [];
  });
  return { ...items, fault };
}

/** Which item of a list a read of one value takes: the only one, or the last of a repeated flag. */
export function soleIndex({ value }: Cursor, count: number): number | undefined {
  return count === 1 || (value instanceof List && value.isRepeat) ? count - 1 : undefined;
}
