// A type as a JSON Schema.
import { copy, isPlainObject } from "../../internal/objects.ts";
import { EVERY, type Segment } from "../../internal/paths.ts";
import type { Codec } from "../codecs/_codec.ts";
import { type Blueprint, branchesOf } from "../reading/_input.ts";
import { defaultOf, maskDefault } from "./_defaults.ts";
import { followRef, type JsonSchema, MARKS } from "./_outline.ts";
import { placeAt, placesBelow, type SchemaPlace } from "./_walk.ts";

/** What a schema is to describe. */
export interface Subject {
  /** A file of settings, JSON data that the type takes, or what it gives for that. */
  readonly of: "file" | "input" | "output";
  readonly target?: string;
}

/** In a file, a section may be left out if every field may. In the output, a default is there. */
function isRequired({ shape, parts }: Blueprint, { of }: Subject): boolean {
  if (parts.fallback) return of === "output" && parts.fallback.value !== undefined;
  if (of !== "file") return true;
  if (shape.kind === "object") {
    return [...shape.fields.values()].some((one) => isRequired(one, { of }));
  }
  const branches = shape.kind === "any" && !parts.jsonSchema ? shape.branches : undefined;
  return branches?.every((one) => isRequired(one, { of })) ?? true;
}

function scalarSchema(codec: Codec, { of }: Subject): JsonSchema {
  if (of === "file") return copy(codec.schema);
  const givesNumber = codec.name === "byteSize" || codec.name === "milliseconds";
  if (of === "output" && givesNumber) return { type: "number", minimum: 0 };
  // What is no JSON data, such as a date or a bigint, is written as it is read.
  const schema = copy(codec.modelSchema ?? codec.schema);
  // A model's vendor wants a type beside a list of choices.
  const types = [...new Set((schema.enum as unknown[] ?? []).map((choice) => typeof choice))];
  return types.length === 1 ? { type: types[0], ...schema } : schema;
}

function noJson(what: string): never {
  throw new TypeError(`Cannot describe the output of ${what}: it is no JSON data`);
}

/** Takes the secret defaults and examples out of another library's schema, in place. */
function dropSecrets(root: Record<string, unknown>, top: SchemaPlace): void {
  const visit = (schema: unknown, place: SchemaPlace, refs: readonly unknown[]): void => {
    if (Array.isArray(schema)) return schema.forEach((one) => visit(one, place, refs));
    if (!isPlainObject(schema)) return;
    if (schema.writeOnly === true) place = { ...place, isDeclared: true };
    if ("default" in schema && !maskDefault(schema.default, place).isExact) delete schema.default;
    const { examples, $ref } = schema;
    if (Array.isArray(examples) && !examples.every((one) => maskDefault(one, place).isExact)) {
      delete schema.examples;
    }
    const below = (step: Segment): SchemaPlace =>
      placeAt(place, step) ?? { ...place, path: [...place.path, step] };
    for (const [name, field] of Object.entries(schema.properties ?? {})) {
      visit(field, below(name), refs);
    }
    visit([schema.items, schema.prefixItems], below(0), refs);
    visit(
      [schema.additionalProperties, Object.values(schema.patternProperties ?? {})],
      below(EVERY),
      refs,
    );
    visit([schema.anyOf, schema.oneOf, schema.allOf], place, refs);
    if (typeof $ref === "string" && !refs.includes($ref)) {
      visit(followRef(root, $ref), place, [...refs, $ref]);
    }
  };
  visit(root, top, []);
}

/** Another library's schema, with its references pointing into the place where it now stands. */
function embed(schema: JsonSchema, place: SchemaPlace, pointer: string): JsonSchema {
  const { $schema: _, ...own } = JSON.parse(
    JSON.stringify(
      schema,
      (name, value) => name === MARKS || typeof value === "bigint" ? undefined : value,
    ),
  );
  dropSecrets(own, place);
  return JSON.parse(
    JSON.stringify(own),
    (name, value) =>
      name === "$ref" && String(value).startsWith("#") ? pointer + value.slice(1) : value,
  );
}

function structureOf(place: SchemaPlace, subject: Subject, pointer: string): JsonSchema {
  const { shape, parts } = place.type;
  if (subject.of === "output" && (parts.isTransformed || parts.isSecret || parts.jsonSchema)) {
    noJson(parts.isSecret ? "a secret" : "a transform, or of another library's schema");
  }
  if (parts.jsonSchema) return embed(parts.jsonSchema(subject.target), place, pointer);
  if (shape.kind === "any") {
    const anyOf = shape.branches?.map((type, index) =>
      schemaOf({ ...place, type }, subject, `${pointer}/anyOf/${index}`)
    );
    return anyOf ? { anyOf } : {};
  }
  if (shape.kind === "scalar") return scalarSchema(shape.codec, subject);
  if (shape.kind === "object") {
    const names = [...shape.fields.keys()];
    const escape = (name: string): string =>
      encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"));
    const properties = names.map((name) => [
      name,
      schemaOf(placeAt(place, name)!, subject, `${pointer}/properties/${escape(name)}`),
    ]);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      required: names.filter((name) => isRequired(shape.fields.get(name)!, subject)),
      additionalProperties: false,
    };
  }
  const keyword = shape.kind === "list" ? "items" : "additionalProperties";
  const inner = schemaOf(placesBelow(place)[0]!, subject, `${pointer}/${keyword}`);
  return { type: shape.kind === "list" ? "array" : "object", [keyword]: inner };
}

/** `pointer` is where the result will stand in the whole document. */
export function schemaOf(place: SchemaPlace, subject: Subject, pointer = "#"): JsonSchema {
  const { description, parts } = place.type;
  const fallback = defaultOf(place);
  const branches = branchesOf(place.type).filter((one) => one !== place.type);
  const hasOwnNull = parts.jsonSchema || branches.some((one) => one.parts.isNullable);
  const isNullable = parts.isNullable && !hasOwnNull;
  const structure = {
    ...structureOf(place, subject, isNullable ? `${pointer}/anyOf/0` : pointer),
    ...parts.bounds,
  };
  return {
    ...(isNullable ? { anyOf: [structure, { type: "null" }] } : structure),
    ...(description === undefined ? {} : { description }),
    ...(fallback?.isExact ? { default: fallback.data } : {}),
    ...(parts.isSecret && subject.of === "file" ? { writeOnly: true } : {}),
  };
}
