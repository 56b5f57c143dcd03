// `keelson set` and `keelson encrypt`.
import { join } from "node:path";
import { parseKey } from "../../../internal/paths.ts";
import { type Clues, levelOf, secretsIn } from "../../../internal/secrecy/mod.ts";
import { printable } from "../../../internal/text.ts";
import { ConfigError, formatOrigin } from "../../error.ts";
import { formatOf } from "../../formats/_formats.ts";
import { loadAll } from "../../loading/_load.ts";
import { textSource } from "../../loading/sources.ts";
import { ConfigReader } from "../../reader.ts";
import { Setting } from "../../reading/_setting.ts";
import { pathOf } from "../../runtime/_access.ts";
import { KEY_FILE, KEY_VARIABLE } from "../../sources/_keys.ts";
import { encryptValue } from "../../sources/encryption.ts";
import type { Leaf } from "../../tree/_layer.ts";
import { findDeclaration } from "../_declaration.ts";
import { loadDeclared, storeOf } from "../_loading.ts";
import { withoutKeyFile } from "../_sources.ts";
import type { Report, Terminal } from "../_terminal.ts";
import { type Invocation, refuseFlags, UsageError, WITH_FILE } from "../_usage.ts";
import { entriesOf, type Entry, withValues } from "./_env_file.ts";
import { forEachSecretOf } from "./_finding.ts";
import { keysFor, requiredKeys, withLine, withNeighbours } from "./_key_file.ts";
import { prove, readOriginal, replaceFiles, valuesIn } from "./_writer.ts";

const OTHER_READERS = "A program that reads the file without Keelson now needs keelson run.";

/** A reference without its fallback, or a value that is encrypted already. */
const NOT_IN_CLEAR = /\$\{[\w.[\]-]+(?::?\?[^}]*)?\}?|\$[A-Z]\w*|enc:v\d+:[\w-]+/g;

const isEnvFile = (name: string, { format }: Invocation): boolean =>
  (format ?? formatOf(name)) === "env";

/** The file that `set` writes to if none is named. `NODE_ENV` must not choose it unseen. */
async function defaultFile(call: Invocation): Promise<string> {
  const directory = call.directory ?? (await findDeclaration(call.schema))?.options.directory;
  if (/[/\\]/.test(call.profile ?? "")) {
    throw new UsageError("--profile takes a name with no slash");
  }
  return join(pathOf(directory || "."), call.profile ? `.env.${call.profile}` : ".env");
}

export async function set(call: Invocation, terminal: Terminal): Promise<string> {
  const [name, given] = call.operands as [string, string?];
  if (given !== undefined) refuseFlags(call, ["profile", "directory"], WITH_FILE);
  const path = given ?? await defaultFile(call);
  // Neither message quotes the operand, which may be the value.
  const noValue = "give the value on standard input, or at the prompt";
  if (!/^[\p{L}\p{N}_.[\]-]+$/u.test(name)) throw new UsageError(`set takes a NAME; ${noValue}`);
  if (!isEnvFile(path, call)) {
    throw new UsageError(`the FILE of set needs a name like .env, or --format env; ${noValue}`);
  }
  if (name === KEY_VARIABLE) throw new UsageError(`the key itself belongs in ${KEY_FILE}`);
  const file = readOriginal(withoutKeyFile([path])[0]!, { mayBeNew: true });
  const entry = entriesOf(file).findLast((one) => one.name === name);
  const { keys, rewrites, notes } = keysFor("set", [file]);

  const value = await terminal.askSecret(`Value of ${name}: `);
  // A command before the pipe may have failed, and the old value would be lost.
  if (value === "") throw new UsageError("the value is empty, so nothing was set");
  const sealed = encryptValue(value, keys[0]!);
  const appended = withLine(file.bytes, `${name}=${sealed}`);
  const changed = entry ? withValues(file, new Map([[entry, sealed]])) : appended;
  // A last line wins, so it gives what the change must, also for the values that refer to it.
  const expected = valuesIn(path, appended, "env", keys);
  if (expected.has(name)) expected.set(name, `=${value}`);
  prove({ ...file, changed }, "env", keys, expected);
  replaceFiles([...rewrites, { ...file, changed }]);
  return [...notes, `${printable(path)}: ${entry ? "changed" : "added"} ${name}`].join("\n");
}

