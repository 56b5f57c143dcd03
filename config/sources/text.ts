// The sources that parse text, from a file or from memory.
import { loadError } from "../error.ts";
import { readData } from "../formats/_data.ts";
import { checkEncoding, decodeFile } from "../formats/_decode.ts";
import { formatOf, FORMATS, layerOfText } from "../formats/_formats.ts";
import { checkChoice, checkNames } from "../options.ts";
import { ioError, isNotFound, pathOf, readBytes, tooLarge } from "../runtime/_access.ts";
import { runtime } from "../runtime/_runtime.ts";
import { defineSource, layerSource, type Step } from "./_steps.ts";
import type { FileSourceOptions, SourceOptions, TextOptions } from "./options.ts";
import type { ConfigSource } from "./source.ts";

const SOURCE_OPTIONS = ["lists", "substitute"];
const TEXT_OPTIONS = [...SOURCE_OPTIONS, "format", "prefix", "document", "parse"];

const basename = (path: string): string => path.split(/[/\\]/).at(-1)!;

function check({ format, lists, prefix, document }: TextOptions): void {
  checkChoice("format", format, FORMATS);
  checkChoice("lists", lists, ["replace", "append"]);
  if (prefix !== undefined && (typeof prefix !== "string" || (format ?? "env") !== "env")) {
    throw new TypeError('Cannot use the option "prefix": it takes a string, for .env files only');
  }
  if (document !== undefined && !(Number.isInteger(document) && document >= 0)) {
    throw new TypeError('Cannot use the option "document": it takes an index, from 0');
  }
}

function fileStep(path: string, options: FileSourceOptions): Step {
  const { format, parse, encoding, optional } = options;
  return {
    name: path,
    paths: [path],
    load(limits) {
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
    },
  };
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

/**
 * A TOML, YAML, JSON, `.properties` or `.env` file, or any other with `parse`. It is read when the
 * source is loaded. On Deno it needs `--allow-read` for the file.
 */
export function fileSource(path: string | URL, options: FileSourceOptions = {}): ConfigSource {
  checkNames("fileSource", options, [...TEXT_OPTIONS, "optional", "encoding", "profile"]);
  const name = pathOf(path);
  const all = {
    ...options,
    format: options.format ?? formatOf(basename(name)),
  } as FileSourceOptions;
  check(all);
  if (all.encoding !== undefined) checkEncoding(all.encoding);
  const steps = [fileStep(name, all)];
  if (all.profile) {
    steps.push(fileStep(profilePath(name, all.profile), { ...all, optional: true }));
  }
  return defineSource(name, steps);
}

/**
 * Text in memory, read as a file of that format would be. `name` is what origins call it.
 *
 * @example
 * ```ts
 * import { Config, t, textSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from(textSource("version: 1.10", { format: "yaml" }));
 * assertEquals(config.get("version"), "1.10");
 * assertEquals(config.get("version", t.float64), 1.1);
 * ```
 */
export function textSource(
  text: string,
  options: TextOptions & { readonly name?: string },
): ConfigSource {
  if (typeof text !== "string" || !(options?.format ?? options?.parse)) {
    throw new TypeError(
      "Cannot use textSource: it takes a string, and a format or a parse function",
    );
  }
  checkNames("textSource", options, [...TEXT_OPTIONS, "name"]);
  check(options);
  const { name = `${options.format ?? "parsed"} text`, ...rest } = options;
  return defineSource(name, [{
    name,
    paths: [],
    load(limits) {
      const most = limits.sourceBytes;
      const isLarge = text.length > most ||
        (text.length * 3 > most && new TextEncoder().encode(text).length > most);
      if (isLarge) throw tooLarge(name, most);
      return [layerOfText(text, name, rest, limits)];
    },
  }]);
}

/** An object of plain data, copied when the source is loaded. `name` is what origins call it. */
export function objectSource(
  object: object,
  options: SourceOptions & { readonly name?: string } = {},
): ConfigSource {
  checkNames("objectSource", options, [...SOURCE_OPTIONS, "name"]);
  check(options);
  const { name = "object", lists, substitute } = options;
  return layerSource(
    name,
    { substitutes: substitute, appendsLists: lists === "append" },
    (layer) => {
      readData(object, layer);
    },
  );
}
