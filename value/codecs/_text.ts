import { refuse } from "../../internal/refusal.ts";
import type { Options } from "../options.ts";
import { type Codec, format } from "./_codec.ts";

export const string: Codec<string> = {
  name: "string",
  schema: { type: "string" },
  holds: (value) => typeof value === "string",
  parse: (text) => text,
  convert: (value, from, options) => format(from, value, options),
};

function oneCodePoint(text: string): string {
  return /^[^]$/u.test(text) ? text : refuse("is not one character");
}

export const char: Codec<string> = {
  name: "char",
  family: "char",
  schema: { type: "string", minLength: 1, maxLength: 1 },
  holds: string.holds,
  adopt: oneCodePoint,
  parse: oneCodePoint,
};

function booleanIn(text: string, options: Options): boolean | undefined {
  const { trueWords, falseWords, caseSensitive } = options;
  if (trueWords.includes(text)) return true;
  if (falseWords.includes(text)) return false;
  if (caseSensitive) return undefined;
  const lower = text.toLowerCase();
  if (trueWords.some((word) => word.toLowerCase() === lower)) return true;
  return falseWords.some((word) => word.toLowerCase() === lower) ? false : undefined;
}

export const bool: Codec<boolean> = {
  name: "bool",
  family: "bool",
  schema: { type: "boolean" },
  holds: (value) => typeof value === "boolean",
  parse: (text, options) =>
    booleanIn(text, options) ??
      refuse(`is not one of ${[...options.trueWords, ...options.falseWords].join(", ")}`),
  convert: (value, from) => from.family === "integer" ? value !== 0 && value !== 0n : undefined,
};

function parseUrl(text: string): URL {
  try {
    return new URL(text);
  } catch {
    return refuse("is not an absolute URL");
  }
}

export const url: Codec<URL> = {
  name: "url",
  schema: { type: "string", pattern: "^[A-Za-z][A-Za-z0-9+.-]*:" },
  inJson: ["string"],
  holds: (value) => value instanceof URL,
  adopt: (value) => new URL(value.href),
  parse(text) {
    // `new URL` would drop these characters, and take the host of "localhost:80" for a scheme.
    if (/^\s|\s$|[\t\n\r]/.test(text)) refuse("has white space that a URL cannot hold");
    if (/^(?!tel:|sms:)[\w.-]+:\d{1,5}(?:\/|$)/.test(text)) {
      refuse("has no scheme, such as http://");
    }
    return parseUrl(text);
  },
  stored: { write: String, read: parseUrl },
};

/** A value that `t.oneOf` can offer. */
export type Choice = string | number | boolean;

export function oneOf<T extends Choice>(choices: readonly T[]): Codec<T> {
  const find = (test: (choice: T) => boolean): T =>
    choices.find(test) ??
      refuse(`is not one of ${choices.map((c) => JSON.stringify(c)).join(", ")}`);
  const parse = (text: string, options: Options): T => {
    const exact = choices.find((choice) => String(choice) === text);
    if (exact !== undefined) return exact;
    // `False` and `off` are the choice `false`. `0` is not, since a union may want the number.
    const word = /^\d/.test(text) ? undefined : booleanIn(text, options);
    return find((choice) => choice === word);
  };
  return {
    name: "oneOf",
    schema: { enum: [...choices] },
    holds: (value) => choices.some((choice) => typeof choice === typeof value),
    adopt: (value) => find((choice) => choice === value),
    parse,
    convert: (value, from, options) => parse(format(from, value, options), options),
  };
}
