// The formats, and which of them a file's name shows.
import { fileNameOf } from "../../internal/text.ts";
import { readData } from "../tree/_data.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { readEnv } from "./_env.ts";
import { parseJson } from "./_json.ts";
import { readProperties } from "./_properties.ts";
import type { Reader } from "./_text.ts";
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

const READERS: Readonly<Record<Format, Reader>> = {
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
export function formatOf(path: string): Format | undefined {
  const fileName = fileNameOf(path);
  const name = fileName.replace(SAMPLE_ENDING, "");
  const extension = /\.([^.]*)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  const format = extension === "yml" ? "yaml" : extension === "jsonc" ? "json" : extension;
  if (FORMATS.includes(format)) return format as Format;
  // A sample often leaves out the dot, so that it is not hidden: `env.example`.
  const isEnvSample = name !== fileName && name.toLowerCase() === "env";
  const isEnv = isEnvSample || /\.env[.-]|^\.dev\.vars(?:\.|$)/i.test(fileName);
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

export function readerOf({ format, parse }: TextOptions): Reader {
  return parse ? readWithParse : READERS[format!];
}
