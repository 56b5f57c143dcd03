// Documents for the people who set a program up, made from its schema.
import { checkNames } from "../../internal/options.ts";
import { EVERY, foldKey, formatPath } from "../../internal/paths.ts";
import { levelOf } from "../../internal/secrecy/mod.ts";
import type { Schema } from "../../value/mod.ts";
import {
  type Blueprint,
  cluesOf,
  defaultOf,
  descriptorOf,
  findParts,
  type SchemaPart,
  showDefault,
  topOf,
} from "../../value/siblings.ts";
import { prefixOf, variableFor } from "../tree/_variables.ts";

/** Options for {@linkcode toEnvExample} and {@linkcode toMarkdown}. */
export interface DocumentOptions {
  /** The prefix of the variables, as `envSource` gets it. */
  readonly prefix?: string;
}

/** The settings of a schema, in order. Sections are gone into; lists and records are not. */
function settingsOf(schema: unknown): SchemaPart[] {
  const top = topOf(descriptorOf(schema));
  if (top.type.shape.kind !== "object") {
    throw new TypeError(
      "Cannot describe the schema: it must be an object of settings, with a JSON Schema if it is another library's",
    );
  }
  return findParts(top, ({ type }) => type.shape.kind !== "object")
    .filter(({ path }) => !path.includes(EVERY));
}

function isSecret(part: SchemaPart): boolean {
  const { shape } = part.type;
  const isSwitch = shape.kind === "scalar" && shape.codec.family === "bool";
  return levelOf(isSwitch ? "true" : undefined, cluesOf(part)) !== undefined;
}

/** `uint16`, `list of url`, `"debug" or "info"`. */
function typeName({ shape }: Blueprint): string {
  if ("item" in shape) return `${shape.kind} of ${typeName(shape.item)}`;
  if (shape.kind !== "scalar") return shape.kind;
  const choices = shape.codec.schema.enum as unknown[] | undefined;
  return choices ? `one of ${choices.join(", ")}` : shape.codec.name;
}

/** Each setting's variable. Where two would share a name, `__` marks the levels. */
function variablesOf(settings: readonly SchemaPart[], prefix: string | undefined): string[] {
  if (prefix === undefined) {
    return settings.map(({ path }) => path.map((step) => variableFor("", [step])).join("."));
  }
  const counts = new Map<string, number>();
  const folded = settings.map(({ path }) => foldKey(path));
  for (const name of folded) counts.set(name, (counts.get(name) ?? 0) + 1);
  return settings.map(({ path }, index) =>
    variableFor(prefixOf(prefix), path, counts.get(folded[index]!)! > 1 ? "__" : "_")
  );
}

function envValue(data: unknown): string {
  const isPlainList = Array.isArray(data) && data.length > 0 &&
    data.every((item) => typeof item !== "object" && /^[\w./:@-]+$/.test(String(item)));
  const text = isPlainList
    ? data.join(",")
    : typeof data === "string"
    ? data
    : JSON.stringify(data);
  if (/^[\w./:,@+-]*$/.test(text)) return text;
  if (!/['\n\r]/.test(text)) return `'${text}'`;
  return `"${
    text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r").replaceAll(
      "${",
      "$$$${",
    )
  }"`;
}

/**
 * A `.env.example`. A required setting is a line to fill in; any other is a comment with its default.
 *
 * @example
 * ```ts
 * import { t, toEnvExample } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const example = toEnvExample({ db: { poolSize: t.uint8 } }, { prefix: "APP_" });
 * assertEquals(example, "# uint8, required\nAPP_DB_POOL_SIZE=\n");
 * ```
 */
export function toEnvExample(schema: Schema, options: DocumentOptions = {}): string {
  checkNames("toEnvExample", options, ["prefix"]);
  const settings = settingsOf(schema);
  const names = variablesOf(settings, options.prefix);
  return settings.map((part, index) => {
    const { type, isRequired } = part;
    const fallback = defaultOf(part);
    const notes = [
      typeName(type),
      isRequired ? "required" : "optional",
      ...isSecret(part) ? ["secret"] : [],
    ];
    const comments = [type.description ?? [], notes.join(", ")].flat().flatMap((text) =>
      text.split(/\r\n?|\n/)
    );
    const line = `${isRequired ? "" : "# "}${names[index]}=${
      fallback?.isExact ? envValue(fallback.data) : ""
    }`;
    return [...comments.map((comment) => `# ${comment}`), line, ""].join("\n");
  }).join("\n");
}

/** A Markdown table of the settings. With a `prefix` it also names their variables. */
export function toMarkdown(schema: Schema, options: DocumentOptions = {}): string {
  checkNames("toMarkdown", options, ["prefix"]);
  const settings = settingsOf(schema);
  const names = options.prefix === undefined ? undefined : variablesOf(settings, options.prefix);
  const code = (text: string): string =>
    text.includes("`") ? `\`\` ${text} \`\`` : `\`${text || '""'}\``;
  const header = ["Key", ...names ? ["Variable"] : [], "Type", "Default", "Description"];
  const rows = settings.map((part, index) => {
    const { path, type, isRequired } = part;
    const fallback = showDefault(part);
    return [
      code(formatPath(path)),
      ...names ? [code(names[index]!)] : [],
      typeName(type) + (isSecret(part) ? ", secret" : ""),
      fallback === undefined ? isRequired ? "required" : "none" : code(fallback),
      type.description ?? "",
    ];
  });
  const cell = (text: string): string => text.replaceAll("|", "\\|").replace(/\s*[\r\n]\s*/g, " ");
  return [header, header.map(() => "---"), ...rows].map((row) =>
    `| ${row.map(cell).join(" | ")} |\n`
  ).join("");
}