/** Whether a value that stays as it is shows a secret. `pg://app:${PASSWORD}@db` shows none. */
function showsSecret(text: string, clues: Clues): boolean {
  const rest = text.replace(NOT_IN_CLEAR, "…");
  const parts = secretsIn(rest);
  if (parts.length === 0 && levelOf(rest, clues)) parts.push(rest);
  return parts.some((part) => /[\p{L}\p{N}]/u.test(part));
}

/** The value to encrypt, or why there is none. Nothing in a decrypted value is expanded. */
async function plainOf(
  { name, written, text }: Entry,
  allNames: ReadonlySet<string>,
): Promise<string | { cause: string }> {
  if (name === KEY_VARIABLE) return { cause: `it is the key; move it to ${KEY_FILE}` };
  const remedy = "give the secret a line of its own, and refer to that";
  if (/enc:v\d+:/.test(text)) return { cause: `a part of it is encrypted; ${remedy}` };
  // `$word` is a reference only if some `.env` file sets that name.
  const words = text.match(/(?<=\$)\w+/g)?.filter((word) => allNames.has(word)) ?? [];
  const lines = [...words.map((word) => `${word}=set`), `${name}=${written}`].join("\n");
  const store = await storeOf((loading) =>
    loadAll([textSource(lines, { format: "env" })], loading)
  );
  const { reading, key, cursor } = Setting.of(store, { path: parseKey(name) });
  if (reading.usedBy(cursor.value as Leaf, key).length > 0) {
    return { cause: `it has a reference; ${remedy}` };
  }
  try {
    return new ConfigReader(store, []).get(name);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { cause: "its value cannot be read; keelson check says why" };
  }
}

async function encryptFiles(call: Invocation): Promise<Report> {
  const names = withoutKeyFile(call.operands);
  const other = names.find((name) => !isEnvFile(name, call));
  if (other !== undefined) {
    throw new UsageError(`encrypt takes .env files; add --format env if ${other} is one`);
  }
  const files = names.map((name) => readOriginal(name));
  const declared = new Set<string | undefined>();
  const loaded = await loadDeclared(await findDeclaration(call.schema), names, call);
  forEachSecretOf(loaded, (secret, { leaf, text }) => {
    if (secret === text) declared.add(leaf.name);
  });

  const allNames = new Set(
    withNeighbours(files).flatMap(({ bytes }) => bytes.toString().match(/\b\w+(?=[ \t]*=)/g) ?? []),
  );

  const lines: string[] = [];
  const problems: string[] = [];
  const plans = [];
  for (const file of files) {
    const plains = new Map<Entry, string>();
    for (const entry of entriesOf(file)) {
      const { name, line, text } = entry;
      const clues = { names: [parseKey(name)], isDeclared: declared.has(name) };
      if (secretsIn(text, clues).length === 0) continue;
      const plain = await plainOf(entry, allNames);
      if (typeof plain === "string") plains.set(entry, plain);
      else if (showsSecret(text, clues)) {
        const place = formatOrigin({ source: file.name, line });
        problems.push(`${place}: ${name} stays in the clear, as ${plain.cause}`);
      }
    }
    const done = [...new Set([...plains.keys()].map(({ name }) => name))].join(", ");
    lines.push(`${printable(file.name)}: ${done ? `encrypted ${done}` : "nothing to encrypt"}`);
    if (plains.size > 0) plans.push({ file, plains });
  }
  if (plans.length === 0) return { lines, problems };

  const { keys, rewrites, notes } = keysFor("encrypt", files);
  const changes = plans.map(({ file, plains }) => {
    const sealed = new Map([...plains].map(([at, plain]) => [at, encryptValue(plain, keys[0]!)]));
    const rewrite = { ...file, changed: withValues(file, sealed) };
    prove(rewrite, "env", keys, valuesIn(file.name, file.bytes, "env", keys));
    return rewrite;
  });
  replaceFiles([...rewrites, ...changes]);
  return { lines: [...notes, ...lines, OTHER_READERS], problems };
}

export async function encrypt(call: Invocation, terminal: Terminal): Promise<Report | string> {
  if (call.operands.length > 0) return encryptFiles(call);
  const [key] = requiredKeys("encrypt");
  return encryptValue(await terminal.input(), key!);
}
