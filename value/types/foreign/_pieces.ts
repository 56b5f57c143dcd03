// The pieces of an outline that every library has.
import { type JsonSchema, marked, MARKS, marksOf } from "../_outline.ts";

export type Inner = (node: unknown) => JsonSchema;

export const optional = (outline: JsonSchema): JsonSchema => marked(outline, { isOptional: true });

/** What a user has noted on a schema: its description, and whether it is secret. */
export function keywordsOf({ description, writeOnly, format }: JsonSchema): JsonSchema {
  return {
    ...(typeof description === "string" && { description }),
    ...((writeOnly === true || format === "password") && { writeOnly: true }),
  };
}

/** The default and the description move out to the union, since a guide seeks them only there. */
export function nullable(outline: JsonSchema): JsonSchema {
  const { default: fallback, description, ...rest } = outline;
  const { isOptional = false, hasOutputDefault = false } = marksOf(outline);
  return {
    anyOf: [rest, { type: "null" }],
    ...(description !== undefined && { description }),
    ...("default" in outline && { default: fallback }),
    [MARKS]: { isOptional, hasOutputDefault },
  };
}

/** `make` may be a function of the user's, which need not work before there is a value to read. */
export function defaulted(outline: JsonSchema, make: () => unknown): JsonSchema {
  try {
    return optional({ ...outline, default: make() });
  } catch {
    return optional(outline);
  }
}

export function unionOf(anyOf: readonly JsonSchema[]): JsonSchema {
  return anyOf.some((one) => marksOf(one).isOptional) ? optional({ anyOf }) : { anyOf };
}

/** `rest` is what any other key must be: `false` if there may be none, `undefined` if dropped. */
export function objectOf(fields: object, inner: Inner, rest?: JsonSchema | false): JsonSchema {
  const entries = Object.entries(fields).map(([name, field]) => [name, inner(field)] as const);
  return {
    type: "object",
    properties: Object.fromEntries(entries),
    required: entries.flatMap(([name, outline]) => marksOf(outline).isOptional ? [] : name),
    ...(rest !== undefined && { additionalProperties: rest }),
  };
}

export const recordOf = (keys: JsonSchema, values: JsonSchema): JsonSchema => ({
  type: "object",
  propertyNames: keys,
  additionalProperties: values,
});

export const tupleOf = (
  prefixItems: readonly JsonSchema[],
  rest?: JsonSchema | false,
): JsonSchema => ({
  type: "array",
  prefixItems,
  ...rest !== undefined && { items: rest },
});

/** The values of an object of choices. A numeric TypeScript enum also maps each back to its name. */
export function choicesOf(choices: Readonly<Record<string, unknown>>): JsonSchema {
  const isName = (value: unknown): boolean => typeof choices[value as string] === "number";
  const names = Object.keys(choices).filter((name) =>
    !(/^-?\d/.test(name) && isName(choices[name]))
  );
  return { enum: names.map((name) => choices[name]) };
}

export const BIGINT: JsonSchema = { type: "integer", format: "bigint" };
