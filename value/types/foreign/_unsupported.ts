// The schemas of well-known libraries that a read cannot use, each with what is needed instead.
import { EFFECT_4 } from "./_effect4.ts";

const CHECK_AFTERWARDS = "check the data of toObject() with it";

/** Why `schema` will not do, or `undefined` if it is none of these. */
export function whyUnsupported(schema: object): string | undefined {
  if ("__isYupSchema__" in schema) {
    return `Yup offers no synchronous Standard Schema; use t types, or ${CHECK_AFTERWARDS}`;
  }
  // `toStandardJSONSchemaV1` gives it a `~standard` too, which cannot validate.
  if (EFFECT_4 in schema && !Object(schema)["~standard"]?.validate) {
    return "an Effect schema is no Standard Schema; wrap it in Schema.toStandardSchemaV1()";
  }
  if ("~standard" in schema) return undefined;
  if ("_def" in schema && "safeParse" in schema) {
    return "this Zod is older than Standard Schema; upgrade to Zod 3.24 or later";
  }
  if (Symbol.for("TypeBox.Kind") in schema || "~kind" in schema) {
    return `a TypeBox type is no Standard Schema; wrap it in one, or ${CHECK_AFTERWARDS}`;
  }
  if (Symbol.for("effect/Schema") in schema) {
    return "an Effect schema is no Standard Schema; wrap it in Schema.standardSchemaV1()";
  }
  return undefined;
}
