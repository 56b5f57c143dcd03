// `keelson example`: the `.env.example` of the schema, and whether a file still fits it.
import { foldName } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { loadError } from "../error.ts";
import { decodeFile, normalize } from "../formats/_decode.ts";
import { DEFAULT_LIMITS } from "../options.ts";
import { ioError, isNotFound, readBytes } from "../runtime/_access.ts";
import { rowsOf } from "../schema/_rows.ts";
import { toEnvExample } from "../schema/documents.ts";
import { type VariableOptions, withoutFile } from "../tree/_variables.ts";
import { fullPrefix, namingLayer } from "../variables/_options.ts";
import { type Declaration, requireDeclaration, withExports } from "./_declaration.ts";
import { loadDeclared } from "./_loading.ts";
import type { Report } from "./_terminal.ts";
import { counted, type Invocation } from "./_usage.ts";
import { entriesOf } from "./secrets/_env_file.ts";

/** How the program names its variables. A source tells its options only once it has loaded. */
async function namingOf(declaration: Declaration, call: Invocation): Promise<VariableOptions> {
  const { sources, options } = declaration;
  if (call.env !== undefined) return { ...options, prefix: call.env };
  if (sources === undefined) return options;
  const { layers } = (await loadDeclared(declaration, [], call)).store.stack;
  return namingLayer(layers)?.options ?? {};
}

/** The names of the file's lines, also of those in comments, as an optional setting's is. */
function namesIn(path: string, example: string): string[] {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(path, DEFAULT_LIMITS.sourceBytes);
  } catch (error) {
    if (!isNotFound(error)) throw ioError(path, error);
    throw loadError("IoError", { source: path }, "it does not exist; keelson example prints one");
  }
  // The description of a setting may look like a line.
  const descriptions = new Set(example.match(/^# .*(?=\n.)/gm));
  const comments = normalize(decodeFile(bytes, path)).split("\n").filter((line) =>
    !descriptions.has(line)
  )
    .flatMap((line) => /^\s*#\s*(?:export\s+)?([A-Z_][A-Z\d_]*)=/.exec(line)?.[1] ?? []);
  return [...new Set([...entriesOf({ name: path, bytes }).map(({ name }) => name), ...comments])];
}

export async function example(call: Invocation): Promise<Report | string> {
  const declaration = await requireDeclaration("example", call.schema);
  const { prefix = "", names = {}, files } = await namingOf(declaration, call);
  const { schema } = declaration;
  const text = await withExports(declaration, () => toEnvExample(schema, { prefix, names }));
  if (call.check === undefined) return text.trimEnd();

  const rows = rowsOf("example", schema, { prefix, names })
    .map(({ place, named, variable }) => ({
      place,
      own: [...named, ...variable ? [variable] : []],
    }))
    .filter(({ own }) => own.length > 0);
  const rowByName = new Map(rows.flatMap((row) => row.own.map((name) => [foldName(name), row])));
  /** `APP_HOSTS_0` is an item of the list `APP_HOSTS`. */
  const rowOf = (name: string, isPart = false): typeof rows[number] | undefined => {
    const row = rowByName.get(foldName(name));
    if (row && !(isPart && row.place.type.shape.kind === "scalar")) return row;
    return name.includes("_") ? rowOf(name.slice(0, name.lastIndexOf("_")), true) : undefined;
  };
  const lacking = new Set(rows);
  const unknown = namesIn(call.check, text).filter((name) => {
    const row = rowOf(name) ?? (files ? rowOf(withoutFile(name) ?? name) : undefined);
    if (row) lacking.delete(row);
    // A line without the prefix is another program's.
    return !row && name.startsWith(fullPrefix(prefix));
  });
  const problems = [
    ...Array.from(lacking, ({ own }) => `${call.check} lacks ${own[0]}`),
    ...unknown.map((name) => `${call.check} has ${name}, which the schema does not`),
  ].map(printable);
  return { lines: problems.length > 0 ? [] : [`OK: ${counted(rows.length, "name")}`], problems };
}
