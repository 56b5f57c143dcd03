// The outline of a schema, by the best way that its library offers.
import type { StandardSchema } from "../../../json/mod.ts";
import { type JsonSchema, marked } from "../_outline.ts";
import { outlineEffect } from "./_effect.ts";
import { EFFECT_4, outlineEffect4 } from "./_effect4.ts";
import { BIGINT, type Inner } from "./_pieces.ts";
import { outlineValibot } from "./_valibot.ts";
import { outlineZod3, outlineZod4 } from "./_zod.ts";

/** Outlines one node of a library's schema. `inner` outlines a node that it holds. */
type Outliner = (node: never, inner: Inner) => JsonSchema;

/** A function may make a new schema at each level, so that no node ever comes twice. */
const MAX_NODES = 100_000;
const MAX_DEPTH = 200;

/** Outlines a whole schema from its structure. A node that holds itself becomes a `$ref`. */
function outlineWith(outliner: Outliner, top: unknown): JsonSchema {
  const done = new Map<unknown, JsonSchema>();
  const open = new Map<unknown, { name?: string }>();
  const $defs: Record<string, JsonSchema> = {};
  let names = 0;
  const inner = (node: unknown): JsonSchema => {
    const above = open.get(node);
    if (above) return { $ref: `#/$defs/${above.name ??= `part${++names}`}` };
    if (done.has(node)) return done.get(node)!;
    if (!node || open.size > MAX_DEPTH || done.size > MAX_NODES) return {};
    const own: { name?: string } = {};
    open.set(node, own);
    const marks = "~standard" in Object(node) ? { validator: node as StandardSchema } : {};
    const outline = marked(outliner(node as never, inner), marks);
    open.delete(node);
    if (own.name) $defs[own.name] = outline;
    done.set(node, own.name ? { $ref: `#/$defs/${own.name}` } : outline);
    return done.get(node)!;
  };
  const outline = inner(top);
  return names > 0 ? { ...outline, $defs } : outline;
}

interface Convertible {
  readonly "~standard": { readonly jsonSchema?: { input(options: object): JsonSchema } };
  toJsonSchema?(options: object): JsonSchema;
}

/** One field that JSON Schema cannot express must not cost the others their conversion. */
function arkFallback({ code, domain, base = {} }: Record<string, unknown>): JsonSchema {
  if (code === "morph") return marked(base as JsonSchema, { transforms: true });
  return domain === "bigint" ? BIGINT : base as JsonSchema;
}

/** The JSON Schema that the library itself gives of what `schema` takes. */
export function ownJsonSchema(
  schema: StandardSchema,
  target = "draft-2020-12",
): JsonSchema | undefined {
  const convertible = schema as Convertible;
  try {
    if (schema["~standard"].vendor === "arktype" && convertible.toJsonSchema) {
      return convertible.toJsonSchema({ target, fallback: arkFallback });
    }
    const libraryOptions = { unrepresentable: "any" };
    return convertible["~standard"].jsonSchema?.input({ target, libraryOptions });
  } catch {
    return undefined;
  }
}

/** `undefined` if there is no way to look into `schema`. */
export function outlineOf(schema: StandardSchema): JsonSchema | undefined {
  const { vendor } = schema["~standard"];
  // Zod's own JSON Schema says nothing of coercion, and the wrong thing of a preprocess.
  if (vendor === "zod" && "_zod" in schema) return outlineWith(outlineZod4, schema);
  if (vendor === "zod" && "_def" in schema) return outlineWith(outlineZod3, schema);
  if (vendor === "valibot" && "kind" in schema) return outlineWith(outlineValibot, schema);
  if (vendor === "effect" && Symbol.for("effect/Schema") in schema && "ast" in schema) {
    return outlineWith(outlineEffect, schema.ast);
  }
  if (vendor === "effect" && EFFECT_4 in schema && "ast" in schema) {
    return outlineWith(outlineEffect4, schema.ast);
  }
  return ownJsonSchema(schema);
}
