// ArkType's schemas, by their `json`. Its early releases give no JSON Schema at all if one field
// has a check such as `string.url`, or a transform.
import { type JsonSchema, marked } from "../_outline.ts";
import { BIGINT, defaulted, objectOf, optional, tupleOf } from "./_pieces.ts";

// deno-lint-ignore no-explicit-any
type Definition = Readonly<Record<string, any>>;

const USERS_TEXT = ["key", "default", "unit", "rule", "meta"];

function ofDomain(domain: string | undefined, isWhole = false): JsonSchema {
  if (domain === "bigint") return BIGINT;
  if (domain === "number") return { type: isWhole ? "integer" : "number" };
  return domain === "string" ? { type: "string" } : {};
}

function ofSequence(sequence: Definition): JsonSchema {
  const { prefix = [], optionals = [], variadic } = sequence;
  const first = [...prefix, ...optionals].map(outlineArkType);
  if (first.length > 0) return tupleOf(first, variadic && outlineArkType(variadic));
  return { type: "array", items: outlineArkType(variadic ?? sequence) };
}

function ofObject(definition: Definition): JsonSchema {
  const fields: Record<string, JsonSchema> = Object.create(null);
  for (const { key, value } of definition.required ?? []) fields[key] = outlineArkType(value);
  for (const field of definition.optional ?? []) {
    const outline = optional(outlineArkType(field.value));
    // A default that is no plain data is given as the name of a reference.
    const isPlain = "default" in field && !String(field.default).startsWith("$ark");
    fields[field.key] = isPlain ? defaulted(outline, () => field.default) : outline;
  }
  const rest = definition.index && outlineArkType(definition.index[0].value);
  return objectOf(fields, (field) => field as JsonSchema, rest);
}

function outlineArkType(definition: Definition | string): JsonSchema {
  if (typeof definition === "string") return ofDomain(definition);
  const branches = Array.isArray(definition) ? definition : definition.branches;
  if (branches) return { anyOf: branches.map(outlineArkType) };
  if ("unit" in definition) return { enum: [definition.unit] };
  if (definition.morphs) return marked(outlineArkType(definition.in ?? {}), { transforms: true });
  if (definition.sequence) return ofSequence(definition.sequence);
  if (definition.required ?? definition.optional ?? definition.index) return ofObject(definition);
  return ofDomain(definition.domain?.domain ?? definition.domain, "divisor" in definition);
}

/** A part that holds itself stands as `$` and its name. `$ark.` is the start of a function's. */
function holdsItself(definition: unknown): boolean {
  if (typeof definition === "string") return /^\$(?!ark\d*\.)/.test(definition);
  return Object.entries(definition ?? {}).some(([name, part]) =>
    !USERS_TEXT.includes(name) && holdsItself(part)
  );
}

/** `undefined` for a schema that holds itself, since `json` has only a name for such a part. */
export function outlineOfArkJson(json: unknown): JsonSchema | undefined {
  return holdsItself(json) ? undefined : outlineArkType(json as Definition);
}
