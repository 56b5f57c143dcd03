import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseKey } from "../../internal/paths.ts";
import { maskText } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import type { Schema } from "../../value/mod.ts";
import { AS_WRITTEN, toType } from "../../value/siblings.ts";
import { Config } from "../config.ts";
import { decodeFile } from "../formats/_decode.ts";
import { formatOf, FORMATS } from "../formats/_formats.ts";
import type { Format } from "../formats/options.ts";
import type { ConfigSource } from "../loading/source.ts";
import { decryptSource, directorySource, envSource, fileSource } from "../loading/sources.ts";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { toJsonSchema } from "../schema/json_schema.ts";
import { encryptValue, generateKey } from "../sources/encryption.ts";
import { reencrypt } from "./_reencrypt.ts";
import { table } from "./_table.ts";
import type { Terminal } from "./_terminal.ts";
import { type Invocation, UsageError } from "./_usage.ts";
import { revealed, textOf, valueAt } from "./_values.ts";

const KEY_VARIABLE = "KEELSON_KEY";

async function importSchema(path: string): Promise<Schema> {
  let schema: unknown;
  try {
    schema = (await import(pathToFileURL(resolve(path)).href)).default;
    if (schema !== undefined) toType(schema);
  } catch (error) {
    const cause = error instanceof Error ? maskText(error.message.split("\n")[0]!) : "it threw";
    throw new UsageError(`cannot use the schema in ${path}: ${cause}`);
  }
  if (schema === undefined) {
    throw new UsageError(`${path} has no default export; export the schema as one`);
  }
  return schema as Schema;
}

/** The keys in KEELSON_KEY. With `command`, there must be one. */
function keysInVariable(command?: string): string[] {
  const text = readVariable(KEY_VARIABLE);
  const keys = (text ?? "").split(",").filter((key) => key.trim() !== "");
  if (keys.length > 0 || !command) return keys;
  if (text === null) throw new UsageError(`${command} needs --allow-env=${KEY_VARIABLE}`);
  throw new UsageError(`${command} needs a key in ${KEY_VARIABLE}; keelson keygen makes one`);
}

function sourceOf(
  path: string,
  { env: prefix, format: given, document }: Invocation,
): ConfigSource {
  try {
    if (runtime.stat(path).isDirectory) return directorySource(path);
  } catch {
    // The file source says what is wrong with the path.
  }
  const format = given as Format | undefined ?? formatOf(path);
  return fileSource(path, {
    ...format && { format },
    ...format === "env" && prefix !== undefined && { prefix },
    ...format === "yaml" && document !== undefined && { document: document.split(",").map(Number) },
  });
}

async function load(
  files: readonly string[],
  call: Invocation,
): Promise<[Config, Schema | undefined]> {
  const { env, schema, format, document } = call;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new UsageError(`--format takes ${FORMATS.join(", ")}`);
  }
  if (document !== undefined && !/^\d+(?:,\d+)*$/.test(document)) {
    throw new UsageError("--document takes an index from 0, or several, as in 0,2");
  }
  if (files.includes("")) throw new UsageError("a FILE must not be empty");
  const type = schema === undefined ? undefined : await importSchema(schema);
  const sources = files.map((path) => sourceOf(path, call));
  if (env !== undefined) sources.push(envSource({ prefix: env }));
  const key = keysInVariable();
  return [
    Config.from(key.length > 0 ? sources.map((source) => decryptSource(source, { key })) : sources),
    type,
  ];
}

/** JSON escapes only some of the characters that steer a terminal. */
const printJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).split("\n").map(printable).join("\n");

/** Each command gives what it prints. */
export const COMMANDS: Readonly<
  Record<string, (call: Invocation, terminal: Terminal) => Promise<string> | string>
> = {
  async explain(call, terminal) {
    const [config, schema] = await load(call.operands, call);
    const rows = config.explainAll({ schema });
    if (call.json) return printJson(rows);
    return rows.length > 0 ? table(rows, terminal.width, terminal.hasColour) : "No settings.";
  },

  async get(call, terminal) {
    const [key, ...files] = call.operands as [string, ...string[]];
    const [config, schema] = await load(files, call);
    const bound = schema && valueAt(config.bind(schema, { unknownKeys: "ignore" }), parseKey(key));
    const text = bound === undefined ? textOf(config, key) : revealed(bound);
    // A script gets the exact value, and a terminal nothing that it would obey.
    return terminal.isInteractive ? text.split("\n").map(printable).join("\n") : text;
  },

  async check(call) {
    const [config, schema] = await load(call.operands, call);
    if (!schema) config.toObject();
    config.bind(schema ?? AS_WRITTEN, { strict: call.strict ?? false });
    const { length } = config.keys();
    return `OK: ${length} key${length === 1 ? "" : "s"}`;
  },

  schema: async ({ operands }) => printJson(toJsonSchema(await importSchema(operands[0]!))),

  keygen: generateKey,

  async encrypt(_, terminal) {
    const [key] = keysInVariable("encrypt");
    const text = decodeFile(await terminal.input(), "standard input");
    return encryptValue(text.replace(/\r?\n$/, ""), key!);
  },

  reencrypt: ({ operands }) => reencrypt(operands, keysInVariable("reencrypt")),
};
