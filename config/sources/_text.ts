// The sources that parse text, from a file or from memory.
import { builtin } from "../../internal/builtins.ts";
import { textEncoder } from "../../internal/encoding.ts";
import { checkChoice, checkNames, checkSwitch } from "../../internal/options.ts";
import { fileNameOf } from "../../internal/text.ts";
import { loadError } from "../error.ts";
import { checkEncoding, decodeFile } from "../formats/_decode.ts";
import { formatOf, FORMATS, readerOf } from "../formats/_formats.ts";
import { layerOfText } from "../formats/_text.ts";
import type { TextOptions } from "../formats/options.ts";
import { ioError, isNotFound, readBytes, tooLarge } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { Layer } from "../tree/_layer.ts";
import { checkVariableOptions, VARIABLE_OPTIONS } from "../variables/_options.ts";
import { refuseKeyFile } from "./_keys.ts";
import type { Load, Loading } from "./_load.ts";
import { withPointers } from "./_pointers.ts";
import type { FileSourceOptions } from "./options.ts";

export const SOURCE_OPTIONS = ["lists", "substitute"];
export const TEXT_OPTIONS = [
  ...SOURCE_OPTIONS,
  ...VARIABLE_OPTIONS,
  "format",
  "skipUnset",
  "document",
  "parse",
];

export function checkTextOptions(options: TextOptions): void {
  const { format, lists, prefix, document } = options;
  checkChoice("format", format, FORMATS);
  checkChoice("lists", lists, ["replace", "append"]);
  checkSwitch("skipUnset", options.skipUnset);
  checkVariableOptions(options);
  const forVariables = VARIABLE_OPTIONS.find((name) => (Object(options)[name] ?? false) !== false);
  if (forVariables && (format ?? "env") !== "env") {
    throw new TypeError(`Cannot use the option "${forVariables}": it is for .env files only`);
  }
  if (prefix !== undefined && typeof prefix !== "string") {
    throw new TypeError('Cannot use the option "prefix": it takes a string');
  }
  const indexes = [document ?? 0].flat();
  if (indexes.length === 0 || !indexes.every((index) => Number.isInteger(index) && index >= 0)) {
    throw new TypeError('Cannot use the option "document": it takes an index, from 0, or several');
  }
}

/** A layer for each document that the options name. */
function layersOfText(
  text: string,
  name: string,
  options: TextOptions,
  loading: Loading,
  file?: string,
): Layer[] {
  const { limits, follow } = loading;
  return [options.document].flat().map((document) => {
    const own = { ...options, document } as TextOptions;
    return withPointers(layerOfText(readerOf(options), text, name, own, limits, file), follow);
  });
}

/** The nearest file of this name, as far up as the runtime lets it look without a prompt. */
function nearest(name: string, { follow }: Loading): string | undefined {
  const { dirname, join, resolve } = builtin("path");
  for (let folder = resolve(), path = name;; path = join(folder = dirname(folder), name)) {
    if (path !== name && !runtime.mayOpen(path)) return undefined;
    if (runtime.mayOpen(dirname(path))) follow(path);
    try {
      if (!runtime.stat(path).isDirectory) return path;
    } catch (error) {
      if (!isNotFound(error)) return path; // the read says what is wrong with it
    }
    if (dirname(folder) === folder) return undefined;
  }
}

function whyNoFormat(path: string): string {
  if (/\.[cm]?[jt]sx?$/i.test(path)) {
    return "it is a program, and Keelson runs none; import it yourself, and list " +
      "objectSource(settings) in place of the path";
  }
  const remedy = `pass the format option (${FORMATS.join(", ")}), or a parse function`;
  return `its name shows no format; ${remedy}`;
}

function readFile(path: string, options: FileSourceOptions, loading: Loading): Layer[] {
  const { limits, follow } = loading;
  const { format, parse, encoding, optional } = options;
  refuseKeyFile(path);
  follow(path);
  let bytes: Uint8Array;
  try {
    if (!format && !parse && !runtime.stat(path).isDirectory) {
      throw loadError("ParseError", { source: path }, whyNoFormat(path));
    }
    bytes = readBytes(path, limits.sourceBytes);
  } catch (error) {
    if (optional && isNotFound(error)) return [];
    throw ioError(path, error);
  }
  const text = decodeFile(bytes, path, encoding);
  return layersOfText(text, path, options, loading, path);
}

function profilePath(path: string, profile: string): string {
  const name = fileNameOf(path);
  const extension = /^\.(?:env|dev\.vars)\b/i.test(name) ? "" : /(?<=.)\.[^.]*$|$/.exec(name)![0];
  return `${path.slice(0, path.length - extension.length)}.${profile}${extension}`;
}

/** Checks the options now, and reads the file at each load. */
export function fileLoad(path: string, given: FileSourceOptions): Load {
  checkNames("fileSource", given, [...TEXT_OPTIONS, "optional", "encoding", "profile", "searchUp"]);
  const options = { ...given, format: given.format ?? formatOf(path) } as FileSourceOptions;
  checkTextOptions(options);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const { profile, searchUp, optional } = options;
  if (profile && /[/\\]/.test(profile)) {
    throw new TypeError("Cannot use the profile: it must not hold a slash");
  }
  if (searchUp && builtin("path").isAbsolute(path)) {
    throw new TypeError('Cannot use the option "searchUp": the path must be a relative one');
  }
  return (loading) => {
    const found = searchUp ? nearest(path, loading) : path;
    if (!found && !optional) {
      const cause = "it is neither in the working directory nor in a readable folder above";
      throw loadError(
        "IoError",
        { source: path },
        `${cause}; pass { optional: true } if that may be`,
      );
    }
    const base = found ?? path;
    return [
      ...readFile(base, options, loading),
      ...profile
        ? readFile(profilePath(base, profile), { ...options, optional: true }, loading)
        : [],
    ];
  };
}

export function readText(
  text: string,
  name: string,
  options: TextOptions,
  loading: Loading,
): Layer[] {
  const most = loading.limits.sourceBytes;
  const isLarge = text.length > most ||
    (text.length * 3 > most && textEncoder().encode(text).length > most);
  if (isLarge) throw tooLarge(name, most);
  return layersOfText(text, name, options, loading);
}
