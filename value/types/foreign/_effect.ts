// The schemas of Effect 3, by their public syntax tree.
import { isPlainObject } from "../../../internal/objects.ts";
import { type JsonSchema, marked } from "../_outline.ts";
import { BIGINT, type Inner, objectOf, optional, tupleOf } from "./_pieces.ts";

// deno-lint-ignore no-explicit-any
export type Ast = Readonly<Record<string | symbol, any>>;

const KEYWORDS: Readonly<Record<string, JsonSchema>> = {
  StringKeyword: { type: "string" },
  TemplateLiteral: { type: "string" },
  NumberKeyword: { type: "number" },
  BooleanKeyword: { type: "boolean" },
  BigIntKeyword: BIGINT,
};

export function holdsSecret(outline: unknown): boolean {
  if (!isPlainObject(outline) && !Array.isArray(outline)) return false;
  return (outline as JsonSchema).writeOnly === true || Object.values(outline).some(holdsSecret);
}

function ofStruct(ast: Ast, inner: Inner): JsonSchema {
  const fields = Object.fromEntries(
    ast.propertySignatures.map((field: Ast) => [field.name, field]),
  );
  const ofField = (field: unknown): JsonSchema => {
    const { type, isOptional } = field as Ast;
    return isOptional ? optional(inner(type)) : inner(type);
  };
  const [index] = ast.indexSignatures;
  return objectOf(fields, ofField, index && inner(index.type));
}

/** An array is a tuple with a rest alone. A rest of several ends in items of other types. */
function ofTuple(ast: Ast, inner: Inner): JsonSchema {
  const first = ast.elements.map(({ type }: Ast) => inner(type));
  const items = ast.rest.length === 1 ? inner(ast.rest[0].type) : {};
  return first.length > 0 ? tupleOf(first, items) : { type: "array", items };
}

function ofTransformation(ast: Ast, inner: Inner): JsonSchema {
  const from = marked(inner(ast.from), { transforms: true });
  // One value that is decoded into a secret is a secret. A section has marks on its own fields.
  return from.type !== "object" && holdsSecret(inner(ast.to)) ? { ...from, writeOnly: true } : from;
}

export function outlineEffect(ast: Ast, inner: Inner): JsonSchema {
  switch (ast._tag) {
    case "Literal":
      return { enum: [ast.literal] };
    case "Enums":
      return { enum: ast.enums.map(([, value]: unknown[]) => value) };
    case "Union":
      return { anyOf: ast.types.filter(({ _tag }: Ast) => _tag !== "UndefinedKeyword").map(inner) };
    case "TupleType":
      return ofTuple(ast, inner);
    case "TypeLiteral":
      return ofStruct(ast, inner);
    case "Refinement":
      return inner(ast.from);
    case "Suspend":
      return inner(ast.f());
    case "Transformation":
      return ofTransformation(ast, inner);
    case "Declaration": {
      const description = ast.annotations[Symbol.for("effect/annotation/Description")];
      return description === "Redacted(<redacted>)" ? { writeOnly: true } : {};
    }
    default:
      return KEYWORDS[ast._tag] ?? {};
  }
}
