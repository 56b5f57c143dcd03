import type { Schema } from "../../value/mod.ts";
import type { Path } from "../../value/reading/_path.ts";
import type { Descriptor } from "../../value/types/_descriptor.ts";
import { descriptorOf } from "../../value/types/_schema.ts";
import { defaultOf } from "./_defaults.ts";

type JsonSchema = Record<string, unknown>;

/** A section may be left out if every field may. */
function isRequired({ shape, parts }: Descriptor): boolean {
  return !parts.fallback &&
    (shape.kind !== "object" || [...shape.fields.values()].some(isRequired));
}

/** Makes the references of an embedded schema point into the place where it now stands. */
function rebase(schema: unknown, pointer: string): JsonSchema {
  const { $schema: _, ...rest } = JSON.parse(
    JSON.stringify(schema),
    (name, value) =>
      name === "$ref" && String(value).startsWith("#") ? pointer + value.slice(1) : value,
  );
  return rest;
}

function structureOf(type: Descriptor, path: Path, pointer: string): JsonSchema {
  const { shape, parts } = type;
  if (parts.jsonSchema) return rebase(parts.jsonSchema, pointer);
  if (shape.kind === "any") return {};
  if (shape.kind === "scalar") return structuredClone(shape.codec.schema);
  if (shape.kind === "object") {
    const fields = [...shape.fields];
    const escape = (name: string): string =>
      encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"));
    const properties = fields.map((
      [name, field],
    ) => [name, schemaOf(field, [...path, name], `${pointer}/properties/${escape(name)}`)]);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      required: fields.filter(([, field]) => isRequired(field)).map(([name]) => name),
      additionalProperties: false,
    };
  }
  const keyword = shape.kind === "list" ? "items" : "additionalProperties";
  const inner = schemaOf(shape.item, path, `${pointer}/${keyword}`);
  return { type: shape.kind === "list" ? "array" : "object", [keyword]: inner };
}

function schemaOf(type: Descriptor, path: Path, pointer: string): JsonSchema {
  const fallback = defaultOf(type, path);
  return {
    ...structureOf(type, path, pointer),
    ...(type.description === undefined ? {} : { description: type.description }),
    ...(fallback?.isExact ? { default: fallback.data } : {}),
    ...(type.parts.isSecret ? { writeOnly: true } : {}),
  };
}

/**
 * A JSON Schema (draft 2020-12) of the settings, for completion and checks in an editor. It describes
 * one whole file with its values written out, and leaves out the defaults of secrets.
 *
 * @example
 * ```ts
 * import { t, toJsonSchema } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toJsonSchema({ port: t.uint16, host: t.string.optional() }).required, ["port"]);
 * ```
 */
export function toJsonSchema(schema: Schema): Record<string, unknown> {
  const root = schemaOf(descriptorOf(schema), [], "#");
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...root };
}
