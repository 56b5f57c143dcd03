/** What went wrong in a {@linkcode ValueError}. */
export type ValueErrorKind =
  | "NoValue"
  | "TypeMismatch"
  | "ConversionError"
  | "IndexOutOfBounds";

/** The one error that the `value` module throws for bad data. */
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
