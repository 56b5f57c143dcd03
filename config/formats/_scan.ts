// What the formats' scanners share.
import { maskText } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import type { ConfigError } from "../error.ts";
import type { Layer } from "../tree/_layer.ts";

export function duplicateKey(layer: Layer, name: string, line: number): ConfigError {
  return layer.error(
    `the key "${printable(maskText(name).slice(0, 60))}" is a duplicate; it is already set`,
    line,
  );
}

/** Tells a parser's verdict on a text from a fault in the parser, or in Keelson. */
export function isRefusal(error: unknown): boolean {
  return error instanceof SyntaxError || "line" in Object(error) || "mark" in Object(error);
}
