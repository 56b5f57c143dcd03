// A type that another copy of Keelson made, as when the `keelson` command runs a project's schema.
// Its functions work only with that copy's classes. So a twin made of our own types converts the
// data, and the original then gets it through Standard Schema, for its checks and defaults.
import type { StandardSchema } from "../../json/mod.ts";
import { oneOf } from "../codecs/_text.ts";
import type { Blueprint } from "../reading/_input.ts";
import { list, object, record, scalar } from "./_compose.ts";
import type { Descriptor } from "./_descriptor.ts";
import { AS_WRITTEN, convertOrKeep, guideFor } from "./_guide.ts";
import { SCALAR_TYPES } from "./_scalars.ts";

/** Whether `schema` has the structure of a type. Every release keeps `shape` and `parts` so. */
export function isOtherCopy(schema: StandardSchema): schema is StandardSchema & Blueprint {
  return schema["~standard"].vendor === "keelson" && "shape" in schema && "parts" in schema;
}

function structureLike({ shape }: Blueprint): Descriptor {
  if (shape.kind === "list") return list(twinOf(shape.item));
  if (shape.kind === "record") return record(twinOf(shape.item));
  if (shape.kind === "object") {
    const fields = Array.from(shape.fields, ([name, field]) => [name, twinOf(field)] as const);
    return object(new Map(fields), shape.rest && twinOf(shape.rest));
  }
  if (shape.kind !== "scalar") return AS_WRITTEN;
  const { name, schema } = shape.codec;
  if (name === "bigDecimal") return SCALAR_TYPES.get(name)!.transform(String); // a class of its own
  if (Array.isArray(schema.enum)) return scalar(oneOf(schema.enum));
  return SCALAR_TYPES.get(name) ?? AS_WRITTEN;
}

export function twinOf(type: Blueprint): Descriptor {
  const { description, isSecret = false, isTransformed = false, fallback, jsonSchema } = type.parts;
  const twin = jsonSchema ? guideFor(jsonSchema) : structureLike(type);
  return twin.with({
    description,
    isSecret,
    isTransformed,
    fallback,
    jsonSchema,
    read(input) {
      if (isSecret) input.conceal();
      if (fallback && input.isAbsent(twin.shape)) return undefined;
      return convertOrKeep(twin, input);
    },
  });
}
