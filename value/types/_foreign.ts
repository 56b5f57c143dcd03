// Another library's validator as a type: read the data as its JSON Schema suggests, then let it judge.
import { formatPath } from "../../internal/paths.ts";
import type { StandardSchema } from "../../json/mod.ts";
import { ANY, FAILED, type Input } from "../reading/_input.ts";
import type { Descriptor } from "./_descriptor.ts";
import { guideFor } from "./_guide.ts";
import { jsonSchemaOf } from "./_json_schema_of.ts";
import { isOtherCopy, twinOf } from "./_other_copy.ts";

const made = new WeakMap<StandardSchema, Descriptor>();

export function foreign(schema: StandardSchema): Descriptor {
  if (!made.has(schema)) made.set(schema, make(schema));
  return made.get(schema)!;
}

function make(schema: StandardSchema): Descriptor {
  const isTwin = isOtherCopy(schema);
  const jsonSchema = isTwin ? schema.parts.jsonSchema : jsonSchemaOf(schema);
  const guide = isTwin ? twinOf(schema) : guideFor(jsonSchema);
  return guide.with({
    name: schema["~standard"].vendor,
    jsonSchema,
    readDefault: undefined,
    read(input) {
      const start = input.problems.length;
      const data = guide.read(input);
      // A value that did not convert goes to the validator as it was written, since it may have a
      // reading of its own. If it has none, our account of the value is the more exact one.
      const ours = new Map(input.problems.splice(start).map((p) => [formatPath(p.input.path), p]));
      const fatal = [...ours.values()].filter((problem) => isTwin || problem.input.isBroken());
      const result = validate(schema, data === FAILED ? undefined : data);
      if (!result.issues && fatal.length === 0) return result.value;
      const reported = new Set(fatal);
      input.problems.push(...fatal);
      for (const { message, path = [] } of result.issues ?? []) {
        const place = Array.from(path).reduce<Input>((at, step) => {
          const key = typeof step === "object" ? step.key : step;
          return at.at(typeof key === "number" ? key : String(key));
        }, input);
        const own = ours.get(formatPath(place.path));
        if (own) {
          if (!reported.has(own)) input.problems.push(own);
          reported.add(own);
        } else if (place.form(ANY) === "missing" && isAboutAbsence(message)) {
          place.fail("NoValue", "is missing");
        } else {
          place.fail("ValidationError", "was refused by its validator", {
            words: message,
            seen: input,
          });
        }
      }
      return FAILED;
    },
  });
}

/** Tells the stock message for a missing field from one that a user wrote, which is worth keeping. */
function isAboutAbsence(message: string): boolean {
  return /\bundefined\b|\bmissing\b|^Required$|^Invalid (?:option|input)/.test(message);
}

function validate(
  schema: StandardSchema,
  data: unknown,
): Awaited<ReturnType<StandardSchema["~standard"]["validate"]>> {
  let result;
  try {
    result = schema["~standard"].validate(data);
  } catch (error) {
    return { issues: [{ message: error instanceof Error ? error.message : String(error) }] };
  }
  if (!(result instanceof Promise)) return result;
  // Zod also answers with a promise when a transform throws. Its rejection may quote a secret.
  result.catch(() => {});
  return {
    issues: [{ message: "its validator threw, or is asynchronous, which a read cannot be" }],
  };
}
