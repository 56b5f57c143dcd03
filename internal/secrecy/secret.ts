import { showAs } from "../inspect.ts";

/** What stands in for a secret in every diagnostic. */
export const REDACTED = "<redacted>";

/**
 * A value that no printout shows. Only {@linkcode Secret.reveal} gives it back.
 *
 * @example Only `reveal` gives the value
 * ```ts
 * import { Secret } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const token = new Secret("hunter2");
 * assertEquals(`${token}`, "<redacted>");
 * assertEquals(token.reveal(), "hunter2");
 * ```
 */
export class Secret<T = string> {
  readonly #value: T;

  /** Wraps `value`. */
  constructor(value: T) {
    this.#value = value;
    Object.freeze(this);
  }

  /** The real value. */
  reveal(): T {
    return this.#value;
  }

  /** Always `<redacted>`. */
  toString(): string {
    return REDACTED;
  }

  /** Always `<redacted>`. */
  toJSON(): string {
    return REDACTED;
  }

  static {
    showAs(this, () => REDACTED);
  }
}

/** Whether `value` is a {@linkcode Secret}, of this copy of Keelson or of another. */
export function isWrapped(value: unknown): value is Secret<unknown> {
  return typeof (value as Secret | undefined)?.reveal === "function" && String(value) === REDACTED;
}
