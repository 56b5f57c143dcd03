import type { StandardSchema } from "../../json/mod.ts";

export type JsonSchema = Readonly<Record<string, unknown>>;

interface Converter {
  input(options: { target: string; libraryOptions: Record<string, unknown> }): JsonSchema;
}

/** What a `$ref` such as `#/$defs/app~1Db` points to. */
export function followRef(root: JsonSchema, ref: string): unknown {
  const member = (at: unknown, name: string): unknown =>
    Object.hasOwn(Object(at), name) ? Object(at)[name] : undefined;
  return ref.split("/").slice(1).reduce<unknown>((at, step) => {
    const name = step.replaceAll("~1", "/").replaceAll("~0", "~");
    return member(at, name) ?? member(at, name.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent));
  }, root);
}

/** The JSON Schema of what a validator takes, if it can be had. */
export function jsonSchemaOf(schema: StandardSchema): JsonSchema | undefined {
  const standard = schema["~standard"] as {
    vendor: string;
    jsonSchema?: Converter;
  };
  if (!standard.jsonSchema) {
    return standard.vendor === "valibot" ? fromValibot(schema as Valibot) : undefined;
  }
  // One field that JSON Schema cannot express must not cost the others their conversion.
  const libraryOptions = standard.vendor === "arktype"
    ? { fallback: (context: { base?: unknown }) => context.base ?? {} }
    : { unrepresentable: "any" };
  try {
    return standard.jsonSchema.input({ target: "draft-2020-12", libraryOptions });
  } catch {
    return undefined;
  }
}

/** The public members of a Valibot schema. Its JSON Schema converter is a separate package. */
interface Valibot {
  readonly type?: string;
  readonly entries?: Readonly<Record<string, Valibot>>;
  readonly wrapped?: Valibot;
  readonly item?: Valibot;
  readonly value?: Valibot;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly default?: unknown;
}

function fromValibot(schema: Valibot): JsonSchema {
  const { type = "", entries, wrapped, item, value, options = [] } = schema;
  if (wrapped) {
    const inner = fromValibot(wrapped);
    return {
      ...(type.startsWith("null") ? { anyOf: [inner, { type: "null" }] } : inner),
      ...(schema.default === undefined || typeof schema.default === "function"
        ? {}
        : { default: schema.default }),
    };
  }
  if (entries) {
    const fields = Object.entries(entries);
    return {
      type: "object",
      properties: Object.fromEntries(fields.map(([name, field]) => [name, fromValibot(field)])),
      required: fields.flatMap(([name, field]) => /optional|nullish/.test(field.type!) ? [] : name),
      ...(type === "object" ? {} : { additionalProperties: type !== "strict_object" }),
    };
  }
  if (item) return { type: "array", items: fromValibot(item) };
  if (type === "record") return { type: "object", additionalProperties: fromValibot(value!) };
  if (type === "literal") return { const: schema.literal };
  if (type === "picklist" || type === "enum") return { enum: options };
  if (type === "union" || type === "variant" || type === "intersect") {
    return { [type === "intersect" ? "allOf" : "anyOf"]: (options as Valibot[]).map(fromValibot) };
  }
  return ["string", "number", "boolean", "null"].includes(type) ? { type } : {};
}
