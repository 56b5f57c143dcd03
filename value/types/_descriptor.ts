import type { StandardSchema } from "../../json/mod.ts";
import { copy } from "../_objects.ts";
import type { Codec } from "../codecs/_codec.ts";
import { ValueError } from "../error.ts";
import { DEFAULT_OPTIONS } from "../options.ts";
import { DataInput } from "../reading/_data_input.ts";
import { FAILED, type Failed, type Input } from "../reading/_input.ts";
import { describe, showPath } from "../reading/_message.ts";
import type { Type } from "./type.ts";

export type Fields = ReadonlyMap<string, Descriptor>;

/** The structure of a type, without its defaults, checks and transforms. */
export type Shape =
  | { readonly kind: "scalar"; readonly codec: Codec }
  | { readonly kind: "list" | "record"; readonly item: Descriptor }
  | {
    readonly kind: "object";
    readonly fields: Fields;
    readonly rest?: Descriptor | undefined;
  }
  | { readonly kind: "any" };

export const ANY: Shape = { kind: "any" };

type Read<T> = (input: Input) => T | Failed;

/** What a type is made of. */
export interface Parts<T> {
  readonly name: string;
  readonly shape: Shape;
  readonly read: Read<T>;
  /** `read` without the checks, for a default; absent once a transform has changed the type. */
  readonly readDefault?: Read<T> | undefined;
  /** Set if `read` does nothing to a value that is there but convert it with this codec. */
  readonly plain?: Codec | undefined;
  readonly description?: string | undefined;
  readonly isSecret?: boolean;
  /** What it gives is not what was written, so its default cannot be shown as a setting. */
  readonly isTransformed?: boolean;
  /** What stands in for a missing value. */
  readonly fallback?: { readonly value: unknown } | undefined;
  /** The JSON Schema that another library gave for this place. */
  readonly jsonSchema?: Readonly<Record<string, unknown>> | undefined;
}

/** The one class behind {@linkcode Type}. */
export class Descriptor<T = unknown> implements Type<T> {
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
    return {
      version: 1,
      vendor: "keelson",
      validate: (data) => {
        const input = new DataInput(data);
        const value = this.read(input);
        if (value !== FAILED) return { value };
        return {
          issues: input.problems.map((p) => ({ message: describe(p), path: p.input.path })),
        };
      },
    };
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
