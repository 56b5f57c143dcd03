// The parsers' messages quote the file, even in their reasons: `password: *x7` is an unknown alias
// "x7". So a message only picks one of these texts, and none of its words is passed on.
import { countLines } from "../../internal/text.ts";
import type { ConfigError } from "../error.ts";
import type { Layer } from "../tree/_layer.ts";
import { syntaxOf } from "./_yaml_lines.ts";

const OTHER_PARSER = "if the file is valid, give it another parser with the parse option";

/** Neither parser tells where such a key is, so the line is that of the first likely one. */
export function complexKeyError(text: string, layer: Layer): ConfigError {
  const at = text.search(/(?:^|[:-] +)\{\{|^[ -]*(?:\? |[[{].*[\]}] *:\s)/m);
  const line = at < 0 ? 0 : countLines(text.slice(0, at)) + 1;
  const cause = "a key is a list or a mapping; put text such as {{ name }} in quotes";
  return errorOnLine(text, line, layer) ?? layer.error(`${cause}; ${OTHER_PARSER}`, line);
}

const TAG = /\btag\b/;

type Causes = readonly (readonly [RegExp, string])[];

/** The reasons that a parser is sure of. */
const CAUSES: Causes = [
  [/duplicated (?:mapping )?key/, "a key is a duplicate; it is already set in this mapping"],
  [/unidentified alias|alias n/, "an alias has no anchor; text that starts with * needs quotes"],
  [TAG, `a tag is not supported; text that starts with ! needs quotes; ${OTHER_PARSER}`],
  [/within a (?:single|double)/, "a quote is not closed"],
  [/escape|hexadecimal/, "a string has a bad escape; write \\ as \\\\, or use single quotes"],
  [/non-printable|valid JSON character|null byte/, "it holds a control character"],
  [/\btab\b/, "a tab is used to indent; use spaces"],
];

/** The reasons that only say what it expected where it stopped. The line itself may tell more. */
const GUESSES: Causes = [
  [/flow collection/, `a list in [] or a mapping in {} lacks a comma or its end; ${OTHER_PARSER}`],
  [/deficient/, "a quote or a bracket above is not closed, or this line of it is not indented"],
  [/indent/, `the indentation is wrong, or text that holds ": " lacks quotes; ${OTHER_PARSER}`],
  [/colon|implicit key|key-value separator|expected ':'/, `expected "key: value"; ${OTHER_PARSER}`],
];

const MALFORMED =
  `the YAML is malformed here; text that starts with a sign such as @ needs quotes; ${OTHER_PARSER}`;

/** `{% if %}`, `{{- if }}` or `<% if %>` as a line, or one of the first two as a value. */
const TEMPLATE = /^[ -]*(?:\{[%{]|<%)|: +\{[%{]/;
/** A sign that no plain text may start with, where a key, a value or an item starts. */
const RESERVED_SIGN = /^[ -]*[@`]|(?:- |: +\[?|^ *\[)[@`%]|: +[,\]}]/;
const CUSTOM_TAG = /(?:^ *|[-:,] +|[[{])(?:&\S{1,256} +)?!(?!!(?:str|map|seq)\b)\S/;

/** The error for a template or a reserved sign at `line`, which a parser takes for something else. */
function errorOnLine(text: string, line: number, layer: Layer): ConfigError | undefined {
  const lines = syntaxOf(text).slice(0, line);
  // A parser may get through such a line, and stumble on the next one.
  const before = lines.slice(0, -1).findLastIndex((one) => one !== "") + 1;
  const template = [before, line].find((number) => TEMPLATE.test(lines[number - 1] ?? ""));
  if (template !== undefined) {
    const cause = "it is a template that is not yet rendered; render it first, " +
      "or put text such as {{ name }} in quotes";
    return layer.error(cause, template);
  }
  if (!RESERVED_SIGN.test(lines[line - 1] ?? "")) return undefined;
  const cause = "text that starts with a sign such as @ needs quotes; " +
    "if it is a placeholder that a build fills in, load the built file";
  return layer.error(cause, line);
}

/** @std/yaml refuses a tag only at the end of its value, which may be where the next key starts. */
function lineOfTag(text: string, line: number): number {
  const index = syntaxOf(text).slice(0, line).findIndex((one) => CUSTOM_TAG.test(one));
  return index < 0 ? line : index + 1;
}

export function yamlError(error: unknown, text: string, layer: Layer): ConfigError {
  // @std/yaml counts lines from 1 in `line`, and js-yaml from 0 in `mark`.
  const { message, mark, line = mark ? mark.line + 1 : 0 } = error as Error & {
    line?: number;
    mark?: { line: number };
  };
  const reason = String(message).split(/\n|"|!</)[0]!;
  if (/complex keys|inside keys/.test(reason)) return complexKeyError(text, layer);
  const causeIn = (causes: Causes) => causes.find(([pattern]) => pattern.test(reason))?.[1];
  const cause = causeIn(CAUSES);
  if (cause) return layer.error(cause, TAG.test(reason) ? lineOfTag(text, line) : line);
  return errorOnLine(text, line, layer) ?? layer.error(causeIn(GUESSES) ?? MALFORMED, line);
}
