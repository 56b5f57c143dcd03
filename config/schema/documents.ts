// Documents for the people who set a program up, made from its schema.
import { formatPath, wordsOf } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import type { Schema } from "../../value/mod.ts";
import { defaultOf, type SchemaPlace, showDefault } from "../../value/siblings.ts";
import { isSwitch, type Row, rowsOf } from "./_rows.ts";
import { variableText } from "./_variable_text.ts";

/** Options for {@linkcode toEnvExample}, {@linkcode toMarkdown} and {@linkcode toHelp}. */
export interface DocumentOptions {
  /** The prefix of the variables, as `envSource` gets it. */
  readonly prefix?: string;
  /** Variables with names of their own, and their keys, as `envSource` gets them. */
  readonly names?: Readonly<Record<string, string>>;
}

/** The default as the text of a variable that gives it, or nothing if it is not to be shown. */
function defaultText(place: SchemaPlace): string {
  const fallback = defaultOf(place);
  if (!fallback?.isExact) return "";
  const { shape, parts } = place.type;
  // The data has a large integer as text, which `t.json` would read back as a string.
  const isJson = shape.kind === "scalar" && shape.codec.name === "json";
  return variableText(isJson ? parts.fallback!.value : fallback.data, shape);
}

function envValue(text: string): string {
  if (/^[\w./:,@+-]*$/.test(text)) return text;
  if (!/['\n\r]/.test(text)) return `'${text}'`;
  const escaped = text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return `"${escaped.replaceAll("$", "\\$$")}"`;
}

/** The variables of a setting. One that a platform sets is first, since the prefixed form wins over it. */
function namesInExample({ variable, named }: Row, { names = {} }: DocumentOptions): string[] {
  return variable === undefined || Object.hasOwn(names, variable)
    ? [...named]
    : [...named, variable];
}

/**
 * A `.env.example`. A required setting is a line to fill in; any other is a comment with its default.
 *
 * @example A required setting is a line to fill in
 * ```ts
 * import { t, toEnvExample } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const example = toEnvExample({ db: { poolSize: t.uint8 } }, { prefix: "APP_" });
 * assertEquals(example, "# uint8, required\nAPP_DB_POOL_SIZE=\n");
 * ```
 *
 * @throws {TypeError} If the schema is no object of settings, or an option cannot be used.
 */
export function toEnvExample(schema: Schema, options: DocumentOptions = {}): string {
  return rowsOf("toEnvExample", schema, options).map((row) => {
    const { place, typeName, isSecret } = row;
    const { type, isRequired } = place;
    const [name, ...others] = namesInExample(row, options);
    const text = defaultText(place);
    const isUnwritable = text === "" && !isSecret && defaultOf(place)?.isExact === false;
    const notes = [
      typeName,
      isRequired ? "required" : "optional",
      ...isSecret ? ["secret"] : [],
      ...isUnwritable ? [`by default ${showDefault(place)}`] : [],
      ...others.length > 0 ? [`also ${others.join(" or ")}`] : [],
    ];
    const comments = [type.description ?? [], notes.join(", ")].flat().flatMap((text) =>
      text.split(/\r\n?|\n/)
    );
    const line = name === undefined
      ? `# No variable sets ${printable(formatPath(place.path))}. Give it one in the names option.`
      : `${isRequired ? "" : "# "}${name}=${envValue(text)}`;
    return [...comments.map((comment) => `# ${comment}`), line, ""].join("\n");
  }).join("\n");
}

/** Text that stays text in a cell of a Markdown table. An `_` within a word is no markup. */
function markdownText(text: string): string {
  return text.replace(/[\\`*<>[\]~|$]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])/g, "\\$&").replace(
    /\s*[\r\n]\s*/g,
    " ",
  );
}

function markdownCode(text: string): string {
  // Renderers disagree on these inside backticks, in a table.
  if (/`|\\\||[\r\n]/.test(text)) return `<code>${markdownText(text)}</code>`;
  return `\`${text.replaceAll("|", "\\|") || '""'}\``;
}

/**
 * A Markdown table of the settings. With a `prefix` or `names` it also names their variables.
 *
 * @example A table for the README
 * ```ts
 * import { t, toMarkdown } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const schema = { port: t.uint16.default(8080).describe("To listen on") };
 * assertEquals(toMarkdown(schema, { prefix: "APP_" }).split("\n"), [
 *   "| Key | Variable | Type | Default | Description |",
 *   "| --- | --- | --- | --- | --- |",
 *   "| `port` | `APP_PORT` | uint16 | `8080` | To listen on |",
 *   "",
 * ]);
 * ```
 *
 * @throws {TypeError} If the schema is no object of settings, or an option cannot be used.
 */
export function toMarkdown(schema: Schema, options: DocumentOptions = {}): string {
  const settings = rowsOf("toMarkdown", schema, options);
  const hasVariables = options.prefix !== undefined || options.names !== undefined;
  const header = ["Key", ...hasVariables ? ["Variable"] : [], "Type", "Default", "Description"];
  const rows = settings.map((row) => {
    const { place, typeName, isSecret } = row;
    const fallback = showDefault(place);
    return [
      markdownCode(formatPath(place.path)),
      ...hasVariables ? [variablesOf(row, options).map(markdownCode).join(", ")] : [],
      markdownText(typeName) + (isSecret ? ", secret" : ""),
      fallback === undefined ? place.isRequired ? "required" : "none" : markdownCode(fallback),
      markdownText(place.type.description ?? ""),
    ];
  });
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join(
    "",
  );
}

function variablesOf({ variable, named }: Row, { prefix }: DocumentOptions): string[] {
  return [...prefix === undefined || variable === undefined ? [] : [variable], ...named];
}

/**
 * The text for `--help`: each setting's flag as `argsSource` reads it, with its type, its default
 * and its variables.
 *
 * @example Answer --help
 * ```ts
 * import { t, toHelp } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const schema = { db: { poolSize: t.uint8.default(4).describe("Connections to keep") } };
 * assertEquals(toHelp(schema, { prefix: "APP_" }).split("\n"), [
 *   "  --db-pool-size <uint8>",
 *   "      Connections to keep",
 *   "      default: 4; variable: APP_DB_POOL_SIZE",
 *   "",
 * ]);
 * ```
 *
 * @throws {TypeError} If the schema is no object of settings, or an option cannot be used.
 */
export function toHelp(schema: Schema, options: DocumentOptions = {}): string {
  return rowsOf("toHelp", schema, options).map((row) => {
    const { place, typeName, isSecret, hasTwin } = row;
    const flag = place.path.map((step) => wordsOf(String(step)).join("-")).join(
      hasTwin ? "." : "-",
    );
    const opposite = flag.startsWith("no-") ? `--${flag}=false` : `--no-${flag}`;
    const fallback = showDefault(place);
    const variables = variablesOf(row, options);
    const notes = [
      ...isSwitch(place) ? [typeName] : [],
      fallback === undefined
        ? place.isRequired ? "required" : "optional"
        : `default: ${fallback || '""'}`,
      ...isSecret ? ["secret"] : [],
      ...variables.length > 0 ? [`variable: ${variables.join(" or ")}`] : [],
    ];
    const lines = [...place.type.description?.split(/\r\n?|\n/) ?? [], notes.join("; ")];
    const head = `  --${flag}${isSwitch(place) ? `, ${opposite}` : ` <${typeName}>`}`;
    return [head, ...lines.map((line) => `      ${line}`)].map((line) => `${printable(line)}\n`)
      .join("");
  }).join("");
}
