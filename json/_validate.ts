import type { JsonIssue } from "./error.ts";
import type { StandardSchema } from "./standard_schema.ts";
import type { JsonValue } from "./value.ts";

export type Validated = { readonly value: unknown } | { readonly issues: readonly JsonIssue[] };

/** Less nesting than it takes to exhaust any validator's stack, and more than real data has. */
const DEEP = 200;

export function checkSchema(schema: StandardSchema | undefined): void {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new TypeError(
      "Cannot decode JSON: the schema must be a Standard Schema, such as t.object({ … }) or one from Zod or Valibot",
    );
  }
}

export function validate(value: JsonValue, schema: StandardSchema): Validated {
  let result;
  try {
    result = schema["~standard"].validate(value);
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
  // `Array.from`, since ArkType's lists are subclasses that `map` would keep.
  const issues = Array.from(result.issues, ({ message, path = [] }) => ({
    message,
    path: Array.from(path, (step) => typeof step === "object" ? step.key : step),
  }));
  return { issues };
}

/** Validates every item, so that the issues of all of them are reported at once. */
export function validateItems(items: JsonValue[], schema: StandardSchema): Validated {
  const value: unknown[] = [];
  const issues: JsonIssue[] = [];
  items.forEach((item, index) => {
    const result = validate(item, schema);
    if ("value" in result) return value.push(result.value);
    for (const { message, path } of result.issues) issues.push({ message, path: [index, ...path] });
  });
  return value.length === items.length ? { value } : { issues };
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
