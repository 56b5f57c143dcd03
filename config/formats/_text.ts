// From text to a layer: what every format has in common. It imports none of them.
import { maskError } from "../../internal/secrecy/mod.ts";
import { OldRuntime } from "../../internal/versions.ts";
import { ConfigError, loadError } from "../error.ts";
import type { Limits } from "../options.ts";
import { Layer } from "../tree/_layer.ts";
import { variableOptionsIn } from "../variables/_options.ts";
import { normalize } from "./_decode.ts";
import { isRefusal } from "./_scan.ts";
import type { TextOptions } from "./options.ts";

export type Reader = (text: string, layer: Layer, options: TextOptions) => void;

/** Text from a web page or a word processor has characters that only look like syntax. */
function withLookalike(error: ConfigError, text: string): ConfigError {
  const { kind, message, origin } = error;
  if (kind !== "ParseError") return error;
  const lines = normalize(text).split("\n");
  const fence = lines.findIndex((line) => line.trim() !== "");
  if (/^\s*(?:```|~~~)/.test(lines[fence] ?? "")) {
    const cause = "it is inside a Markdown code fence; remove this line and the one that closes it";
    return loadError(kind, { source: origin!.source, line: fence + 1 }, cause);
  }
  const line = lines[(origin?.line ?? 0) - 1] ?? "";
  const found = /[\u00a0\u2007\u202f]/.test(line)
    ? "a no-break space"
    : /[‘’“”]/.test(line) && "a curly quote";
  if (!found) return error;
  return new ConfigError(kind, `${message} (the line has ${found})`, { origin });
}

/** One layer, so `document` is at most one index. `file` is where the text was read from. */
export function layerOfText(
  read: Reader,
  text: string,
  name: string,
  options: TextOptions,
  limits: Limits,
  file?: string,
): Layer {
  const { format, parse, lists, substitute, skipUnset } = options;
  const kind = parse
    ? "document"
    : format === "env"
    ? "dotenv"
    : format === "properties"
    ? format
    : "document";
  const layer = new Layer(name, kind, limits, {
    ...variableOptionsIn(options),
    lists,
    substitute,
    skipUnset,
    file,
  });
  try {
    read(normalize(text), layer, options);
  } catch (error) {
    if (error instanceof ConfigError) throw withLookalike(error, text);
    if (error instanceof OldRuntime) throw error;
    if (error instanceof RangeError && /stack/i.test(error.message)) throw layer.meter.tooDeep();
    if (isRefusal(error)) {
      throw layer.error("its parser refused it; give it another with the parse option");
    }
    const cause = maskError(error, [], true);
    const words = `an internal ${cause.name} stopped the reading; the file may well be valid`;
    throw loadError(
      "ParseError",
      { source: name },
      `${words}, and the parse option is a way around`,
      cause,
    );
  }
  return layer;
}
