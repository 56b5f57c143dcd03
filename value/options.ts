import { checkNames } from "../internal/options.ts";

/** A unit of time, from nanoseconds to days of 24 hours. */
export type DurationUnit = "ns" | "us" | "µs" | "ms" | "s" | "m" | "h" | "d";

/** How text is read by a conversion. */
export interface ReadOptions {
  /**
   * Removes white space around the text first.
   * @default {false}
   */
  readonly trim?: boolean;
  /**
   * What empty or all-space text is: itself, no value, or an error.
   * @default {"preserve"}
   */
  readonly blank?: "preserve" | "missing" | "reject";
  /**
   * The words that mean `true`.
   * @default {["true", "1"]}
   */
  readonly trueWords?: readonly string[];
  /**
   * The words that mean `false`.
   * @default {["false", "0"]}
   */
  readonly falseWords?: readonly string[];
  /**
   * Whether those words must match in case.
   * @default {false}
   */
  readonly caseSensitive?: boolean;
  /**
   * Splits one text at `delimiters` when a list is wanted.
   * @default {false}
   */
  readonly split?: boolean;
  /**
   * Where `split` cuts.
   * @default {[","]}
   */
  readonly delimiters?: readonly string[];
  /**
   * Removes white space around each item that `split` makes.
   * @default {false}
   */
  readonly trimItems?: boolean;
  /**
   * What happens to an empty item that `split` makes.
   * @default {"keep"}
   */
  readonly emptyItems?: "keep" | "skip" | "reject";
  /**
   * The unit of a bare number read as a duration, and of a duration written as text. A setting
   * of `t.duration` takes a bare number other than 0 only if this is given.
   * @default {"ms"}
   */
  readonly durationUnit?: DurationUnit;
  /**
   * Whether a duration written as text ends in its unit.
   * @default {true}
   */
  readonly durationSuffix?: boolean;
  /**
   * What happens to a fraction on the way to an integer.
   * @default {"reject"}
   */
  readonly fraction?: "reject" | "truncate";
}

/**
 * The options that suit environment variables: `yes`, `off`, `a, b` and a blank for "not set".
 *
 * @example Read text as people write variables
 * ```ts
 * import { ENV_FRIENDLY, t, Value } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Value.from(" yes ").to(t.bool, ENV_FRIENDLY), true);
 * assertEquals(Value.from("a, b,").to(t.list(t.string), ENV_FRIENDLY), ["a", "b"]);
 * ```
 */
export const ENV_FRIENDLY: ReadOptions = Object.freeze({
  trim: true,
  blank: "missing",
  trueWords: Object.freeze(["true", "1", "yes", "on"]),
  falseWords: Object.freeze(["false", "0", "no", "off"]),
  split: true,
  trimItems: true,
  emptyItems: "skip",
});

/** {@linkcode ReadOptions} with nothing left out. */
export type Options = Required<Omit<ReadOptions, "durationUnit">> & {
  /** Without one, `t.duration` refuses a bare number. */
  readonly durationUnit: DurationUnit | undefined;
};

export const DEFAULT_OPTIONS: Options = {
  trim: false,
  blank: "preserve",
  trueWords: ["true", "1"],
  falseWords: ["false", "0"],
  caseSensitive: false,
  split: false,
  delimiters: [","],
  trimItems: false,
  emptyItems: "keep",
  durationUnit: "ms",
  durationSuffix: true,
  fraction: "reject",
};

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  blank: ["preserve", "missing", "reject"],
  emptyItems: ["keep", "skip", "reject"],
  durationUnit: ["ns", "us", "µs", "ms", "s", "m", "h", "d"],
  fraction: ["reject", "truncate"],
};

/** What the option `name` takes, if `value` is not that. */
function unmetRule(name: keyof Options, value: unknown): string | undefined {
  const choices = CHOICES[name];
  if (choices) return choices.includes(value as string) ? undefined : choices.join(", ");
  if (!Array.isArray(DEFAULT_OPTIONS[name])) {
    return typeof value === "boolean" ? undefined : "true or false";
  }
  const isWords = Array.isArray(value) && value.every((word) => word && typeof word === "string");
  return isWords ? undefined : "an array of non-empty strings";
}

/** Lays `options` over `base`, one by one. */
export function withOptions(base: Options, options: ReadOptions | undefined): Options {
  if (options === undefined) return base;
  checkNames("a conversion", options, Object.keys(base));
  const result: Record<string, unknown> = { ...base };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const expected = unmetRule(name as keyof Options, value);
    if (expected) {
      throw new TypeError(`Cannot use the read option "${name}": it takes ${expected}`);
    }
    result[name] = Array.isArray(value) ? [...value] : value;
  }
  return result as Options;
}
