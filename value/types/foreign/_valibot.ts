// Valibot's schemas, by their public members. Its JSON Schema converter is a separate package.
import { type JsonSchema, marked } from "../_outline.ts";
import {
  BIGINT,
  defaulted,
  type Inner,
  nullable,
  objectOf,
  optional,
  recordOf,
  tupleOf,
  unionOf,
} from "./_pieces.ts";

// deno-lint-ignore no-explicit-any
type Valibot = Readonly<Record<string, any>>;

function structure(schema: Valibot, inner: Inner): JsonSchema {
  const { type, entries, wrapped, rest, options } = schema;
  if (wrapped) {
    if (type.startsWith("non_")) return marked(inner(wrapped), { isOptional: false });
    const outline = type.startsWith("null") ? nullable(inner(wrapped)) : inner(wrapped);
    if (type === "nullable") return outline;
    const isFixed = schema.default !== undefined && typeof schema.default !== "function";
    return isFixed ? defaulted(outline, () => schema.default) : optional(outline);
  }
  if (entries) {
    const others = { loose_object: {}, strict_object: false as const }[type as string];
    return objectOf(entries, inner, rest ? inner(rest) : others);
  }
  if (schema.items) {
    const others = { loose_tuple: {}, strict_tuple: false as const }[type as string];
    return tupleOf(schema.items.map(inner), rest ? inner(rest) : others);
  }
  if (type === "array") return { type: "array", items: inner(schema.item) };
  if (type === "record") return recordOf(inner(schema.key), inner(schema.value));
  if (type === "literal") return { enum: [schema.literal] };
  if (type === "picklist" || type === "enum") return { enum: options };
  if (type === "union" || type === "variant") return unionOf(options.map(inner));
  if (type === "intersect") return { allOf: options.map(inner) };
  if (type === "lazy") return inner(schema.getter(undefined));
  if (type === "bigint") return BIGINT;
  return ["string", "number", "boolean", "null"].includes(type) ? { type } : {};
}

export function outlineValibot(schema: Valibot, inner: Inner): JsonSchema {
  const stepsOf = (one: Valibot): Valibot[] => one.pipe?.flatMap(stepsOf) ?? [one];
  let outline: JsonSchema;
  try {
    outline = structure(schema, inner);
  } catch {
    return {}; // a lazy schema that looks at its input
  }
  for (const step of stepsOf(schema).slice(1)) {
    if (step.kind === "transformation") outline = marked(outline, { transforms: true });
    if (step.type === "parse_boolean") outline = marked(outline, { isSwitch: true });
    if (step.type === "description") outline = { ...outline, description: step.description };
    if (step.metadata?.writeOnly === true) outline = { ...outline, writeOnly: true };
  }
  return schema.fallback === undefined ? outline : optional(marked(outline, { transforms: true }));
}
