// Zod's schemas, by the definitions that it documents for the authors of tools.
import { type JsonSchema, marked, marksOf } from "../_outline.ts";
import {
  BIGINT,
  choicesOf,
  defaulted,
  type Inner,
  keywordsOf,
  nullable,
  objectOf,
  optional,
  recordOf,
  tupleOf,
  unionOf,
} from "./_pieces.ts";

// deno-lint-ignore no-explicit-any
type Definition = Readonly<Record<string, any>>;

const coercing = (outline: JsonSchema, coerces = false): JsonSchema => marked(outline, { coerces });
const transforming = (outline: JsonSchema): JsonSchema => marked(outline, { transforms: true });
const preprocessing = (outline: JsonSchema): JsonSchema => marked(outline, { preprocesses: true });
/** A `catch` says what the user wants of a value that is bad or missing. */
const catching = (outline: JsonSchema): JsonSchema => optional(transforming(coercing(outline)));

function pipeOf(first: JsonSchema, second: JsonSchema): JsonSchema {
  // What takes anything, as `z.unknown().transform(…)` does, is a preprocess for what follows.
  const takesAnything = !["type", "anyOf", "allOf", "enum", "$ref"].some((name) => name in first);
  if (takesAnything) return preprocessing(second);
  const isSwitch = first.type === "string" && second.type === "boolean";
  const outline = isSwitch ? marked(first, { isSwitch }) : first;
  return marksOf(second).transforms ? transforming(outline) : outline;
}

/** Whether what it gives could not be written in a file. A switch reads its own `true`. */
function changesValues(outline: JsonSchema): boolean {
  const { transforms = false, isSwitch = false } = marksOf(outline);
  return (transforms && !isSwitch) || (outline.anyOf as JsonSchema[] ?? []).some(changesValues);
}

/** The kinds that Zod 3 and Zod 4 define alike, by their names in Zod 4. */
function structureInBoth(kind: string, def: Definition, inner: Inner): JsonSchema {
  switch (kind) {
    case "string":
    case "boolean":
      return coercing({ type: kind }, def.coerce);
    case "bigint":
      return coercing(BIGINT, def.coerce);
    case "null":
      return { type: "null" };
    case "tuple":
      return tupleOf(def.items.map(inner), def.rest ? inner(def.rest) : false);
    case "record":
      return recordOf(inner(def.keyType), inner(def.valueType));
    case "union":
      return unionOf(def.options.map(inner));
    case "intersection":
      return { allOf: [inner(def.left), inner(def.right)] };
    case "optional":
      return optional(inner(def.innerType));
    case "nullable":
      return nullable(inner(def.innerType));
    case "catch":
      return catching(inner(def.innerType));
    case "readonly":
      return inner(def.innerType);
    case "lazy":
      return inner(def.getter());
    default:
      return {};
  }
}

function structure4(def: Definition, inner: Inner): JsonSchema {
  switch (def.type) {
    case "template_literal":
      return { type: "string" };
    case "number": {
      const formats = [def, ...(def.checks ?? []).map((check: Definition) => check._zod.def)];
      const isInteger = formats.some(({ format }) => /int/.test(format));
      return coercing({ type: isInteger ? "integer" : "number" }, def.coerce);
    }
    case "literal":
      return { enum: def.values };
    case "enum":
      return choicesOf(def.entries);
    case "array":
      return { type: "array", items: inner(def.element) };
    case "object":
      return objectOf(
        def.shape,
        inner,
        def.catchall && def.catchall._zod.def.type !== "never" && inner(def.catchall),
      );
    case "default": {
      const outline = inner(def.innerType);
      const hasOutputDefault = changesValues(outline);
      return defaulted(marked(outline, { hasOutputDefault }), () => def.defaultValue);
    }
    case "prefault":
      return defaulted(inner(def.innerType), () => def.defaultValue);
    case "nonoptional":
      return marked(inner(def.innerType), { isOptional: false });
    case "transform":
      return transforming({});
    case "pipe": {
      const outline = pipeOf(inner(def.in), inner(def.out));
      return def.transform ? transforming(outline) : outline; // a codec
    }
    default:
      return structureInBoth(def.type, def, inner);
  }
}

/** Zod 4 and Zod Mini. */
export function outlineZod4(node: Definition, inner: Inner): JsonSchema {
  // Zod Mini has no `meta()`, and keeps its notes in the registry that all copies of Zod share.
  const registry = Reflect.get(globalThis, "__zod_globalRegistry");
  const notes = node.meta?.() ?? registry?.get(node) ?? {};
  return { ...structure4(node._zod.def, inner), ...keywordsOf(notes) };
}

/** Before 4.1.13, Zod Mini keeps its notes, `writeOnly` among them, where no other package can look. */
export function hidesItsNotes(schema: Definition): boolean {
  if (!schema._zod || schema.meta) return false;
  const { major, minor, patch } = schema._zod.version;
  return major === 4 && (minor === 0 || (minor === 1 && patch < 13));
}

function structure3(def: Definition, inner: Inner): JsonSchema {
  switch (def.typeName) {
    case "ZodNumber": {
      const isInteger = def.checks.some(({ kind }: Definition) => kind === "int");
      return coercing({ type: isInteger ? "integer" : "number" }, def.coerce);
    }
    case "ZodLiteral":
      return { enum: [def.value] };
    case "ZodEnum":
      return { enum: def.values };
    case "ZodNativeEnum":
      return choicesOf(def.values);
    case "ZodArray":
      return { type: "array", items: inner(def.type) };
    case "ZodObject": {
      const rest = { passthrough: {}, strict: false as const }[def.unknownKeys as string];
      const hasCatchall = def.catchall._def.typeName !== "ZodNever";
      return objectOf(def.shape(), inner, hasCatchall ? inner(def.catchall) : rest);
    }
    case "ZodDiscriminatedUnion":
      return unionOf(def.options.map(inner));
    case "ZodDefault":
      return defaulted(inner(def.innerType), def.defaultValue);
    case "ZodBranded":
      return inner(def.type);
    case "ZodPipeline":
      return pipeOf(inner(def.in), inner(def.out));
    case "ZodEffects": {
      const mark =
        { preprocess: preprocessing, transform: transforming }[def.effect.type as string];
      return mark ? mark(inner(def.schema)) : inner(def.schema);
    }
    default:
      // `ZodBigInt` is `bigint` in Zod 4.
      return structureInBoth(String(def.typeName).slice(3).toLowerCase(), def, inner);
  }
}

export function outlineZod3({ _def: def }: Definition, inner: Inner): JsonSchema {
  return { ...structure3(def, inner), ...keywordsOf({ description: def.description }) };
}
