// A type that another copy of Keelson made, as when the `keelson` command runs a project's schema.
// Its functions work only with that copy's classes. So a twin made of our own types converts the
// data, and the original then gets it through Standard Schema, for its checks and defaults.
import type { StandardSchema } from "../../../json/mod.ts";
import type { Codec } from "../../codecs/_codec.ts";
import { oneOf } from "../../codecs/_text.ts";
import { DEFAULT_OPTIONS } from "../../options.ts";
import { DataInput } from "../../reading/_data_input.ts";
import type { Blueprint, Fields } from "../../reading/_input.ts";
import { AS_WRITTEN, list, object, record, scalar, variant } from "../_compose.ts";
import { lacksValue, type TypeImpl } from "../_type_impl.ts";
import { SCALAR_TYPES } from "../_scalars.ts";
import { union } from "../_union.ts";
import { verdictOf } from "./_accepts.ts";
import { guideFor } from "./_guide.ts";
import { convertOrKeep } from "./_readings.ts";

/** Whether `schema` has the structure of a type. Every release keeps `shape` and `parts` so. */
export function isOtherCopy(schema: StandardSchema): schema is StandardSchema & Blueprint {
  return schema["~standard"].vendor === "keelson" && "shape" in schema && "parts" in schema;
}

/** A twin has no checks, so the original of each branch says whether it takes the value. */
function unionLike(branches: readonly Blueprint[]): TypeImpl {
  const originals = new Map<Blueprint, unknown>(branches.map((one) => [twinOf(one), one]));
  return union(
    [...originals.keys()] as TypeImpl[],
    ({ type, value }) => !verdictOf(originals.get(type) as StandardSchema, value).issues,
  );
}

function structureLike({ shape, parts }: Blueprint): TypeImpl {
  if (shape.kind === "list") return list(twinOf(shape.item));
  if (shape.kind === "record") return record(twinOf(shape.item));
  if (shape.kind === "object") {
    const fields = Array.from(shape.fields, ([name, field]) => [name, twinOf(field)] as const);
    return object(new Map(fields), shape.rest && twinOf(shape.rest));
  }
  if (shape.kind === "any" && shape.branches) {
    if (parts.name !== "variant") return unionLike(shape.branches);
    // Each branch of a variant starts with the tag, which has one choice.
    const cases = shape.branches.map((
      branch,
    ) => [...(twinOf(branch).shape as { fields: Fields }).fields]);
    const nameOf = ({ shape }: Blueprint) => String((shape as { codec: Codec }).codec.schema.enum);
    return variant(
      cases[0]![0]![0],
      new Map(cases.map(([tag, ...rest]) => [nameOf(tag![1]), new Map(rest)])),
    );
  }
  if (shape.kind !== "scalar") return AS_WRITTEN;
  const { name, schema } = shape.codec;
  if (name === "bigDecimal") return SCALAR_TYPES.get(name)!.transform(String); // a class of its own
  if (Array.isArray(schema.enum)) return scalar(oneOf(schema.enum));
  return SCALAR_TYPES.get(name) ?? AS_WRITTEN;
}

export function twinOf(type: Blueprint): TypeImpl {
  const { description, isSecret = false, isTransformed = false, fallback, bounds, isNullable } =
    type.parts;
  const { jsonSchema } = type.parts;
  const bare = jsonSchema ? guideFor(jsonSchema()) : structureLike(type);
  const twin = isNullable ? bare.nullable() : bare;
  return twin.with({
    description,
    isSecret,
    isTransformed,
    fallback,
    jsonSchema,
    bounds,
    read(input) {
      if (isSecret) input.conceal();
      if (fallback && lacksValue(twin, input)) {
        // The other copy cannot resolve a path, so such a default is handed to it as a value.
        if (!type.parts.holdsPaths || isTransformed || fallback.value === undefined) {
          return undefined;
        }
        return twin.read(new DataInput(fallback.value, DEFAULT_OPTIONS, undefined, input));
      }
      return convertOrKeep(twin, input);
    },
  });
}
