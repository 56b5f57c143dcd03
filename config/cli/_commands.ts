import { parseKey } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { environmentOf } from "../env/_environment.ts";
import { ConfigReader } from "../reader.ts";
import { toJsonSchema } from "../schema/json_schema.ts";
import { generateKey } from "../sources/encryption.ts";
import { check, checkedVariables } from "./_checking.ts";
import { requireDeclaration } from "./_declaration.ts";
import { shellLine, whyNoShellVariable } from "./_export.ts";
import { load, readAll } from "./_loading.ts";
import { explainWithProblems, settingRows } from "./_marking.ts";
import { table } from "./_table.ts";
import { openTerminal, type Report, type Terminal } from "./_terminal.ts";
import { counted, type Invocation } from "./_usage.ts";
import { revealed, textOf, valueAt } from "./_values.ts";

const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

/** A script gets the exact text, and a terminal nothing that it would obey. */
const exactly = (text: string, { isInteractive }: Terminal): string =>
  isInteractive ? printableLines(text) : text;

/** JSON escapes only some of the characters that steer a terminal. */
const printJson = (value: unknown): string => printableLines(JSON.stringify(value, null, 2));

/** Each command but `run` gives what it prints. Those that write or search files load late. */
const COMMANDS: Readonly<
  Record<string, (call: Invocation, terminal: Terminal) => Promise<string | Report> | string>
> = {
  async explain(call, terminal) {
    const rows = explainWithProblems(await load(call.operands, call));
    if (call.json) return printJson(rows);
    return rows.length > 0 ? table(rows, terminal) : "No settings.";
  },

  async get(call, terminal) {
    const [key, ...files] = call.operands as [string, ...string[]];
    const loaded = await load(files, call);
    const { store, schema, options } = loaded;
    const config = new ConfigReader(store, []);
    const settings = schema &&
      config.bind(schema, { ...options, unknownKeys: "ignore", strict: false });
    const bound = valueAt(settings, parseKey(key));
    if (bound !== undefined) return exactly(revealed(bound), terminal);
    // A line that is no setting, such as one without the prefix, is what `run` makes of it.
    const isLine = store.stack.layers.some(({ scope }) => scope?.has(key));
    const variables = isLine ? environmentOf(readAll(loaded)) : [];
    const text = variables.find(({ name }) => name === key)?.text ?? textOf(config, key);
    return exactly(text, terminal);
  },

  async check(call) {
    const loaded = await load(call.operands, call);
    check(loaded, call);
    const { length } = settingRows(loaded).filter(({ origin }) => origin.source !== "default");
    return `OK: ${counted(length, "key")}`;
  },

  async export(call, terminal) {
    const loaded = await load(call.operands, call);
    const variables = checkedVariables(loaded, call, call.json ? undefined : whyNoShellVariable);
    if (!call.json) return exactly(variables.map(shellLine).join("\n"), terminal);
    return printJson(Object.fromEntries(variables.map(({ name, text }) => [name, text ?? null])));
  },

  example: async (call) => (await import("./_example.ts")).example(call),

  async schema({ operands }) {
    return printJson(toJsonSchema((await requireDeclaration("schema", operands[0])).schema));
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
  await terminal.print(lines.map((line) => `${line}\n`).join(""));
  if (problems.length === 0) return 0;
  console.error(problems.join("\n"));
  return 1;
}
