import { copy } from "../../internal/objects.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import type { StandardSchema } from "../../json/mod.ts";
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
import { describe } from "../reading/_message.ts";
import { standardOf } from "./_standard.ts";
import type { Type } from "./type.ts";

/** The one class behind {@linkcode Type}. */
export class Descriptor<T = unknown> implements Type<T>, Blueprint<T> {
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

  get "~standard"(): StandardSchema<T>["~standard"] {
    return standardOf(this);
  }

  with<U = T>(parts: Partial<Parts<U>>): Descriptor<U> {
    const plain = parts.read ? undefined : this.parts.plain;
    return new Descriptor({ ...this.parts as Parts<unknown>, plain, ...parts } as Parts<U>);
  }

  default(value: unknown): Descriptor<Exclude<T, undefined>> {
    const { readDefault } = this.parts;
    const fallback = readDefault
      ? readOrThrow(readDefault, new DataInput(value, DEFAULT_OPTIONS), "use the default")
      : value;
    return this.orElse(fallback as Exclude<T, undefined>);
  }

  optional(): Descriptor<T | undefined> {
    return this.parts.fallback ? this.with({}) : this.orElse(undefined);
  }

  orElse<U>(value: U): Descriptor<Exclude<T, undefined> | U> {
    const { shape, read } = this;
    return this.with({
      fallback: { value },
      plain: this.parts.plain,
      read: (input) => input.isAbsent(shape) ? copy(value) : read(input) as Exclude<T, undefined>,
    });
  }

  describe(description: string): Descriptor<T> {
    return this.with({ description });
  }

  check(test: (value: T) => boolean, message = "does not pass its check"): Descriptor<T> {
    return this.with({
      read: this.#then(
        test,
        "check",
        (value, input) => test(value) ? value : input.fail("ConversionError", message),
      ),
    });
  }

  transform<U>(convert: (value: T) => U): Descriptor<U> {
    return this.with({
      read: this.#then(convert, "transform", convert),
      readDefault: undefined,
      isTransformed: true,
    });
  }

  #then<U>(given: unknown, name: string, step: (value: T, input: Input) => U | Failed): Read<U> {
    if (typeof given !== "function") throw new TypeError(`Cannot ${name}: it takes a function`);
    return (input) => {
      const value = this.read(input);
      try {
        return value === FAILED ? FAILED : step(value, input);
      } catch (error) {
        const words = error instanceof Error ? error.message : String(error);
        return input.fail("ConversionError", `was refused by its ${name}`, { words, seen: input });
      }
    };
  }
}

/** Reads plain data, and turns the problems into one {@linkcode ValueError}. */
export function readOrThrow<T>(read: Read<T>, input: Input, action: string): T {
  const value = read(input);
  if (value !== FAILED) return value;
  const causes = input.problems.map((problem) => {
    const path = showPath(problem.input.path);
    const cause = describe(problem);
    return path ? `${path}: ${cause}` : cause === problem.reason ? `the value ${cause}` : cause;
  });
  const { kind } = input.problems[0]!;
  throw new ValueError(
    kind === "ValidationError" ? "ConversionError" : kind,
    `Cannot ${action}: ${causes.join("; ")}`,
  );
}
