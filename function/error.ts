/** Why a mutating function refused a call. */
export type FunctionErrorKind = "AlreadyCalled";

/** Thrown by the second call of a function that {@linkcode Mutating.once} made. */
export class FunctionError extends Error {
  /** Always `"FunctionError"`. */
  override readonly name = "FunctionError";
  /** What went wrong. */
  readonly kind: FunctionErrorKind;

  /** Creates an error of `kind`. */
  constructor(kind: FunctionErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}
