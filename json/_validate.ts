import { MAX_ISSUES, type Provenance } from "./_provenance.ts";
import type { JsonIssue } from "./error.ts";
import type { StandardSchema } from "./standard_schema.ts";
import type { JsonValue } from "./value.ts";

export type Validated = { readonly value: unknown } | { readonly issues: readonly JsonIssue[] };

/** What the caller asks of the value. */
export interface Expectation {
  readonly topLevel?: "object" | "array";
  readonly validate?: (value: JsonValue, origin: Provenance) => Validated;
}

/** Less nesting than it takes to exhaust any validator's stack, and more than real data has. */
const DEEP = 200;

export function checkSchema(schema: StandardSchema | undefined): void {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new TypeError(
      "Cannot decode JSON: the schema must be a Standard Schema, such as t.object({ … }) or one from Zod or Valibot",
    );
  }
}

/** Runs `schema` once. A `t` type gets the `origin` too, from which it reads exact numbers. */
export function validateOnce(
  value: JsonValue,
  origin: Provenance,
  schema: StandardSchema,
): Validated {
  const standard = schema["~standard"];
  return standard.vendor === "keelson"
    ? judge(value, () => standard.validate(value, { libraryOptions: { origin } }))
    : judge(value, () => standard.validate(value), MAX_ISSUES + 1);
}

/** Runs a validator on `value`, and copies up to `most` of its issues. */
export function judge(
  value: JsonValue,
  run: () => ReturnType<StandardSchema["~standard"]["validate"]>,
  most = Infinity,
): Validated {
  let result;
  try {
    result = run();
  } catch (error) {
    // Firefox has a class of its own for a full stack.
    const overflow = error instanceof RangeError || (error as Error)?.name === "InternalError";
    if (overflow && isDeep(value)) return tooDeep();
    throw error;
  }
  if ("then" in result) {
    // Zod answers any exception, a full stack included, with a promise that rejects.
    result.then(undefined, () => {});
    if (isDeep(value)) return tooDeep();
    throw new TypeError(
      "Cannot decode JSON: the schema returned a promise, so it is asynchronous or it threw; call decodeValue() and await the schema yourself",
    );
  }
  if (!result.issues) return { value: result.value };
  const issues: JsonIssue[] = [];
  for (const { message, path = [] } of result.issues) {
    // `Array.from`, since ArkType's lists are subclasses that `map` would keep.
    const steps = Array.from(path, (step) => typeof step === "object" ? step.key : step);
    if (issues.push({ message, path: steps }) === most) break;
  }
  return { issues };
}

function tooDeep(): Validated {
  return { issues: [{ message: "The value is nested too deeply for the schema", path: [] }] };
}

function isDeep(value: JsonValue): boolean {
  let level = [value];
  for (let depth = 0; depth < DEEP && level.length > 0; depth++) {
    level = level.flatMap((item) => typeof item === "object" && item ? Object.values(item) : []);
  }
  return level.length > 0;
}
