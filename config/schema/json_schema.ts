import type { Schema } from "../../value/mod.ts";
import { schemaOf, topOf, toType } from "../../value/siblings.ts";

/**
 * A JSON Schema (draft 2020-12) of the settings, for completion and checks in an editor. It describes
 * one whole file with its values written out, and leaves out the defaults of secrets.
 *
 * @example An optional setting is not required
 * ```ts
 * import { t, toJsonSchema } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toJsonSchema({ port: t.uint16, host: t.string.optional() }).required, ["port"]);
 * ```
 *
 * @throws {TypeError} If `schema` is no schema.
 */
export function toJsonSchema(schema: Schema): Record<string, unknown> {
  const root = schemaOf(topOf(toType(schema)), { of: "file" });
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...root };
}
