// The text that a variable needs, to give a setting the value that was checked.
import { type Blueprint, FAILED, isSame, lacksValue } from "../../value/siblings.ts";
import { Setting } from "../reading/_setting.ts";
import { absolutePath } from "../reading/references/_substitute.ts";
import { revealedData, variableText } from "../schema/_variable_text.ts";
import { textLeaf } from "../tree/_building.ts";
import { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf } from "../tree/_layer.ts";
import { isObjectText } from "../tree/_nodes.ts";

/** Whether a relative path in `leaf` starts where one in a variable does. */
export function startsHere(leaf: Leaf): boolean {
  const hasFolder = /[/\\]/.test(leaf.layer.options.file ?? "");
  return !hasFolder || absolutePath(".", leaf) === absolutePath(".", undefined);
}

/** Whether `type` would read the text of `leaf` in the same way from a variable. */
function meansTheSameHere(leaf: Leaf, type: Blueprint | undefined): boolean {
  return !type?.parts.holdsPaths || startsHere(leaf);
}

/** Whether a `_FILE` twin can stand for the value. A path in its file starts where its line is. */
function isInFile({ cursor: { value }, key }: Setting): boolean {
  return value instanceof Leaf && value.isPointer && meansTheSameHere(value, key.type);
}

/** What the read has taken at `setting`, with whole paths, and without the secrets of files. */
function dataAt(setting: Setting): unknown {
  const below = [...setting.taken().values()].filter((one) => one.cursor.exists && !isInFile(one));
  if (typeof below[0]?.segment === "number") return below.map(dataAt);
  if (below.length > 0) return Object.fromEntries(below.map((one) => [one.segment, dataAt(one)]));
  const { type } = setting.key;
  const text = setting.text();
  if (text !== undefined && type?.name === "path") return setting.resolvePath(text);
  const data = setting.raw();
  // A version `1.10` must keep its digits.
  const keepsText = text !== undefined && type?.name !== "json" && String(data) !== text;
  return keepsText ? text : data;
}

/** What the type of `setting` makes of `cursor`, as data, or `undefined` if it fails. */
function outcomeOf({ reading, key, parent }: Setting, cursor: Cursor): unknown {
  const { value } = new Setting(reading, { ...key, cursor }, parent).trial(key.type!);
  return value === FAILED || value === undefined ? undefined : revealedData(value);
}

/** The text for the variable `name` of the layer `outside`, or `undefined` if none gives that value. */
export function checkedText(
  setting: Setting,
  name: string,
  outside: Layer,
  isField: boolean,
): string | undefined {
  const { cursor, reading, key } = setting;
  const type = key.type!;
  const gives = (text: string, checked: unknown): boolean => {
    const hits = [textLeaf(outside, text, 0, name), ...cursor.hits];
    return isSame(outcomeOf(setting, new Cursor(hits)), checked, false);
  };

  if (lacksValue(type, setting)) {
    const { fallback, isTransformed } = type.parts;
    // A default must not choose the files that the program loads.
    if (!isField || name === "NODE_ENV" || fallback?.value === undefined) return undefined;
    // A default that is given after a transform is no input for it.
    if (isTransformed && !("isInput" in fallback && fallback.isInput)) return undefined;
    const data = revealedData(fallback.value);
    // Another library fills in its defaults itself, after this read.
    const checked = outcomeOf(setting, cursor) ?? data;
    // Below a file's `null`, a default path starts in that file's folder.
    const texts = [data, checked].map((one) => variableText(one, type.shape));
    return texts.find((text) => gives(text, checked));
  }

  const winner = cursor.value instanceof Leaf ? cursor.value : undefined;
  const isOwn = winner?.name === name && winner.layer.isEnvironment &&
    cursor.live[0]!.layer === winner.layer;
  if (winner && isInFile(setting)) {
    if (!isOwn) return undefined;
    const { text } = reading.textOf(winner.with({ isPointer: false }), key);
    return startsHere(winner) ? text : absolutePath(text.trim(), winner);
  }
  if (cursor.hits.some((hit) => hit instanceof Leaf && hit.isPointer && hit.name === name)) {
    return undefined;
  }
  const own = setting.expanded();
  // Sections below JSON text, and keys above any text, add to it.
  const isMerged = isField && cursor.hits.length > 1 && isObjectText(own?.text ?? "");
  const isWhole = own && !isMerged && cursor.live[0]!.layer === winner!.layer;
  if (isWhole && isOwn && meansTheSameHere(own.source ?? winner, type)) return own.text;

  const checked = outcomeOf(setting, cursor);
  if (isWhole && gives(own.text, checked)) return own.text;
  const text = variableText(revealedData(dataAt(setting)), type.shape);
  return gives(text, checked) ? text : isOwn ? own?.text : undefined;
}
