// A JSON Schema as a type that converts what it can and judges nothing.
import { isPlainObject } from "../../internal/objects.ts";
import { type Codec, refuse } from "../codecs/_codec.ts";
import { float64 } from "../codecs/_fractions.ts";
import { int } from "../codecs/_integers.ts";
import { bool, type Choice, oneOf, string } from "../codecs/_text.ts";
import { type Blueprint, FAILED, type Input } from "../reading/_input.ts";
import { list, object, record, scalar } from "./_compose.ts";
import { Descriptor } from "./_descriptor.ts";
import { followRef, type JsonSchema } from "./_json_schema_of.ts";

export const AS_WRITTEN: Descriptor = new Descriptor({
  name: "any",
  shape: { kind: "any" },
  read: (input) => input.raw(),
});

/** A float, except that the digits of an identifier are never rounded away. */
const number: Codec<number> = {
  ...float64,
  parse(text, options) {
    const value = float64.parse(text, options);
    const isRounded = /^[+-]?\d+$/.test(text) && BigInt(text) !== BigInt(value);
    return isRounded ? refuse("has more digits than a number can keep") : value;
  },
};

const SCALARS: ReadonlyMap<unknown, Codec> = new Map<unknown, Codec>([
  ["string", string],
  ["integer", int],
  ["number", number],
  ["boolean", bool],
]);

/** What does not convert is kept as it was written, since a validator may have a reading of it. */
export function convertOrKeep(type: Blueprint, input: Input): unknown {
  const value = type.read(input);
  const written = value !== FAILED || input.isBroken() ? value : input.raw();
  return written === FAILED ? undefined : written;
}

export function guideFor(root: JsonSchema = {}): Descriptor {
  /** The alternatives of a schema, flat. `refs` are those being followed, to stop at recursion. */
  const branchesOf = (schema: unknown, refs: unknown[]): JsonSchema[] => {
    if (!isPlainObject(schema) || refs.includes(schema.$ref)) return [{}];
    if (typeof schema.$ref === "string") {
      refs.push(schema.$ref);
      return branchesOf(followRef(root, schema.$ref), refs);
    }
    const nested = schema.anyOf ?? schema.oneOf ?? schema.allOf;
    if (Array.isArray(nested)) return nested.flatMap((one) => branchesOf(one, refs));
    return Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : [schema];
  };

  const objectOf = (branches: JsonSchema[], refs: unknown[]): Descriptor => {
    const properties = new Map<string, unknown[]>();
    for (const [name, field] of branches.flatMap((one) => Object.entries(one.properties ?? {}))) {
      properties.set(name, [...properties.get(name) ?? [], field]);
    }
    const others = branches[0]!.additionalProperties;
    if (properties.size === 0) return record(build(others, true, refs));
    const fields = new Map<string, Descriptor>();
    for (const [name, anyOf] of properties) {
      const isRequired = branches.every((one) => (one.required as string[] ?? []).includes(name));
      fields.set(name, build(anyOf.length > 1 ? { anyOf } : anyOf[0], isRequired, refs));
    }
    return object(fields, others === undefined ? undefined : build(others, true, refs));
  };

  const typeOf = (branches: JsonSchema[], refs: unknown[]): Descriptor => {
    const [first] = branches;
    if (!first) return AS_WRITTEN;
    if (branches.every((one) => one.type === "object")) return objectOf(branches, refs);
    if (branches.length === 1 && first.type === "array") {
      const anyOf = [...first.prefixItems as unknown[] ?? [], ...first.items ? [first.items] : []];
      return list(build({ anyOf }, true, refs));
    }
    const choices = branches.flatMap((one) => one.enum ?? ("const" in one ? [one.const] : []));
    const open = branches.filter((one) => !one.enum && !("const" in one));
    const codecs = [...new Set(open.map((one) => SCALARS.get(one.type)))];
    if (choices.length > 0 && codecs.length === 0) {
      const onlyBooleans = choices.every((choice) => typeof choice === "boolean");
      return scalar<unknown>(onlyBooleans ? bool : oneOf(choices as Choice[]));
    }
    if (codecs.includes(undefined) || (codecs.includes(string) && branches.length > 1)) {
      return AS_WRITTEN;
    }
    return codecs.map((codec) => scalar(codec!)).reduce((one, other) =>
      one.with({
        read(input) {
          const value = one.read(input);
          return value === FAILED ? other.read(input) : value;
        },
      })
    );
  };

  const build = (schema: unknown, isRequired: boolean, followed: unknown[]): Descriptor => {
    const refs = [...followed];
    const all = branchesOf(schema, refs);
    const branches = all.filter((one) => one.type !== "null" && one.const !== null);
    const type = typeOf(branches, refs);
    const notes: JsonSchema = isPlainObject(schema) ? schema : {};
    const isSecret = [notes, ...all].some((one) =>
      one.writeOnly === true || one.format === "password"
    );
    const isNullable = branches.length < all.length;
    const hasFallback = !isRequired || "default" in notes;
    // A required section that is left out is read as empty, so that its fields get their defaults.
    const isFilledIn = type.shape.kind === "object" && !hasFallback && !isNullable;
    return type.with({
      description: notes.description as string | undefined,
      isSecret,
      fallback: hasFallback ? { value: notes.default } : undefined,
      read(input) {
        if (isSecret) input.conceal();
        const form = input.form(type.shape);
        if (form === "null" && isNullable) return null;
        if ((form === "missing" || form === "null") && !isFilledIn) return undefined;
        return convertOrKeep(type, input);
      },
    });
  };

  return build(root, true, []);
}
