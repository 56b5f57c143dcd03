// The parsers' messages quote the file, even in their reasons: `password: *x7` is an unknown alias
// "x7". So a message only picks one of these texts, and none of its words is passed on.
import type { ConfigError } from "../error.ts";
import type { Layer } from "../layers/_layer.ts";

const OTHER_PARSER = "if the file is valid, give it another parser with the parse option";

export const COMPLEX_KEY =
  `a key is a list or a mapping; put text such as {{ name }} in quotes; ${OTHER_PARSER}`;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/duplicated (?:mapping )?key/, "a key is a duplicate; it is already set in this mapping"],
  [/unidentified alias|alias n/, "an alias has no anchor; text that starts with * needs quotes"],
  [/\btag\b/, `a tag is not supported; text that starts with ! needs quotes; ${OTHER_PARSER}`],
  [/complex keys|inside keys/, COMPLEX_KEY],
  [/within a (?:single|double)/, "a quote is not closed"],
  [/escape|hexadecimal/, "a string has a bad escape; write \\ as \\\\, or use single quotes"],
  [/flow collection/, `a list in [] or a mapping in {} lacks a comma or its end; ${OTHER_PARSER}`],
  [/non-printable|valid JSON character|null byte/, "it holds a control character"],
  [/\btab\b/, "a tab is used to indent; use spaces"],
  [/indent/, `the indentation is wrong, or text that holds ": " lacks quotes; ${OTHER_PARSER}`],
  [/colon|implicit key|key-value separator|expected ':'/, `expected "key: value"; ${OTHER_PARSER}`],
];

export function yamlError(error: unknown, layer: Layer): ConfigError {
  if (error instanceof RangeError) return layer.tooDeep();
  // @std/yaml counts lines from 1 in `line`, and js-yaml from 0 in `mark`.
  const { message, line, mark } = error as Error & { line?: number; mark?: { line: number } };
  const reason = String(message).split(/\n|"|!</)[0]!;
  const cause = CAUSES.find(([pattern]) => pattern.test(reason))?.[1] ??
    `the YAML is malformed here; text that starts with a sign such as @ needs quotes; ${OTHER_PARSER}`;
  return layer.error(cause, line ?? (mark ? mark.line + 1 : 0));
}
