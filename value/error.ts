/** What went wrong in a {@linkcode ValueError}. */
export type ValueErrorKind =
  | "NoValue"
  | "TypeMismatch"
  | "ConversionError"
  | "IndexOutOfBounds";

/**
 * The one error that the `value` module throws for bad data.
 *
 * @example Switch on the kind
 * ```ts
 * import { t, Value, ValueError } from "@keelson/kit/value";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => Value.from("1.5").to(t.int), ValueError);
 * assertEquals(error.kind, "ConversionError");
 * ```
 */
export class ValueError extends Error {
  /** Always `"ValueError"`. */
  override readonly name = "ValueError";
  /** What went wrong, to switch on. */
  readonly kind: ValueErrorKind;

  /** Makes an error of `kind`. */
  constructor(kind: ValueErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}
