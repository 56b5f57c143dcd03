import { showAs } from "../../internal/inspect.ts";
import { copy } from "../../internal/objects.ts";
import { isWrapped, REDACTED, showPath } from "../../internal/secrecy/mod.ts";
import { ValueError } from "../error.ts";
import { DEFAULT_OPTIONS } from "../options.ts";
import { DataInput } from "../reading/_data_input.ts";
import {
  type Blueprint,
  FAILED,
  type Failed,
  type Input,
  type Parts,
  type Read,
  type Shape,
} from "../reading/_input.ts";
import { describe, hasSubject } from "../reading/_message.ts";
import { type Bound, boundOf, type Limit } from "./_bounds.ts";
import type { Fallback } from "./_defaults.ts";
import { refuseLostDefaults } from "./_lost_defaults.ts";
import { standardOf } from "./_standard.ts";
import type { Type } from "./type.ts";

/** The class of every type. Users know it as a {@linkcode Type}, and reads as a `Blueprint`. */
export class TypeImpl<T = unknown> implements Type<T>, Blueprint<T> {
  readonly name: string;
  readonly description: string | undefined;
  readonly shape: Shape;
  readonly read: Read<T>;
  readonly parts: Parts<T>;

  constructor(parts: Parts<T>) {
    this.name = parts.name;
    this.description = parts.description;
    this.shape = parts.shape;
    this.read = parts.read;
    this.parts = parts;
  }

  get "~standard"(): Type<T>["~standard"] {
    return standardOf(this);
  }

  with<U = T>(parts: Partial<Parts<U>>): TypeImpl<U> {
    return new TypeImpl({ ...this.parts as Parts<unknown>, ...parts } as Parts<U>);
  }

  default(value: unknown): TypeImpl<Exclude<T, undefined>> {
    const { readDefault } = this.parts;
    const fallback = readDefault
      ? readOrThrow(readDefault, new DataInput(value, DEFAULT_OPTIONS), "use the default")
      : value;
    const type = this.orElse(fallback as Exclude<T, undefined>);
    if (!readDefault || !this.parts.holdsPaths) return type;
    const resolved = (input: Input) => new DataInput(value, DEFAULT_OPTIONS, undefined, input);
    return type.with({
      read: (input) =>
        (lacksValue(this, input) ? readDefault(resolved(input)) : type.read(input)) as never,
    });
  }

  optional(): TypeImpl<T | undefined> {
    return this.parts.fallback ? this.with({}) : this.orElse(undefined);
  }

  orElse<U>(value: U): TypeImpl<Exclude<T, undefined> | U> {
    const required = this.#unsetIfBlankIsRefused();
    return required.with({
      fallback: { value },
      read: (input) => {
        if (lacksValue(required, input)) return copy(value);
        const own = this.read(input) as Exclude<T, undefined>;
        return input.isSetting() && refuseLostDefaults(input, this, value, own) ? FAILED : own;
      },
    });
  }

  nullable(): TypeImpl<T | null> {
    const { shape, parts } = this;
    const orNull = (read: Read<T>): Read<T | null> => (input) => {
      if (input.form(shape) === "null") return null;
      if (!spellsNull(input)) return read(input);
      const { value } = input.trial(this);
      return value === FAILED ? null : value as T;
    };
    const readDefault = parts.readDefault && orNull(parts.readDefault);
    return this.with({ read: orNull(this.read), readDefault, isNullable: true });
  }

  min(bound: Bound): TypeImpl<T> {
    return this.#within(boundOf(this, "min", bound));
  }

  max(bound: Bound): TypeImpl<T> {
    return this.#within(boundOf(this, "max", bound));
  }

  #within({ test, message, keywords }: Limit): TypeImpl<T> {
    return this.check(test, message).with({ bounds: { ...this.parts.bounds, ...keywords } });
  }

  describe(description: string): TypeImpl<T> {
    return this.with({ description });
  }

  check(test: (value: T) => boolean, message = "does not pass its check"): TypeImpl<T> {
    const checked = this.with({
      read: this.#then(
        test,
        "check",
        (value, input) => test(value) ? value : input.fail("ConversionError", message),
      ),
    });
    return this.parts.fallback ? checked.#unsetIfBlankIsRefused() : checked;
  }

  /** For a string with a fallback: `NAME=` is then unset, as it is for a number, and no error. */
  #unsetIfBlankIsRefused(): TypeImpl<T> {
    const { shape } = this;
    if (shape.kind !== "scalar" || shape.codec.name !== "string") return this;
    const takesBlank = (text: string): boolean =>
      this.read(new DataInput(text, DEFAULT_OPTIONS)) !== FAILED;
    return this.with({ shape: { ...shape, takesBlank } });
  }

  transform<U>(convert: (value: T) => U): TypeImpl<U> {
    const { fallback: own, isTransformed, holdsTransforms } = this.parts;
    // A default from before the first transform is still what a file would have.
    const fallback: Fallback | undefined = own && !isTransformed && !holdsTransforms
      ? { value: own.value, isInput: true }
      : own;
    return this.with({
      read: this.#then(convert, "transform", convert),
      fallback,
      readDefault: undefined,
      isTransformed: true,
      holdsTransforms: true,
    });
  }

  /** Only the name, since `parts` has the default, which may be a secret. */
  toJSON(): string {
    return `Type ${this.name}`;
  }

  static {
    showAs(this, (self) => self.toJSON());
  }

  #then<U>(given: unknown, name: string, step: (value: T, input: Input) => U | Failed): Read<U> {
    if (typeof given !== "function") throw new TypeError(`Cannot ${name}: it takes a function`);
    return (input) => {
      const value = this.read(input);
      try {
        return value === FAILED ? FAILED : step(value, input);
      } catch (error) {
        const words = error instanceof Error
          ? error.message
          : String(isWrapped(error) ? REDACTED : error);
        const foreign = { words, seen: input, isThrown: true };
        return input.fail("ConversionError", `was refused by its ${name}`, { foreign });
      }
    };
  }
}

export function lacksValue({ shape, parts }: Blueprint, input: Input): boolean {
  return input.isAbsent(shape) && !(parts.isNullable && input.form(shape) === "null");
}

/** A variable has no other way to say `null`. */
export function spellsNull(input: Input): boolean {
  return input.isUntyped() && input.text()?.trim() === "null" && input.members().length === 0;
}

/** Reads plain data, and turns the problems into one {@linkcode ValueError}. */
export function readOrThrow<T>(read: Read<T>, input: Input, action: string): T {
  const value = read(input);
  if (value !== FAILED) return value;
  const causes = input.problems.map((problem) => {
    const path = showPath(problem.input.maskedPath());
    const cause = describe(problem);
    return path ? `${path}: ${cause}` : hasSubject(problem) ? cause : `the value ${cause}`;
  });
  const { kind } = input.problems[0]!;
  throw new ValueError(
    kind === "ValidationError" ? "ConversionError" : kind,
    `Cannot ${action}: ${causes.join("; ")}`,
  );
}
