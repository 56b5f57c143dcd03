// The text that a variable needs, to give a setting the value that was checked.
import { FAILED, lacksValue } from "../../value/siblings.ts";
import { Setting } from "../reading/_setting.ts";
import { absolutePath } from "../reading/references/_substitute.ts";
import { jsonText, revealedData, variableText } from "../schema/_variable_text.ts";
import { textLeaf } from "../tree/_building.ts";
import { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf } from "../tree/_layer.ts";

/** Whether a relative path in `leaf` starts where one in a variable does. */
function startsHere(leaf: Leaf): boolean {
  return absolutePath(".", leaf) === absolutePath(".", undefined);
}

const isInFile = ({ cursor: { value } }: Setting): boolean =>
  value instanceof Leaf && value.isPointer;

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

/** What the type of `setting` makes of `cursor`, as text to compare, or `undefined` if it fails. */
function outcomeOf({ reading, key, parent }: Setting, cursor: Cursor): string | undefined {
  const { value } = new Setting(reading, { ...key, cursor }, parent).trial(key.type!);
  return value === FAILED ? undefined : jsonText(revealedData(value));
}

/** The text for the variable `name` of the layer `outside`, or `undefined` if none gives that value. */
export function checkedText(
  setting: Setting,
  name: string,
  outside: Layer,
  takesDefault: boolean,
): string | undefined {
  const { cursor, reading, key } = setting;
  const type = key.type!;
  const outcomeWith = (text: string): string | undefined =>
    outcomeOf(setting, new Cursor([textLeaf(outside, text, 0, name), ...cursor.hits]));

  if (lacksValue(type, setting)) {
    const { fallback, isTransformed } = type.parts;
    if (!takesDefault || fallback?.value === undefined) return undefined;
    // A default that is given after a transform is no input for it.
    if (isTransformed && !("isInput" in fallback && fallback.isInput)) return undefined;
    const data = revealedData(fallback.value);
    const text = variableText(data, type.shape);
    const outcome = outcomeWith(text);
    // Another library fills in its defaults itself, after this read.
    const checked = outcomeOf(setting, cursor) ?? jsonText(data);
    return outcome === checked ? text : undefined;
  }

  const winner = cursor.value instanceof Leaf ? cursor.value : undefined;
  const isOwn = winner?.name === name && winner.layer.isEnvironment &&
    cursor.live[0]!.layer === winner.layer;
  if (winner?.isPointer) {
    if (!isOwn) return undefined;
    const { text } = reading.textOf(winner.with({ isPointer: false }), key);
    return startsHere(winner) ? text : absolutePath(text.trim(), winner);
  }
  if (cursor.hits.some((hit) => hit instanceof Leaf && hit.isPointer && hit.name === name)) {
    return undefined;
  }
  const own = setting.expanded();
  if (isOwn && own && startsHere(own.source ?? winner)) return own.text;

  const checked = outcomeOf(setting, cursor);
  const loadsBack = (text: string): boolean => outcomeWith(text) === checked;
  if (own && cursor.live[0] === winner && loadsBack(own.text)) return own.text;
  const text = variableText(revealedData(dataAt(setting)), type.shape);
  return loadsBack(text) ? text : isOwn ? own?.text : undefined;
}
