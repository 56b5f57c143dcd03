// From text to a layer: which format, and what every format has in common.
import { maskError } from "../../internal/secrecy/mod.ts";
import { OldRuntime } from "../../internal/versions.ts";
import { ConfigError, loadError } from "../error.ts";
import type { Limits } from "../options.ts";
import { readData } from "../tree/_data.ts";
import { Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { variableOptionsIn } from "../variables/_options.ts";
import { normalize } from "./_decode.ts";
import { readEnv } from "./_env.ts";
import { parseJson } from "./_json.ts";
import { readProperties } from "./_properties.ts";
import { isRefusal } from "./_scan.ts";
import { readToml } from "./_toml.ts";
import { parseYaml } from "./_yaml.ts";
import type { Format, TextOptions } from "./options.ts";

function setRoot(node: Node | undefined, layer: Layer): void {
  if (node instanceof Section) layer.root = node;
  else if (node instanceof List || (node instanceof Leaf && node.text !== null)) {
    const sort = node instanceof List ? "a list" : "one value";
    throw layer.error(`its top level is ${sort}; it must be a mapping of keys to values`, 1);
  }
}

const READERS: Readonly<
  Record<Format, (text: string, layer: Layer, options: TextOptions) => void>
> = {
  toml: readToml,
  yaml: (text, layer, { document }) =>
    setRoot(parseYaml(text, layer, document as number | undefined), layer),
  json: (text, layer) => setRoot(parseJson(text, layer), layer),
  properties: readProperties,
  env: readEnv,
};

export const FORMATS: readonly string[] = Object.keys(READERS);

/** What a project adds to the name of a file that it ships for users to copy. */
const SAMPLE_ENDING = /\.(?:sample|example|dist|template|defaults?)$/i;

/** The format that a file's name shows: `app.YML`, `app.toml.sample`, `.env.local`, `.dev.vars`. */
export function formatOf(fileName: string): Format | undefined {
  const name = fileName.replace(SAMPLE_ENDING, "");
  const extension = /\.([^.]*)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  const format = extension === "yml" ? "yaml" : extension === "jsonc" ? "json" : extension;
  if (FORMATS.includes(format)) return format as Format;
  // A sample often leaves out the dot, so that it is not hidden: `env.example`.
  const isEnvSample = name !== fileName && /(?:^|[/\\])env$/i.test(name);
  const isEnv = isEnvSample || /\.env[.-]|(?:^|[/\\])\.dev\.vars(?:\.|$)/i.test(fileName);
  return isEnv ? "env" : undefined;
}

function readWithParse(text: string, layer: Layer, { parse }: TextOptions): void {
  let data: unknown;
  try {
    data = parse!(text);
  } catch (error) {
    const { name, line, mark, linePos } = Object(error);
    const at = line ?? linePos?.[0]?.line ?? mark?.line + 1;
    const cause = `its parse function threw${typeof name === "string" ? ` ${name}` : ""}`;
    throw layer.error(
      `${cause}; the message is withheld, as it may quote a secret`,
      Number.isInteger(at) ? at : 0,
    );
  }
  readData(data, layer);
}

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
    (parse ? readWithParse : READERS[format!])(normalize(text), layer, options);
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
