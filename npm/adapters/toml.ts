// `parse` of `@std/toml`, over `smol-toml`.
import { parse as parseToml } from "smol-toml";

export function parse(tomlString: string): Record<string, unknown> {
  return parseToml(tomlString);
}
