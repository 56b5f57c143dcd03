import { parseKey } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { decodeFile } from "../formats/_decode.ts";
import { toJsonSchema } from "../schema/json_schema.ts";
import { encryptValue, generateKey } from "../sources/encryption.ts";
import { check, importDeclaration, keysInVariable, load } from "./_loading.ts";
import { explainWithProblems, settingRows } from "./_marking.ts";
import { reencrypt } from "./_reencrypt.ts";
import { table } from "./_table.ts";
import type { Terminal } from "./_terminal.ts";
import type { Invocation } from "./_usage.ts";
import { revealed, textOf, valueAt } from "./_values.ts";

/** JSON escapes only some of the characters that steer a terminal. */
const printJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).split("\n").map(printable).join("\n");

/** Each command but `run` gives what it prints. */
export const COMMANDS: Readonly<
  Record<string, (call: Invocation, terminal: Terminal) => Promise<string> | string>
> = {
  async explain(call, terminal) {
    const loaded = await load(call.operands, call);
    const { config, schema } = loaded;
    const rows = schema ? explainWithProblems(loaded, schema) : config.explainAll();
    if (call.json) return printJson(rows);
    return rows.length > 0 ? table(rows, terminal) : "No settings.";
  },

  async get(call, terminal) {
    const [key, ...files] = call.operands as [string, ...string[]];
    const { config, schema, options } = await load(files, call);
    const settings = schema &&
      config.bind(schema, { ...options, unknownKeys: "ignore", strict: false });
    const bound = valueAt(settings, parseKey(key));
    const text = bound === undefined ? textOf(config, key) : revealed(bound);
    // A script gets the exact value, and a terminal nothing that it would obey.
    return terminal.isInteractive ? text.split("\n").map(printable).join("\n") : text;
  },

  async check(call) {
    const loaded = await load(call.operands, call);
    check(loaded, call);
    const { config, schema, isDeclared } = loaded;
    const { length } = isDeclared
      ? settingRows(loaded, schema!).filter(({ origin }) => origin.source !== "default")
      : config.keys();
    return `OK: ${length} key${length === 1 ? "" : "s"}`;
  },

  async schema({ operands }) {
    const declaration = await importDeclaration(operands[0]!);
    return printJson(toJsonSchema(declaration.default));
  },

  keygen: generateKey,

  async encrypt(_, terminal) {
    const [key] = keysInVariable("encrypt");
    const text = decodeFile(await terminal.input(), "standard input");
    return encryptValue(text.replace(/\r?\n$/, ""), key!);
  },

  reencrypt: ({ operands }) => reencrypt(operands, keysInVariable("reencrypt")),
};
