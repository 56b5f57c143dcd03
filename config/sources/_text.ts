// The sources that parse text, from a file or from memory.
import { checkChoice, checkNames } from "../../internal/options.ts";
import { loadError } from "../error.ts";
import { checkEncoding, decodeFile } from "../formats/_decode.ts";
import { formatOf, FORMATS, layerOfText } from "../formats/_formats.ts";
import type { TextOptions } from "../formats/options.ts";
import type { Limits } from "../options.ts";
import { ioError, isNotFound, readBytes, tooLarge } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { Layer } from "../tree/_layer.ts";
import type { Load, Loading } from "./_load.ts";
import type { FileSourceOptions } from "./options.ts";

export const SOURCE_OPTIONS = ["lists", "substitute"];
export const TEXT_OPTIONS = [...SOURCE_OPTIONS, "format", "prefix", "document", "parse"];

const basename = (path: string): string => path.split(/[/\\]/).at(-1)!;

export function checkTextOptions({ format, lists, prefix, document }: TextOptions): void {
  checkChoice("format", format, FORMATS);
  checkChoice("lists", lists, ["replace", "append"]);
  if (prefix !== undefined && (typeof prefix !== "string" || (format ?? "env") !== "env")) {
    throw new TypeError('Cannot use the option "prefix": it takes a string, for .env files only');
  }
  if (document !== undefined && !(Number.isInteger(document) && document >= 0)) {
    throw new TypeError('Cannot use the option "document": it takes an index, from 0');
  }
}

function readFile(path: string, options: FileSourceOptions, { limits, follow }: Loading): Layer[] {
  const { format, parse, encoding, optional } = options;
  follow(path);
  let bytes: Uint8Array;
  try {
    if (!format && !parse && !runtime.stat(path).isDirectory) {
      const remedy = `pass the format option (${FORMATS.join(", ")}), or a parse function`;
      throw loadError("ParseError", { source: path }, `its name shows no format; ${remedy}`);
    }
    bytes = readBytes(path, limits.sourceBytes);
  } catch (error) {
    if (optional && isNotFound(error)) return [];
    throw ioError(path, error);
  }
  const text = decodeFile(bytes, path, { encoding, orLatin1: format === "properties" });
  return [layerOfText(text, path, options, limits)];
}

function profilePath(path: string, profile: string): string {
  if (/[/\\]/.test(profile)) {
    throw new TypeError("Cannot use the profile: it must not hold a slash");
  }
  const extension = /^\.env\b/i.test(basename(path))
    ? ""
    : /(?<=.)\.[^.]*$|$/.exec(basename(path))![0];
  return `${path.slice(0, path.length - extension.length)}.${profile}${extension}`;
}

/** Checks the options now, and reads the file at each load. */
export function fileLoad(path: string, given: FileSourceOptions): Load {
  checkNames("fileSource", given, [...TEXT_OPTIONS, "optional", "encoding", "profile"]);
  const options = {
    ...given,
    format: given.format ?? formatOf(basename(path)),
  } as FileSourceOptions;
  checkTextOptions(options);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const overlay = options.profile && profilePath(path, options.profile);
  return (loading) => [
    ...readFile(path, options, loading),
    ...overlay ? readFile(overlay, { ...options, optional: true }, loading) : [],
  ];
}

export function readText(text: string, name: string, options: TextOptions, limits: Limits): Layer {
  const most = limits.sourceBytes;
  const isLarge = text.length > most ||
    (text.length * 3 > most && new TextEncoder().encode(text).length > most);
  if (isLarge) throw tooLarge(name, most);
  return layerOfText(text, name, options, limits);
}
