// `parse` of `@std/toml`, over `smol-toml`.
import { tomlPackage } from "../loaders/parsers.ts";

export function parse(tomlString: string): Record<string, unknown> {
  return tomlPackage().parse(tomlString);
}
