// What the formats' scanners share.
import { maskName, printable } from "../../value/reading/_message.ts";
import type { ConfigError } from "../error.ts";
import type { Layer } from "../layers/_layer.ts";

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    count++;
  }
  return count;
}

/** The index of the next `quote` that no backslash escapes, or -1. */
export function closingQuote(text: string, from: number, quote: string): number {
  for (let at = text.indexOf(quote, from); at >= 0; at = text.indexOf(quote, at + 1)) {
    let start = at;
    while (start > from && text[start - 1] === "\\") start--;
    if ((at - start) % 2 === 0) return at;
  }
  return -1;
}

export function duplicateKey(layer: Layer, name: string, line: number): ConfigError {
  return layer.error(
    `the key "${printable(maskName(name).slice(0, 60))}" is a duplicate; it is already set`,
    line,
  );
}
