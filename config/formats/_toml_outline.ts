import type { Leaf } from "../tree/_layer.ts";
import type { Key, TomlScanner } from "./_toml_scanner.ts";

/**
 * The array or inline table at the scanner, as the parser is to see it: on one line, with each key
 * and literal replaced by its index in `tokens`. `{ a = [1.10] }` is `{0=[1]}`.
 */
export function outlineOf(
  scanner: TomlScanner,
  depth: number,
): { outline: string; tokens: (Key | Leaf)[] } {
  const { layer, line } = scanner;
  const tokens: (Key | Leaf)[] = [];
  const open: { closer: string; depth: number }[] = [];
  let outline = "";
  let previous: "opener" | "key" | "value" | "comma" = "key";
  do {
    const char = scanner.peekPastLines();
    const inside = open.at(-1);
    if (char === undefined) throw layer.error("an array or an inline table is not closed", line);
    if (char === "]" || char === "}" || char === ",") {
      if (char === "," ? previous !== "value" : previous === "key") {
        scanner.fail("expected a value");
      }
      if (char !== "," && open.pop()!.closer !== char) scanner.fail(`expected "${inside!.closer}"`);
      // @std/toml refuses the comma before "}" that TOML 1.1 allows, and takes "]}" for a table.
      if (char !== ",") outline += char === "]" ? "] " : char;
      previous = char === "," ? "comma" : "value";
      scanner.at++;
      continue;
    }
    if (previous === "value") scanner.fail(`expected "," or "${inside!.closer}"`);
    if (previous === "comma") outline += ",";
    if (previous !== "key" && inside!.closer === "}") {
      const key = scanner.key(inside!.depth);
      scanner.expect("=", 'expected "=" after the key');
      outline += `${tokens.push(key) - 1}=`;
      depth = inside!.depth + key.names.length;
      previous = "key";
      continue;
    }
    if (previous !== "key") layer.meter.count(depth = inside!.depth + 1, scanner.line);
    if (char === "[" || char === "{") {
      open.push({ closer: char === "[" ? "]" : "}", depth });
      outline += char;
      previous = "opener";
      scanner.at++;
    } else {
      outline += tokens.push(scanner.literal()) - 1;
      previous = "value";
    }
  } while (open.length > 0);
  return { outline, tokens };
}
