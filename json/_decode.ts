import { JsonDecodeError } from "./_error.ts";
import { invalidJson } from "./_fault.ts";
import { readInput } from "./_input.ts";
import { schemaMismatch, unexpectedTopLevel } from "./_mismatch.ts";
import type { Settings } from "./_options.ts";
import { parseSpan } from "./_parse.ts";
import { findFault } from "./_scan.ts";
import { skipBlank } from "./_text.ts";
import { unwrap } from "./_unwrap.ts";
import type { Validated } from "./_validate.ts";
import { type JsonValue, kindAt } from "./_value.ts";

/** What the caller asks of the value. */
export interface Wanted {
  readonly topLevel?: "object" | "array";
  readonly validate?: (value: JsonValue) => Validated;
}

/** Runs the steps of a decoding, in the order in which their errors win. */
export function decode(
  input: string | Uint8Array | ArrayBuffer,
  settings: Settings,
  wanted: Wanted,
): unknown {
  const text = readInput(input, settings.maxLength);
  const span = unwrap(text, settings);
  if (span.start === span.end) {
    throw new JsonDecodeError("EmptyInput", "Cannot decode JSON: the input is empty");
  }

  const parsed = parseSpan(text, span, settings);
  if (!parsed) throw invalidJson(text, findFault(text.slice(0, span.end), span.start, settings)!);
  if ("refused" in parsed) throw invalidJson(text, parsed.refused);

  const start = skipBlank(text, span.start, settings.extract);
  if (wanted.topLevel && wanted.topLevel !== kindAt(text, start)) {
    throw unexpectedTopLevel(text, start, wanted.topLevel);
  }
  const result = wanted.validate?.(parsed.value) ?? parsed;
  if ("issues" in result) throw schemaMismatch(text, start, result.issues, settings);
  return result.value;
}
