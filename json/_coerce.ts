// `coerce` for the validators of other libraries, which tell what they want only by refusing.
import { isSameNumber, type Provenance } from "./_provenance.ts";
import type { JsonIssue } from "./error.ts";
import { childOf, type JsonObject, type JsonValue } from "./value.ts";

export type Validated = { readonly value: unknown } | { readonly issues: readonly JsonIssue[] };

/** A round reaches one level further into JSON text within JSON text. A bound keeps it linear. */
const MAX_ROUNDS = 8;

/** Puts its value in the place of each string that `validate` refuses, and asks again. */
export function validateCoercing(
  root: JsonValue,
  unpack: NonNullable<Provenance["unpack"]>,
  validate: (value: JsonValue) => Validated,
): Validated {
  const top = [root];
  /** The issue of each string that was replaced, by its parent and its key. */
  const replaced = new Map<unknown, Map<string, JsonIssue>>();
  const placeOf = ({ path }: JsonIssue) => {
    const steps = [0, ...path];
    const key = String(steps.pop());
    return { parent: steps.reduce<unknown>(childOf, top), key };
  };

  for (let round = 1;; round++) {
    const result = validate(top[0]!);
    if ("value" in result) return result;
    let changed = false;
    for (const issue of round < MAX_ROUNDS ? result.issues : []) {
      const { parent, key } = placeOf(issue);
      const text = childOf(parent, key);
      const value = typeof text === "string" ? unpack(text)?.value : undefined;
      if (value === undefined || typeof value === "string") continue;
      if (typeof value === "number" && !isSameNumber(String(value), text as string)) continue;
      (parent as JsonObject)[key] = value;
      replaced.set(parent, (replaced.get(parent) ?? new Map()).set(key, issue));
      changed = true;
    }
    if (changed) continue;
    // Where a replacement did not help, a string may have been wanted, so the first verdict stands.
    const issues = new Set(result.issues.map((issue) => {
      const { parent, key } = placeOf(issue);
      return replaced.get(parent)?.get(key) ?? issue;
    }));
    return { issues: [...issues] };
  }
}
