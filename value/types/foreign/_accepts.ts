// Asking another library what it makes of some data.
import { isPlainObject } from "../../../internal/objects.ts";
import type { StandardIssue, StandardSchema } from "../../../json/mod.ts";
import { choicesIn, followRef, type JsonSchema, marksOf } from "../_outline.ts";

export type Verdict =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[]; readonly isThrown?: boolean };

export function verdictOf(schema: StandardSchema, data: unknown): Verdict {
  let result;
  try {
    result = schema["~standard"].validate(data);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { issues: [{ message }], isThrown: true };
  }
  if (!(result instanceof Promise)) return result;
  // Zod also answers with a promise when a transform throws. Its rejection may quote a secret.
  result.catch(() => {});
  return {
    issues: [{ message: "its validator threw, or is asynchronous, which a read cannot be" }],
  };
}

function isWithin(size: number, least: unknown = -Infinity, most: unknown = Infinity): boolean {
  return size >= (least as number) && size <= (most as number);
}

function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern).test(text);
  } catch {
    return true;
  }
}

/**
 * Whether the part of a schema that `outline` stands for takes `data`. Where the library cannot be
 * asked about a part, the common keywords answer, and what they do not refuse passes.
 */
export function accepts(outline: unknown, data: unknown, root: JsonSchema): boolean {
  if (!isPlainObject(outline)) return outline !== false;
  const { validator } = marksOf(outline);
  if (validator) return !verdictOf(validator, data).issues;
  const { $ref, anyOf = outline.oneOf, allOf, type, pattern, format } = outline;
  const takes = (one: unknown): boolean => accepts(one, data, root);
  if (typeof $ref === "string") return takes(followRef(root, $ref));
  if (Array.isArray(anyOf) && !anyOf.some(takes)) return false;
  if (Array.isArray(allOf) && !allOf.every(takes)) return false;
  const choices = choicesIn(outline);
  if (choices) return choices.includes(data);
  const kind = data === null ? "null" : Array.isArray(data) ? "array" : typeof data;
  const isWhole = typeof data === "bigint" || Number.isInteger(data);
  if (type && ![type].flat().some((one) => one === kind || (one === "integer" && isWhole))) {
    return false;
  }
  if (typeof data === "number") {
    return isWithin(data, outline.minimum, outline.maximum) &&
      !(data <= Number(outline.exclusiveMinimum) || data >= Number(outline.exclusiveMaximum));
  }
  if (typeof data === "string") {
    return isWithin(data.length, outline.minLength, outline.maxLength) &&
      (typeof pattern !== "string" || matches(pattern, data)) &&
      (format === "uri" ? URL.canParse(data) : data !== "" || !format || format === "password");
  }
  if (Array.isArray(data)) {
    const first = outline.prefixItems as unknown[] ?? [];
    return isWithin(data.length, outline.minItems, outline.maxItems) &&
      data.every((item, index) => accepts(first[index] ?? outline.items, item, root));
  }
  if (!isPlainObject(data)) return true;
  const fields = new Map(Object.entries(outline.properties ?? {}));
  return (outline.required as string[] ?? []).every((name) => Object.hasOwn(data, name)) &&
    Object.entries(data).every(([name, item]) =>
      accepts(fields.get(name) ?? outline.additionalProperties, item, root)
    );
}
