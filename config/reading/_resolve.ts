// Resolving: which value a key has for the shape that is wanted. `bind`, `get`, references and
// `explain` all ask here.
import { foldName } from "../../internal/paths.ts";
import { ANY, isBlank, type Options, type Shape, string } from "../../value/siblings.ts";
import { Cursor, type Items, itemsOf } from "../tree/_cursor.ts";
import { fieldsNamed, fieldsOf, isSectionShape, shapesIn } from "../tree/_shapes.ts";
import { type Fault, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { isListed, isObjectText, someLeaf } from "../tree/_nodes.ts";
import { inDoubt, isOpenToDoubt, pastBlank } from "../variables/_blanks.ts";
import { hasForeignNames, isUnusedBy } from "./_fields.ts";
import type { Key, Text, Texts } from "./_key.ts";
import { isSkipped } from "./_skipping.ts";

/** The shape of a read that takes every value as its source has it, as `toObject` does. */
export const UNTYPED: Shape = { kind: "any" };

/** `key`, less the values that a read of `shape` passes over, so that its top value is the answer. */
export function resolve(key: Key, texts: Texts, shape: Shape | undefined = key.type?.shape): Key {
  const { value } = key.cursor;
  if (!(value instanceof Leaf) || value.text === null) return key;
  const cursor = isSkipped(value, key, texts)
    ? key.cursor.without(value)
    : shape && cursorPast(value, key, shape, texts);
  if (cursor && cursor !== key.cursor) {
    return resolve({ ...key, passedOver: key.passedOver ?? value, cursor }, texts, shape);
  }
  // Blank variables for the fields of a union's section do not choose it over a `false` below.
  const top = key.cursor.live[0]!;
  const isUnion = shape?.kind === "any" && shape.branches !== undefined;
  if (!isUnion || !(top instanceof Section) || !isUnfilled(top)) return key;
  if (isObjectText(texts.textOf(value, key).text)) return key;
  return resolve({ ...key, cursor: key.cursor.without(top) }, texts, shape);
}

/** What a read of `shape` takes in place of `leaf`, the top value of `key`, if it does not take that. */
function cursorPast(leaf: Leaf, key: Key, shape: Shape, texts: Texts): Cursor | undefined {
  // Most values are plain text, and a listing need not expand any other to know that it is no blank.
  if (shape === UNTYPED && !/^\s*(?:\$|$)/.test(leaf.text!) && !leaf.isPointer) return undefined;
  const own = texts.textOf(leaf, key);
  // The item of a tuple is resolved later, for the type at its index.
  if (own.fault || (shape.kind === "any" && shape.isByIndex)) return undefined;
  if (isBlank(own.text)) return cursorPastBlank(leaf, own, key, shape, texts);
  if (own.blank && wantsString(shape, "") !== false) {
    return inDoubt(key.cursor, own.blank, "the fallback of its reference", "an empty string");
  }
  if (shape === UNTYPED || isObjectText(own.text)) return undefined;
  // The shell's own DB must not spoil a section named `db`.
  const isOthers = leaf.layer.isUnprefixed && isSectionShape(shape);
  const isOutvoted = shape.kind === "any" && hasFieldSetAbove(leaf, key, shape);
  return isOthers || isOutvoted ? key.cursor.without(leaf) : undefined;
}

/** Whether `shape` is that of a string which takes the blank `text`, or `undefined` with no type. */
function wantsString(shape: Shape, text: string): boolean | undefined {
  if (shape === UNTYPED) return undefined;
  return shape.kind === "scalar" && shape.codec === string && shape.takesBlank?.(text) !== false;
}

function cursorPastBlank(leaf: Leaf, own: Text, key: Key, shape: Shape, texts: Texts): Cursor {
  const { cursor, type } = key;
  // A blank item, as in `a,,b`, keeps its place in the list.
  if (leaf.layer.kind === "pieces") return cursor;
  // An empty `Secret` is truthy, so a program could not tell it from one that is set.
  const { isSecret, fallback } = type?.parts ?? {};
  const isOptionalSecret = isSecret && fallback !== undefined && fallback.value === undefined;
  const variable = [own.source, leaf].find((one) => one?.layer.isEnvironment);
  // The read option `blank` overrides the rules for variables.
  const { plain, friendly } = texts.options;
  if (variable && own.isUntyped && plain.blank === "preserve" && friendly.blank === "missing") {
    const hasText = (other: Leaf): boolean => {
      const { text, fault } = texts.textOf(other, key);
      return fault !== undefined || !isBlank(text);
    };
    const { text } = own;
    const wants = isOptionalSecret && !isOpenToDoubt(variable) ? false : wantsString(shape, text);
    const readsText = shape === UNTYPED || (shape.kind === "scalar" && !shape.codec.family);
    const { layers } = texts.stack;
    return pastBlank(cursor, { variable, text, wantsString: wants, readsText, layers, hasText });
  }
  if (shape === UNTYPED) return cursor;
  const isUnset = optionsFor(own, shape, texts).blank === "missing" ||
    (own.isUntyped && (isOptionalSecret || !wantsString(shape, own.text)) && isScalarOfText(shape));
  return isUnset ? cursor.without(leaf) : cursor;
}

const isScalarOfText = (shape: Shape): boolean => shape.kind === "scalar" && shape.codec === string;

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
  return isUntyped && !isScalarOfText(shape) ? options.friendly : options.plain;
}

export type Form = "missing" | "null" | "scalar" | "list" | "map";

/** What a read of `shape` finds at a key that has been resolved for it. */
export function formOf({ cursor, type }: Key, shape: Shape): Form {
  const { value } = cursor;
  if (value instanceof Leaf) return value.text === null ? "null" : "scalar";
  if (cursor.isList()) return "list";
  const expected = shape === ANY ? type?.shape ?? ANY : shape;
  return cursor.sections.every((one) => isUnusedBy(expected, one)) ? "missing" : "map";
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
