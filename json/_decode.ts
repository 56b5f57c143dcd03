import { type Candidates, findCandidates } from "./_extract/candidates.ts";
import { invalidJson } from "./_fault.ts";
import { readInput } from "./_input.ts";
import { ambiguous, schemaMismatch, unexpectedTopLevel } from "./_mismatch.ts";
import { type Parsed, parseSpan } from "./_parse.ts";
import { findFault } from "./_scan.ts";
import { skipBlank, type Span } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import type { Validated } from "./_validate.ts";
import { JsonDecodeError, type JsonIssue } from "./error.ts";
import type { DecodeRules } from "./options.ts";
import { type JsonValue, kindAt, sameValue } from "./value.ts";

/** What the caller asks of the value. */
export interface Expectation {
  readonly topLevel?: "object" | "array";
  readonly validate?: (value: JsonValue) => Validated;
}

/** Runs the steps of a decoding, in the order in which their errors win. */
export function decode(
  input: string | Uint8Array | ArrayBuffer,
  settings: DecodeRules,
  wanted: Expectation,
): unknown {
  const text = readInput(input, settings.maxLength);
  const span = unwrap(text, settings);
  if (span.start === span.end) {
    throw new JsonDecodeError("EmptyInput", "Cannot decode JSON: the input is empty");
  }

  const parsed = parseSpan(text, span, settings);
  if (parsed) {
    const start = skipBlank(text, span.start, settings.extract);
    if ("refused" in parsed) throw invalidJson(text, parsed.refused);
    if (!hasTopLevel(text, start, wanted)) throw unexpectedTopLevel(text, start, wanted.topLevel!);
    const result = wanted.validate?.(parsed.value) ?? parsed;
    if ("issues" in result) throw schemaMismatch(text, start, result.issues, settings);
    return result.value;
  }
  if (settings.extract) {
    return choose(text, findCandidates(text, wanted.topLevel, settings), wanted, settings);
  }
  throw invalidJson(text, findFault(text.slice(0, span.end), span.start, settings)!);
}

/** The one value among the candidates that has the wanted top level and fits the schema. */
function choose(
  text: string,
  { spans, fault }: Candidates,
  wanted: Expectation,
  settings: DecodeRules,
): unknown {
  const read = (span: Span): JsonValue => {
    const parsed = parseSpan(text, span, settings) as Parsed;
    if ("refused" in parsed) throw invalidJson(text, parsed.refused);
    return parsed.value;
  };

  let chosen: { span: Span; result: unknown; raw?: JsonValue } | undefined;
  let misfit: { span: Span; issues: readonly JsonIssue[] } | undefined;
  for (const span of spans) {
    if (!hasTopLevel(text, span.start, wanted)) continue;
    const value = read(span);
    const result = wanted.validate?.(value) ?? { value };
    if ("issues" in result) {
      // The longest is the likeliest to have been meant, as against a citation such as `[1]`.
      if (!misfit || lengthOf(span) >= lengthOf(misfit.span)) misfit = { span, ...result };
    } else if (!chosen) {
      chosen = { span, result: result.value };
      // Both are read again, since a validator may have changed what it was given.
    } else if (!sameValue(chosen.raw ??= read(chosen.span), read(span))) {
      throw ambiguous(text, chosen.span.start, span.start);
    }
  }

  if (chosen) return chosen.result;
  if (fault) throw invalidJson(text, fault);
  if (misfit) throw schemaMismatch(text, misfit.span.start, misfit.issues, settings);
  const longest = spans.reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  throw unexpectedTopLevel(text, longest.start, wanted.topLevel!);
}

function hasTopLevel(text: string, start: number, { topLevel }: Expectation): boolean {
  return topLevel === undefined || topLevel === kindAt(text, start);
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}
