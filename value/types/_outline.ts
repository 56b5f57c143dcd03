// What Keelson knows of another library's schema: a JSON Schema of its input, with a few marks.
import type { StandardSchema } from "../../json/mod.ts";
import { childOf } from "../../json/siblings.ts";

export type JsonSchema = Readonly<Record<string, unknown>>;

/** The keyword under which an outline has its {@linkcode Marks}. */
export const MARKS = "~marks";

/** What JSON Schema cannot say. */
export interface Marks {
  /** The part of the schema that stands here, which can judge a reading by itself. */
  readonly validator?: StandardSchema;
  /** As a field, it may be left out. */
  readonly isOptional?: boolean;
  /** It makes something of any value, so only an exact reading may reach it. */
  readonly coerces?: boolean;
  /** A function of the user's sees the value first. The outline is of what that gives. */
  readonly preprocesses?: boolean;
  /** Its default stands in for the result of a transform, so a file could not have it. */
  readonly hasOutputDefault?: boolean;
  /** It takes text and gives a boolean, so a flag needs no value for it. */
  readonly isSwitch?: boolean;
  /** A function of the user's makes the result. */
  readonly transforms?: boolean;
}

export const marksOf = (outline: JsonSchema): Marks => outline[MARKS] as Marks ?? {};

export function marked(outline: JsonSchema, marks: Marks): JsonSchema {
  return { ...outline, [MARKS]: { ...marksOf(outline), ...marks } };
}

/** The values that an outline offers, if it is a choice among a few. */
export const choicesIn = (outline: JsonSchema): unknown[] | undefined =>
  "const" in outline ? [outline.const] : Array.isArray(outline.enum) ? outline.enum : undefined;

/** What a `$ref` such as `#/$defs/app~1Db` points to. */
export function followRef(root: JsonSchema, ref: string): unknown {
  return ref.split("/").slice(1).reduce<unknown>((at, step) => {
    const name = step.replaceAll("~1", "/").replaceAll("~0", "~");
    return childOf(at, name) ?? childOf(at, name.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent));
  }, root);
}
