// A blank variable is unset, for every type, and hides the same variable in lower `.env` files. Where
// it could as well mean "off", the read is refused, unless the source's `skipBlank` says which.
import { isBlank } from "../../value/siblings.ts";
import { formatOrigin } from "../error.ts";
import { Cursor } from "../tree/_cursor.ts";
import { type Layer, Leaf, type Node } from "../tree/_layer.ts";
import { nativeType } from "../tree/_native.ts";
import { faultyLeaf, mayRefer, originOf } from "../tree/_nodes.ts";

/** Whether `leaf` is a blank that counts as never written. Single quotes say that the text is meant. */
export function isSkippedBlank(leaf: Leaf, text = leaf.text): boolean {
  const isPlain = !leaf.isLiteral && !leaf.isPointer && text !== null;
  return leaf.layer.options.skipBlank === true && isPlain && isBlank(text);
}

/** Whether a blank in `variable` is left to these rules, with no quotes, operator or option to say more. */
export function isOpenToDoubt(variable: Leaf): boolean {
  const { layer, isLiteral, isPointer } = variable;
  // `FLAGS=${DEBUG:+-v}` says itself that it may be empty.
  const isWritten = isLiteral || (mayRefer(variable) && !isPointer);
  return layer.isEnvironment && !isWritten && layer.options.skipBlank === undefined;
}

/** `cursor` with a refusal on top, since the blank `variable` could mean two things. */
export function inDoubt(cursor: Cursor, variable: Leaf, below: string, off: string): Cursor {
  const reason = `is blank, above ${below}; unset ${variable.name} or pass ` +
    `skipBlank: true for that value, or pass skipBlank: false for ${off}`;
  return refusing(cursor, reason);
}

function refusing(cursor: Cursor, reason: string): Cursor {
  return new Cursor([faultyLeaf(cursor.value!, { kind: "MergeError", reason }), ...cursor.hits]);
}

/** A read that has found a blank variable at the top of a key. */
export interface BlankRead {
  readonly variable: Leaf;
  readonly text: string;
  /** Whether its type would take the blank as a string, or `undefined` if it has no type. */
  readonly wantsString: boolean | undefined;
  /** Whether its type reads text, as a URL does and a number does not. */
  readonly readsText: boolean;
  readonly layers: readonly Layer[];
  /** Whether another value of the key has text in it, once expanded. */
  hasText(leaf: Leaf): boolean;
}

/** What is left of a key whose top value is blank. It is `cursor` if the blank is the value. */
export function pastBlank(cursor: Cursor, read: BlankRead): Cursor {
  const { variable, text, wantsString, readsText, layers, hasText } = read;
  const top = cursor.value as Leaf;
  const isDoubtful = isOpenToDoubt(variable);
  const isLowerLine = (hit: Node): hit is Leaf =>
    hit instanceof Leaf && hit.layer !== top.layer && hit.layer.scope !== undefined &&
    hit.name === top.name;
  const lower = variable.layer.kind === "environment"
    ? layers.slice(0, layers.indexOf(variable.layer))
    : [];
  const line = lower.map(({ scope }) => scope?.get(variable.name!))
    .findLast((one) => one && !isSkippedBlank(one));
  // `keelson run` gives a blank for `A=${B:+x}`, so the line says what that means.
  if (isDoubtful && line && cursor.hits.includes(line) && !hasText(line)) {
    return cursor.without(top);
  }

  const isSpace = text !== "" && !variable.isPointer;
  if (wantsString !== false && (!isDoubtful || (isSpace && wantsString === undefined))) {
    return cursor;
  }
  if (wantsString && isSpace) {
    const remedy = "leave it empty to unset it, or keep the text with single quotes in a .env file";
    return refusing(cursor, `is blank but for white space; ${remedy}, or with skipBlank: false`);
  }
  const isRead = line && (variable !== top || cursor.hits.includes(line));
  if (isDoubtful && isRead && wantsString === false && hasText(line)) {
    return inDoubt(cursor, variable, formatOrigin(originOf(line)), "no value");
  }

  const rest = new Cursor(cursor.hits.filter((hit) => hit !== top && !isLowerLine(hit)));
  const below = rest.value;
  if (!(below instanceof Leaf) || below.text === null || !hasText(below)) return rest;
  const isFilesText = readsText && (wantsString === undefined || !below.layer.isEnvironment);
  if (!wantsString && !(isFilesText && nativeType(below).name === "string")) return rest;
  if (!isDoubtful) return variable.layer.options.skipBlank === false ? new Cursor([]) : rest;
  const off = wantsString === false ? "no value" : "an empty string";
  return inDoubt(cursor, variable, formatOrigin(originOf(below)), off);
}
