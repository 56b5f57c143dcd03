import { checkNames } from "../internal/options.ts";
import type { Grammar } from "./_grammar.ts";

/** What a {@linkcode LenientJsonDecoder} forgives. */
export interface JsonDecodeOptions {
  /**
   * The longest input to accept: bytes for bytes, UTF-16 code units for a string.
   *
   * @default {64 * 1024 * 1024}
   */
  maxLength?: number;
  /**
   * Drops Unicode white space around the text, also after a byte-order mark and inside a fence.
   *
   * @default {true}
   */
  trimWhitespace?: boolean;
  /**
   * Drops one leading byte-order mark.
   *
   * @default {true}
   */
  stripBom?: boolean;
  /**
   * Drops one outer Markdown code fence, closed or not.
   *
   * @default {true}
   */
  stripCodeFence?: boolean;
  /**
   * Accepts raw U+0000 to U+001F inside strings, and keeps their value.
   *
   * @default {true}
   */
  escapeControlChars?: boolean;
  /**
   * What an integer beyond the safe range becomes.
   *
   * @default {"bigint"}
   */
  bigIntegers?: "bigint" | "string" | "error";
  /**
   * Finds the JSON among prose, log lines, colour codes and reasoning. An object that fits only
   * because the schema drops every one of its keys is then refused.
   *
   * @default {false}
   */
  extract?: boolean;
  /**
   * More markers of reasoning for `extract` to skip. A name such as `"plan"` stands for `<plan>`
   * and `</plan>`. A pair gives the opening and the closing marker as they are written.
   *
   * @default {[]}
   */
  reasoningTags?: readonly (string | readonly [open: string, close: string])[];
  /**
   * Accepts comments, trailing commas, single quotes, `\'`, bare keys, and Python's `True`, `False` and
   * `None`. It never closes a bracket, guesses a quote or changes the inside of a string.
   *
   * @default {false}
   */
  relaxed?: boolean;
  /**
   * Lets the schema settle a string that holds the JSON text of what it wants: `"5"` for a number,
   * `"true"` for a boolean, `"[1]"` for a list. The result is exact, or an error.
   *
   * @default {false}
   */
  coerce?: boolean;
  /**
   * How a lone backslash in a string is read. JSON takes the LaTeX `\frac` for a form feed and `rac`.
   *
   * - `"error"` refuses the common LaTeX commands that start like an escape.
   * - `"json"` reads every escape as `JSON.parse` does.
   * - `"latex"` keeps the backslashes of a reply that shows LaTeX, and refuses a doubtful one.
   *
   * @default {"error"}
   */
  backslashes?: "error" | "json" | "latex";
  /**
   * What happens when a key comes twice with different values: it is an error, or the last wins.
   *
   * @default {"error"}
   */
  duplicateKeys?: "last" | "error";
  /**
   * What happens to a key that a `t.object` does not have: it is dropped, or it is an error. The
   * schema of another library decides that itself.
   *
   * @default {"ignore"}
   */
  unknownKeys?: "ignore" | "error";
}

const ALWAYS_LISTED = {
  maxLength: 64 * 1024 * 1024,
  trimWhitespace: true,
  stripBom: true,
  stripCodeFence: true,
  escapeControlChars: true,
  bigIntegers: "bigint",
  extract: false,
} as const;

const LISTED_IF_GIVEN = {
  reasoningTags: [],
  relaxed: false,
  coerce: false,
  backslashes: "error",
  duplicateKeys: "error",
  unknownKeys: "ignore",
} as const;

/** Every option, and the grammar that follows from them. */
export type DecodeRules = Readonly<Required<JsonDecodeOptions>> & Grammar;

/** Checks the options, and gives a frozen copy as a decoder lists them. */
export function resolveOptions(options: JsonDecodeOptions): JsonDecodeOptions {
  const names = Object.keys({ ...ALWAYS_LISTED, ...LISTED_IF_GIVEN });
  checkNames("it", options, names, "create a JSON decoder");
  const resolved: JsonDecodeOptions = { ...ALWAYS_LISTED };
  for (const name of names as (keyof JsonDecodeOptions)[]) {
    const value = options[name];
    if (value === undefined) continue;
    const wanted = unmetRule(name, value);
    if (wanted) refuse(`"${name}" must be ${wanted}`);
    Object.assign(resolved, { [name]: frozenCopy(value) });
  }
  if (resolved.reasoningTags?.length && !resolved.extract) {
    refuse(`"reasoningTags" has no effect without "extract"`);
  }
  return Object.freeze(resolved);
}

/** The rules for options that need no check. */
export function rulesOf(options: JsonDecodeOptions): DecodeRules {
  const all = { ...ALWAYS_LISTED, ...LISTED_IF_GIVEN, ...options };
  return { ...all, colours: all.extract, commented: all.relaxed };
}

function unmetRule(name: keyof JsonDecodeOptions, value: unknown): string | undefined {
  const unless = (valid: boolean, rule: string) => valid ? undefined : rule;
  const oneOf = (...words: string[]) =>
    unless(
      words.includes(value as string),
      `"${words.slice(0, -1).join('", "')}" or "${words.at(-1)}"`,
    );
  switch (name) {
    case "maxLength":
      return unless(
        value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
        "a whole number from 0, or Infinity",
      );
    case "bigIntegers":
      return oneOf("bigint", "string", "error");
    case "backslashes":
      return oneOf("error", "json", "latex");
    case "duplicateKeys":
      return oneOf("last", "error");
    case "unknownKeys":
      return oneOf("ignore", "error");
    case "reasoningTags":
      return unless(
        Array.isArray(value) && Array.from(value).every(isTag),
        `a list of tag names such as "plan", or of pairs of markers such as ["[PLAN]", "[/PLAN]"]`,
      );
    default:
      return unless(typeof value === "boolean", "true or false");
  }
}

function isTag(tag: unknown): boolean {
  if (typeof tag === "string") return /^[^\s<>[\]/]+$/.test(tag);
  const isMarker = (marker: unknown) => typeof marker === "string" && marker.trim() !== "";
  return Array.isArray(tag) && tag.length === 2 && isMarker(tag[0]) && isMarker(tag[1]);
}

function frozenCopy(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenCopy)) : value;
}

function refuse(reason: string): never {
  throw new TypeError(`Cannot create a JSON decoder: ${reason}`);
}
