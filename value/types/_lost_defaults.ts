// A section's default stands in for all of it or for none. With `{ host: "a", tls: true }` and only
// `host` set, `tls` would be lost. Filling it in could send a development password to a new host.
import { isPlainObject } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { isSame } from "../codecs/_same.ts";
import type { Blueprint, Input } from "../reading/_input.ts";

const LOST = "is missing, as the default of its section counts only while no key there is set; " +
  "give the field that default";

const revealed = (value: unknown): unknown => value instanceof Secret ? value.reveal() : value;

/** The fields that are not set, and for which `result` has another value than `fallback`. */
function lostFields(input: Input, type: Blueprint, fallback: unknown, result: unknown): Input[] {
  const { shape, parts } = type;
  const whole = revealed(fallback);
  if (shape.kind !== "object" || parts.isTransformed || !isPlainObject(whole)) return [];
  return [...shape.fields].flatMap(([name, inner]) => {
    const wanted = revealed(whole[name]);
    const given = revealed(Object(revealed(result))[name]);
    if (wanted === undefined || isSame(wanted, given, true)) return [];
    const field = input.at(name);
    if (field.form(inner.shape) === "null") return [];
    const isReadByField = inner.shape.kind === "object" && !inner.parts.fallback;
    if (isReadByField || !field.isAbsent(inner.shape)) {
      return lostFields(field, inner, wanted, given);
    }
    // A path's default is resolved by the read, and a failed read has no result to compare.
    return isSame(wanted, revealed(inner.parts.fallback?.value), true) ? [] : [field];
  });
}

/** Records a problem for each field that loses its part of `fallback`, and tells if there is any. */
export function refuseLostDefaults(
  input: Input,
  type: Blueprint,
  fallback: unknown,
  result: unknown,
): boolean {
  const lost = lostFields(input, type, fallback, result);
  for (const field of lost) {
    // A required field has failed already, with no advice.
    const index = field.problems.findIndex((problem) => problem.input === field);
    if (index >= 0) field.problems.splice(index, 1);
    field.fail("NoValue", LOST);
  }
  return lost.length > 0;
}
