// A guide: a type that converts text as an outline suggests, and leaves the checks to the library.
import { isPlainObject } from "../../../internal/objects.ts";
import type { Codec } from "../../codecs/_codec.ts";
import { bigInteger, int } from "../../codecs/_integers.ts";
import { bool, type Choice, oneOf, string } from "../../codecs/_text.ts";
import { ANY, branchesOf, type Read, type Shape } from "../../reading/_input.ts";
import { AS_WRITTEN, list, object, record, scalar } from "../_compose.ts";
import { spellsNull, TypeImpl } from "../_type_impl.ts";
import type { Fallback } from "../_defaults.ts";
import { choicesIn, followRef, type JsonSchema, MARKS, marksOf } from "../_outline.ts";
import { accepts } from "./_accepts.ts";
import { convertOrKeep, number, preprocessed, switchText, tuple, UNNAMED } from "./_readings.ts";
import { foreignUnion } from "./_union.ts";

const SCALARS: ReadonlyMap<unknown, Codec> = new Map<unknown, Codec>([
  ["string", string],
  ["integer", int],
  ["number", number],
  ["boolean", bool],
]);

const outlineIn = (value: unknown): JsonSchema => isPlainObject(value) ? value : {};
const isNull = (outline: JsonSchema): boolean =>
  outline.type === "null" || choicesIn(outline)?.every((choice) => choice === null) === true;

/** The alternatives that an outline lists, if it is a union. */
function alternativesIn(outline: JsonSchema): JsonSchema[] | undefined {
  const { anyOf = outline.oneOf, type } = outline;
  if (Array.isArray(anyOf)) return anyOf.map(outlineIn);
  const { [MARKS]: _, ...bare } = outline;
  if (Array.isArray(type)) return type.map((one) => ({ ...bare, type: one }));
  const choices = choicesIn(outline)?.filter((choice) => choice !== undefined) ?? [];
  const kinds = new Set(choices.map((choice) => typeof choice));
  if (kinds.size < 2) return undefined;
  return Array.from(
    kinds,
    (kind) => ({ enum: choices.filter((choice) => typeof choice as string === kind) }),
  );
}

function allowsNull(outline: JsonSchema, root: JsonSchema, depth = 0): boolean {
  const { $ref, allOf, type } = outline;
  const allows = (one: unknown): boolean =>
    depth < 16 && allowsNull(outlineIn(one), root, depth + 1);
  if (typeof $ref === "string") return allows(followRef(root, $ref));
  if (Array.isArray(allOf) && type === undefined) return allOf.every(allows);
  return alternativesIn(outline)?.some(allows) ??
    (isNull(outline) || !(type ?? choicesIn(outline)));
}

