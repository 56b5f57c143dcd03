// The schemas of Effect 4, by their public syntax tree. A node there describes its result, and its
// `encoding` leads back, step by step, to what it takes.
import { type JsonSchema, marked } from "../_outline.ts";
import { type Ast, holdsSecret } from "./_effect.ts";
import { BIGINT, type Inner, keywordsOf, objectOf, optional, tupleOf } from "./_pieces.ts";

/** A member that each schema has. */
export const EFFECT_4 = "~effect/Schema/Schema";

const KEYWORDS: Readonly<Record<string, JsonSchema>> = {
  String: { type: "string" },
  TemplateLiteral: { type: "string" },
  Number: { type: "number" },
  Boolean: { type: "boolean" },
  BigInt: BIGINT,
  Null: { type: "null" },
};

function ofDeclaration(ast: Ast, inner: Inner): JsonSchema {
  const isRedacted = ast.annotations?.representation?.id === "effect/schema/Redacted";
  // A class or an `Option` has its contents as parameters.
  return isRedacted || holdsSecret(ast.typeParameters.map(inner)) ? { writeOnly: true } : {};
}

function ofResult(ast: Ast, inner: Inner): JsonSchema {
  switch (ast._tag) {
    case "Literal":
      return { enum: [ast.literal] };
    case "Enum":
      return { enum: ast.enums.map(([, value]: unknown[]) => value) };
    case "Union":
      return { anyOf: ast.types.filter(({ _tag }: Ast) => _tag !== "Undefined").map(inner) };
    case "Arrays": {
      const items = ast.rest.length === 1 ? inner(ast.rest[0]) : {};
      return ast.elements.length > 0
        ? tupleOf(ast.elements.map(inner), items)
        : { type: "array", items };
    }
    case "Objects": {
      const fields = ast.propertySignatures.map(({ name, type }: Ast) => [name, type]);
      const [index] = ast.indexSignatures;
      return objectOf(Object.fromEntries(fields), inner, index && inner(index.type));
    }
    case "Suspend":
      return inner(ast.thunk());
    case "Declaration":
      return ofDeclaration(ast, inner);
    default:
      return KEYWORDS[ast._tag] ?? {};
  }
}

/** The annotations of a node. An `annotate` that follows a check puts them on the check. */
function notesOn(ast: Ast): JsonSchema {
  const all = [ast, ...ast.checks ?? [], ast.context].map((one) => one?.annotations);
  return keywordsOf(Object.assign({}, ...all));
}

export function outlineEffect4(ast: Ast, inner: Inner): JsonSchema {
  const result = { ...ofResult(ast, inner), ...notesOn(ast) };
  if (!ast.encoding) return ast.context?.isOptional ? optional(result) : result;
  const steps: JsonSchema[] = ast.encoding.map(({ to }: Ast) => inner(to));
  const taken = marked({ ...steps.at(-1), ...notesOn(ast) }, { transforms: true });
  // If what it takes does not say which part becomes the secret, all of that is secret.
  return holdsSecret([result, steps]) && !holdsSecret(taken)
    ? { ...taken, writeOnly: true }
    : taken;
}
