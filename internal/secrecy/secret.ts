import { showAs } from "../inspect.ts";
import { identityOf } from "./_identity.ts";
import { REDACTED } from "./levels.ts";

/**
 * A value that no printout shows. Only {@linkcode Secret.reveal} gives it back. Two are
 * deep-equal in a test if their values are equal.
 *
 * @example Only `reveal` gives the value
 * ```ts
 * import { Secret } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const token = new Secret("hunter2");
 * assertEquals(JSON.stringify({ token }), '{"token":"<redacted>"}');
 * assertEquals(`Bearer ${token.reveal()}`, "Bearer hunter2");
 * ```
 */
export class Secret<T = string> {
  readonly #value: T;

  /** Wraps `value`. */
  constructor(value: T) {
    this.#value = value;
    // A deep comparison sees no private field, and would find any two secrets equal.
    Object.defineProperty(this, "identity", { enumerable: true, get: () => identityOf(value) });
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

  /**
   * A template, `+` and `String()` come here. They would send the mask where the value was meant.
   *
   * @throws {TypeError} Always.
   */
  [Symbol.toPrimitive](): never {
    throw new TypeError(
      "Cannot use a Secret as text: call reveal() for its value, or toString() for the mask",
    );
  }

  static {
    showAs(this, () => REDACTED);
  }
}

/** Whether `value` is a {@linkcode Secret}, of this copy of Keelson or of another. */
export function isWrapped(value: unknown): value is Secret<unknown> {
  const secret = value as Secret | undefined;
  return typeof secret?.reveal === "function" && secret.toString?.() === REDACTED;
}
