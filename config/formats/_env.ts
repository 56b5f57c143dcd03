// `.env` files. The text is split into entries here, and `@std/dotenv` decodes the escapes of a
// quoted value. Given a whole file it would skip bad lines, cut at `#`, and expand `$word`.
import { parse } from "@std/dotenv/parse";
import { closingQuote, countLines, matchFrom } from "../../internal/text.ts";
import { takeLines, textLeaf } from "../tree/_building.ts";
import type { Fault, Layer } from "../tree/_layer.ts";

const EMPTY_LINE = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const NAME = /[^\S\n]*(?:export[ \t]+)?([\p{L}\p{N}_.[\]-]+)[ \t]*=([ \t]*)/uy;

/** In short runs, and between guards: the parser recurses on long text, and trims line feeds. */
function unescape(body: string): string {
  return body.replace(/(?:\\[^]){1,256}/g, (escapes) => parse(`V="<${escapes}>"`).V!.slice(1, -1));
}

const QUOTE_INSIDE =
  "text follows the closing quote; use the other kind of quote around the value, " +
  'or double quotes with \\" for each one inside';

/** Whether an escape has put a line break or a tab in a path. `"Q:\nA"` names no likely drive. */
function isDamagedPath(written: string, value: string): boolean {
  return /^[c-h]:\\/i.test(written) && /[\n\r\t]/.test(value) && !/[\n\r\t]/.test(written);
}

const PATH_FAULT: Fault = {
  kind: "ConversionError",
  reason: "is a Windows path in double quotes, where \\n, \\r and \\t are escapes; " +
    "put it in single quotes, or write the line break or the tab itself",
};

/** A value as `Leaf.template` has it. Only in double quotes does `\\` stand for one backslash. */
function templateOf(written: string, { isInDoubleQuotes }: { isInDoubleQuotes: boolean }): string {
  return written.replace(/\\[^]?/g, (escape) => {
    if (escape === "\\$") return escape;
    return (isInDoubleQuotes ? unescape(escape) : escape).replaceAll("\\", "\\\\");
  });
}

export function readEnv(text: string, layer: Layer): void {
  const scope = layer.scope = new Map();
  let line = 1;
  for (let at = 0, start = 0; at < text.length; line += countLines(text.slice(start, at))) {
    start = at;
    if (matchFrom(EMPTY_LINE, text, at)) {
      at = EMPTY_LINE.lastIndex;
      continue;
    }
    const [, name, space] = matchFrom(NAME, text, at) ?? [];
    if (name === undefined) {
      const remedy = "write NAME=value, and put a value of several lines in quotes";
      throw layer.error(`the line is no assignment; ${remedy}`, line);
    }
    at = NAME.lastIndex;
    let [valueStart, valueEnd] = [at, at];
    const quote = text[at];
    const end = quote === '"'
      ? closingQuote(text, at + 1, quote)
      : quote === "'" || quote === "`"
      ? text.indexOf(quote, at + 1)
      : -1;
    let value: string;
    let written: string;
    let hasBareHash = false;
    if (end >= 0 && matchFrom(EMPTY_LINE, text, end + 1)) {
      written = text.slice(at + 1, end);
      valueEnd = end + 1;
      at = EMPTY_LINE.lastIndex;
      value = quote === '"' ? unescape(written) : written;
    } else if (quote === '"' || quote === "'") {
      const cause = end < 0 || text.slice(at, end).includes("\n")
        ? "a quote is not closed"
        : QUOTE_INSIDE;
      throw layer.error(cause, line);
    } else {
      const rest = space + matchFrom(/[^\n]*/y, text, at)![0];
      at += rest.length - space!.length;
      value = written = rest.slice(0, rest.search(/[ \t]#|$/)).trim();
      valueStart = text.indexOf(value, valueStart);
      valueEnd = valueStart + value.length;
      hasBareHash = value.includes("#");
    }
    const leaf = textLeaf(layer, value, line, name);
    leaf.isLiteral = quote === "'";
    leaf.hasBareHash = hasBareHash;
    if (isDamagedPath(written, value)) leaf.fault = PATH_FAULT;
    if (!leaf.isLiteral && value.includes("$")) {
      leaf.template = templateOf(written, { isInDoubleQuotes: quote === '"' });
      leaf.earlier = scope.get(name);
    }
    scope.set(name, leaf);
    layer.hooks.onEntry?.(leaf, valueStart, valueEnd);
  }
  takeLines(layer);
}
