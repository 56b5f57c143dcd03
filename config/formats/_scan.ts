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

export function duplicateKey(layer: Layer, name: string, line: number): ConfigError {
  return layer.error(
    `the key "${printable(maskName(name).slice(0, 60))}" is a duplicate; it is already set`,
    line,
  );
}
