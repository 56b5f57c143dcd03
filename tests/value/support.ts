import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Value, ValueError } from "@keelson/kit/value";

/** Converts `value`, whose type is inferred unless it is a `Value` already. */
export const to = (value, type, options) => Value.from(value).to(type, options);

export function fails(action, kind = "ConversionError", ...parts) {
  const error = assertThrows(action, ValueError);
  assertEquals(error.kind, kind, error.message);
  for (const part of parts) assertStringIncludes(error.message, part);
  return error;
}

export function refuses(type, values, ...parts) {
  for (const value of values) {
    fails(() => to(value, type), "ConversionError", ...parts);
  }
}