export function guideFor(root: JsonSchema): TypeImpl {
  const resolved = (outline: JsonSchema): JsonSchema =>
    typeof outline.$ref === "string" ? outlineIn(followRef(root, outline.$ref)) : outline;
  const referred = new Map<string, TypeImpl>();

  /** A part that holds itself gets a stand-in, whose shape is filled in once it is known. */
  const reference = (ref: string): TypeImpl => {
    if (!referred.has(ref)) {
      const shape = {} as Shape;
      const read: Read<unknown> = (input) => whole.read(input);
      referred.set(ref, new TypeImpl({ name: "any", shape, read, holdsTransforms: true }));
      const whole = build(outlineIn(followRef(root, ref)), true);
      referred.set(ref, whole.with({ shape: Object.assign(shape, ANY, whole.shape) }));
    }
    return referred.get(ref)!;
  };

  const sectionOf = (parts: readonly JsonSchema[]): TypeImpl => {
    const properties = new Map<string, unknown[]>();
    for (const part of parts) {
      // A record with a few known keys is a section whose fields have one type.
      const names = outlineIn(resolved(outlineIn(part.propertyNames)));
      const keys = (alternativesIn(names) ?? [names]).flatMap((one) => choicesIn(one) ?? []);
      const fields = keys.map((key) => [String(key), part.additionalProperties] as const);
      for (const [name, field] of [...Object.entries(part.properties ?? {}), ...fields]) {
        properties.set(name, [...properties.get(name) ?? [], field]);
      }
    }
    const others = parts.map((part) =>
      part.additionalProperties ?? Object.values(part.patternProperties ?? {})[0]
    )
      .find((one) => one !== undefined);
    const rest = others === undefined ? UNNAMED : build(outlineIn(others), true);
    if (parts.every((part) => !part.properties) && properties.size === 0) {
      return record(others === undefined ? build({}, true) : rest);
    }
    const required = parts.flatMap((part) => part.required as string[] ?? []);
    const fields = Array.from(
      properties,
      ([name, allOf]) =>
        [
          name,
          build(allOf.length > 1 ? { allOf } : outlineIn(allOf[0]), required.includes(name)),
        ] as const,
    );
    return object(new Map(fields), rest);
  };

  const typeFor = (outline: JsonSchema): TypeImpl => {
    if (typeof outline.$ref === "string") return reference(outline.$ref);
    if (Array.isArray(outline.allOf) && outline.type === undefined) {
      const flat = (one: JsonSchema): JsonSchema[] =>
        Array.isArray(one.allOf)
          ? one.allOf.flatMap((part) => flat(resolved(outlineIn(part))))
          : [one];
      return intersectionOf(flat(outline), outline);
    }
    const alternatives = alternativesIn(outline)?.filter((one) => !isNull(one));
    if (alternatives) {
      const choices = alternatives.map(choicesIn);
      if (alternatives.length < 2) return build(alternatives[0] ?? {}, true);
      if (choices.every((list) => list?.every((one) => typeof one === "string"))) {
        return scalar(oneOf(choices.flat() as string[]));
      }
      return foreignUnion(
        alternatives.map((one) => build(one, true)),
        (data) => accepts(outline, data, root),
      );
    }
    if (outline.type === "object") return sectionOf([outline]);
    if (outline.type === "array") {
      const rest = build(outlineIn(outline.items), true);
      const first = (outline.prefixItems as unknown[] ?? []).map((one) =>
        build(outlineIn(one), true)
      );
      return first.length > 0
        ? tuple(first, outline.items === undefined ? UNNAMED : rest)
        : list(rest);
    }
    const choices = choicesIn(outline)?.filter((one) => Object(one) !== one && one !== undefined);
    if (typeof choices?.[0] === "boolean") return scalar(switchOf(choices as boolean[]));
    if (typeof choices?.[0] === "bigint") return scalar(bigInteger);
    if (choices?.length && !isNull(outline)) return scalar(oneOf(choices as Choice[]));
    if (outline.type === "string" && marksOf(outline).isSwitch) return scalar(switchText);
    const codec = outline.format === "bigint" ? bigInteger : SCALARS.get(outline.type);
    return codec ? scalar<unknown>(codec) : AS_WRITTEN;
  };

  /** A union among the parts makes a union of intersections. */
  const intersectionOf = (parts: JsonSchema[], whole: JsonSchema): TypeImpl => {
    const at = parts.findIndex(alternativesIn);
    if (at >= 0) {
      const anyOf = alternativesIn(parts[at]!)!.map((one) => ({ allOf: parts.with(at, one) }));
      return typeFor({ anyOf, [MARKS]: whole[MARKS] });
    }
    if (parts.every((part) => part.type === "object")) return sectionOf(parts);
    return build(parts.find((part) => part.type ?? choicesIn(part)) ?? {}, true);
  };

  const build = (outline: JsonSchema, isRequired: boolean): TypeImpl => {
    const { coerces, preprocesses, transforms, hasOutputDefault } = marksOf(outline);
    const isAccepted = (data: unknown): boolean => accepts(outline, data, root);
    const exact = typeFor(outline);
    const notes = { ...resolved(outline), ...outline };
    const takesNull = allowsNull(outline, root);
    const isSecret = notes.writeOnly === true || notes.format === "password" ||
      [exact, ...branchesOf(exact)].some(({ parts }) => parts.isSecret);
    const hasFallback = !isRequired || "default" in notes;
    const shape: Shape = exact.shape.kind === "scalar"
      ? { ...exact.shape, takesBlank: isAccepted }
      : exact.shape;
    const convert: Read<unknown> = (given) => {
      const input = given.as(shape);
      const form = input.form(shape);
      if (form === "null" && takesNull) return null;
      // A required section that is left out is read as empty, so that its fields get their defaults.
      const isFilledIn = shape.kind === "object" && !hasFallback && !takesNull;
      if ((form === "missing" || form === "null") && !isFilledIn) return undefined;
      if (takesNull && spellsNull(input)) {
        const { value, problems } = input.trial(exact);
        if (problems.length > 0 || (value !== "null" && !isAccepted(value))) return null;
      }
      const { length } = input.problems;
      const value = convertOrKeep(exact, input);
      if (coerces && input.problems[length]?.kind === "ConversionError") {
        input.problems.push({ ...input.problems.pop()!, isFinal: true });
      }
      return value;
    };
    const converted = exact.with({ shape, read: convert, isNullable: takesNull });
    const type = preprocesses ? preprocessed(converted, isAccepted) : converted;
    const fallback: Fallback = { value: notes.default, isInput: !hasOutputDefault };
    return type.with({
      description: notes.description as string | undefined ?? exact.description,
      isSecret,
      isTransformed: transforms === true || exact.parts.isTransformed === true,
      holdsTransforms: true,
      fallback: hasFallback ? fallback : undefined,
      read(input) {
        if (isSecret) input.conceal();
        return type.read(input);
      },
    });
  };

  return build(root, true);
}

/** Booleans as the words of a switch spell them, unless only one of the two will do. */
function switchOf(choices: readonly boolean[]): Codec<boolean> {
  const only = oneOf(choices);
  const check = (value: boolean): boolean => only.adopt!(value);
  return choices.length > 1
    ? bool
    : { ...only, family: "bool", parse: (text, options) => check(bool.parse(text, options)) };
}
