import { checkNames } from "../internal/options.ts";

/** What a {@linkcode LenientJsonDecoder} forgives. The steps apply in the order listed. */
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
   * Finds the JSON among prose, log lines, colour codes and `<think>` reasoning.
   *
   * @default {false}
   */
  extract?: boolean;
}

export type DecodeRules = Readonly<Required<JsonDecodeOptions>>;

const DEFAULTS: DecodeRules = {
  maxLength: 64 * 1024 * 1024,
  trimWhitespace: true,
  stripBom: true,
  stripCodeFence: true,
  escapeControlChars: true,
  bigIntegers: "bigint",
  extract: false,
};

/** Checks the options and fills in the defaults. */
export function resolveOptions(options: JsonDecodeOptions): DecodeRules {
  const names = Object.keys(DEFAULTS) as (keyof DecodeRules)[];
  checkNames("it", options, names, "create a JSON decoder");
  const entries = names.map((name) => {
    const value = options[name] === undefined ? DEFAULTS[name] : options[name];
    const wanted = unmetRule(name, value);
    if (wanted) refuse(`"${name}" must be ${wanted}`);
    return [name, value];
  });
  return Object.freeze(Object.fromEntries(entries));
}

function unmetRule(name: keyof DecodeRules, value: unknown): string | undefined {
  if (name === "maxLength") {
    const valid = value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
    return valid ? undefined : "a whole number from 0, or Infinity";
  }
  if (name === "bigIntegers") {
    const valid = value === "bigint" || value === "string" || value === "error";
    return valid ? undefined : `"bigint", "string" or "error"`;
  }
  return typeof value === "boolean" ? undefined : "true or false";
}

function refuse(reason: string): never {
  throw new TypeError(`Cannot create a JSON decoder: ${reason}`);
}
