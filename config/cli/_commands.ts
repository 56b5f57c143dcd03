import { parseKey } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { toJsonSchema } from "../schema/json_schema.ts";
import { generateKey } from "../sources/encryption.ts";
import { check, importDeclaration, load } from "./_loading.ts";
import { explainWithProblems, settingRows } from "./_marking.ts";
import { table } from "./_table.ts";
import { openTerminal, type Report, type Terminal } from "./_terminal.ts";
import { counted, type Invocation } from "./_usage.ts";
import { revealed, textOf, valueAt } from "./_values.ts";

/** JSON escapes only some of the characters that steer a terminal. */
const printJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).split("\n").map(printable).join("\n");

/** Each command but `run` gives what it prints. Those that write or search files load late. */
const COMMANDS: Readonly<
  Record<string, (call: Invocation, terminal: Terminal) => Promise<string | Report> | string>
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
    return `OK: ${counted(length, "key")}`;
  },

  async schema({ operands }) {
    const declaration = await importDeclaration(operands[0]!);
    return printJson(toJsonSchema(declaration.default));
  },

  keygen: generateKey,

  set: async (call, terminal) => (await import("./secrets/_encrypting.ts")).set(call, terminal),

  encrypt: async (call, terminal) =>
    (await import("./secrets/_encrypting.ts")).encrypt(call, terminal),

  reencrypt: async ({ operands }) => (await import("./secrets/_reencrypt.ts")).reencrypt(operands),

  scan: async (call) => (await import("./secrets/_scan.ts")).scan(call),
};

/** Does a command, or prints a text such as the help. Gives the exit status. */
export async function perform(call: Invocation | string): Promise<number> {
  const terminal = openTerminal();
  const result = typeof call === "string" ? call : await COMMANDS[call.command]!(call, terminal);
  const { lines, problems } = typeof result === "string"
    ? { lines: [result], problems: [] }
    : result;
  await terminal.print(`${lines.join("\n")}\n`);
  if (problems.length === 0) return 0;
  console.error(problems.join("\n"));
  return 1;
}
