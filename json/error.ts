import type { JsonKind } from "./value.ts";

/** Why decoding failed. Where several apply, the one listed first is reported. */
export type JsonDecodeErrorKind =
  | "InputTooLarge"
  | "EmptyInput"
  | "InvalidJson"
  | "Ambiguous"
  | "UnexpectedTopLevel"
  | "Deserialize";

/** One way in which the data does not fit the schema. */
export interface JsonIssue {
  /** The validator's own words, which may quote the data. */
  readonly message: string;
  /** The keys and indexes that lead to the value at fault. Empty for the top level. */
  readonly path: readonly PropertyKey[];
}

/**
 * The error of every failed decoding. Its message never quotes the input.
 *
 * @example Tell a reply that was cut off from a wrong one
 * ```ts
 * import { decodeJson, JsonDecodeError } from "@keelson/kit/json";
 * import { t } from "@keelson/kit/value";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const cut = assertThrows(() => decodeJson('{"items": [1, 2'), JsonDecodeError);
 * assertEquals([cut.kind, cut.truncated], ["InvalidJson", true]);
 *
 * const schema = t.object({ n: t.int });
 * const wrong = assertThrows(() => decodeJson('{"n": "x"}', schema), JsonDecodeError);
 * assertEquals([wrong.kind, wrong.issues[0]?.path], ["Deserialize", ["n"]]);
 * ```
 */
export class JsonDecodeError extends Error {
  /** Always `"JsonDecodeError"`. */
  override readonly name = "JsonDecodeError";
  /** What went wrong. */
  readonly kind: JsonDecodeErrorKind;
  /** Whether this is an `InvalidJson` whose input stops before the value does. */
  readonly truncated: boolean = false;
  /** The line of the fault in the input as it was given, from 1. */
  declare readonly line?: number;
  /** The column of the fault, from 1, in UTF-16 code units. */
  declare readonly column?: number;
  /** For `UnexpectedTopLevel`: the kind that was asked for. */
  declare readonly expected?: "object" | "array";
  /** For `UnexpectedTopLevel`: the kind that was found. */
  declare readonly actual?: JsonKind;
  readonly #issues: readonly JsonIssue[];

  /** Creates an error of `kind`, with the fields that go with that kind. */
  constructor(
    kind: JsonDecodeErrorKind,
    message: string,
    details: Partial<
      Pick<JsonDecodeError, "truncated" | "line" | "column" | "expected" | "actual" | "issues">
    > = {},
  ) {
    super(message);
    const { issues = [], ...fields } = details;
    this.kind = kind;
    this.#issues = issues;
    Object.assign(this, fields);
  }

  /**
   * What the schema found, up to 100 issues: for `Deserialize`, and for an `Ambiguous` one of whose
   * values it refuses. Validators quote data, so printing or serializing the error leaves them out.
   */
  get issues(): readonly JsonIssue[] {
    return this.#issues;
  }
}
