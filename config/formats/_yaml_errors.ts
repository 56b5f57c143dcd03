// The parsers' messages quote the file, even in their reasons: `password: *x7` is an unknown alias
// "x7". So a message only picks one of these texts, and none of its words is passed on.
import { countLines } from "../../internal/text.ts";
import type { ConfigError } from "../error.ts";
import type { Layer } from "../tree/_layer.ts";

const OTHER_PARSER = "if the file is valid, give it another parser with the parse option";

/** Neither parser tells where such a key is, so the line is that of the first likely one. */
export function complexKeyError(text: string, layer: Layer): ConfigError {
  const at = text.search(/(?:^|[:-] +)\{\{|^[ -]*(?:\? |[[{].*[\]}] *:\s)/m);
  const cause = "a key is a list or a mapping; put text such as {{ name }} in quotes";
  return layer.error(`${cause}; ${OTHER_PARSER}`, at < 0 ? 0 : countLines(text.slice(0, at)) + 1);
}

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/duplicated (?:mapping )?key/, "a key is a duplicate; it is already set in this mapping"],
  [/unidentified alias|alias n/, "an alias has no anchor; text that starts with * needs quotes"],
  [/\btag\b/, `a tag is not supported; text that starts with ! needs quotes; ${OTHER_PARSER}`],
  [/within a (?:single|double)/, "a quote is not closed"],
  [/escape|hexadecimal/, "a string has a bad escape; write \\ as \\\\, or use single quotes"],
  [/flow collection/, `a list in [] or a mapping in {} lacks a comma or its end; ${OTHER_PARSER}`],
  [/non-printable|valid JSON character|null byte/, "it holds a control character"],
  [/\btab\b/, "a tab is used to indent; use spaces"],
  [/deficient/, "a quote or a bracket above is not closed, or this line of it is not indented"],
  [/indent/, `the indentation is wrong, or text that holds ": " lacks quotes; ${OTHER_PARSER}`],
  [/colon|implicit key|key-value separator|expected ':'/, `expected "key: value"; ${OTHER_PARSER}`],
];

export function yamlError(error: unknown, text: string, layer: Layer): ConfigError {
  // @std/yaml counts lines from 1 in `line`, and js-yaml from 0 in `mark`.
  const { message, line, mark } = error as Error & {
    line?: number;
    mark?: { line: number };
  };
  const reason = String(message).split(/\n|"|!</)[0]!;
  if (/complex keys|inside keys/.test(reason)) return complexKeyError(text, layer);
  const cause = CAUSES.find(([pattern]) => pattern.test(reason))?.[1] ??
    `the YAML is malformed here; text that starts with a sign such as @ needs quotes; ${OTHER_PARSER}`;
  return layer.error(cause, line ?? (mark ? mark.line + 1 : 0));
}
