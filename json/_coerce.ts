// `coerce`: a string may hold the JSON text of what the schema wants.
import { skipGap } from "./_grammar.ts";
import { rulesForReply } from "./_latex.ts";
import { isSameNumber, originWith, type Provenance, type Unpacked } from "./_provenance.ts";
import { parseSpan } from "./_span.ts";
import type { Span } from "./_text.ts";
import type { Validated } from "./_validate.ts";
import type { JsonIssue } from "./error.ts";
import type { DecodeRules } from "./options.ts";
import { childOf, type JsonObject, type JsonValue, kindAt } from "./value.ts";

/** A round reaches one level further into JSON text within JSON text. A bound keeps it linear. */
const MAX_ROUNDS = 8;

/** The origin of the valid value at `span`. */
export function originOf(text: string, span: Span, rules: DecodeRules): Provenance {
  if (!rules.coerce) return originWith(text, span, rules, undefined);
  return originWith(text, span, rules, (inner) => unpack(inner, rulesForReply(inner, rules)));
}

function unpack(text: string, rules: DecodeRules): Unpacked | undefined {
  const kind = kindAt(text, skipGap(text, 0, rules));
  const isContainer = kind === "array" || kind === "object";
  if (!isContainer && !/^(?:true|false|-?\d[\d.eE+-]*)$/.test(text)) return undefined;
  const span = { start: 0, end: text.length };
  const parsed = parseSpan(text, span, rules);
  return parsed && "value" in parsed && !parsed.doubt
    ? { value: parsed.value, origin: originOf(text, span, rules) }
    : undefined;
}

/**
 * Another library tells what it wants only by refusing. So this unpacks each string that `validate`
 * refuses, and asks again.
 */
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
