import { isPlainObject, sortOf } from "../../internal/objects.ts";
import type { StandardSchema } from "../../json/mod.ts";
import { object } from "./_compose.ts";
import { TypeImpl } from "./_type_impl.ts";
import { foreign } from "./foreign/_foreign.ts";
import { whyUnsupported } from "./foreign/_unsupported.ts";

/** Whatever a user may give as a schema, as a type. */
export function toType(schema: unknown): TypeImpl {
  return build(schema, "");
}

function build(schema: unknown, key: string): TypeImpl {
  if (schema instanceof TypeImpl) return schema;
  const role = key ? `the type of "${key}"` : "a type";
  if (Object(schema) === schema) {
    const cause = whyUnsupported(schema as object);
    if (cause) throw new TypeError(`Cannot use the schema as ${role}: ${cause}`);
    if ("~standard" in (schema as object)) return foreign(schema as StandardSchema);
  }
  if (!isPlainObject(schema)) {
    throw new TypeError(
      `Cannot use ${sortOf(schema)} as ${role}: ` +
        "give one such as t.string, an object of types, or a Standard Schema",
    );
  }
  const fields = new Map<string, TypeImpl>();
  for (const name of Object.keys(schema)) {
    fields.set(name, build(schema[name], key ? `${key}.${name}` : name));
  }
  return object(fields);
}
