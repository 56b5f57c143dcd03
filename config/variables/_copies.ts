// `node --env-file`, Deno, Bun and dotenv put their own reading of a `.env` file in the environment,
// where it would win over the file. Such a copy gives way to its line.
import { formatOrigin } from "../error.ts";
import type { Layer, Leaf } from "../tree/_layer.ts";
import { originOf, variableNode } from "../tree/_nodes.ts";

type Read = (name: string) => string | undefined | null;

const REFERENCE = /\\\$|\$(\w+)|\$\{(\w+)\}/g;

/** The line for each variable that wins among `files`. */
export function winningLines(files: readonly Layer[]): Map<string, Leaf> {
  return new Map(files.flatMap(({ scope }) => [...scope!]));
}

/** What other readers make of `line`, where that is not its value. `copies` are the ones so far. */
function misreadings(line: Leaf, read: Read, copies: ReadonlySet<string>): string[] {
  const text = line.text!;
  const cut = line.hasBareHash ? text.slice(0, text.indexOf("#")).trimEnd() : text;
  if (!cut.includes("$")) return cut !== text ? [cut] : [];
  const readings = [text, cut];
  for (const start of new Set(readings)) {
    let isDamaged = start !== text;
    const expanded = start.replace(REFERENCE, (whole, word?: string, braced?: string) => {
      const name = word ?? braced;
      if (name === undefined) return "$";
      const value = read(name);
      if (typeof value !== "string" && braced) return whole;
      isDamaged ||= typeof value !== "string" || copies.has(name) || line.isLiteral;
      return value ?? "";
    });
    if (isDamaged) readings.push(expanded);
    readings.push(start.replace(/\$(\w+)/g, (whole, name) => read(name) == null ? "" : whole));
  }
  return readings;
}

/** The variables of `environment` that are copies of `lines`. */
export function copiesIn(environment: Layer, lines: ReadonlyMap<string, Leaf>): string[] {
  const real = environment.hooks.readVariable!;
  const read: Read = (name) => real(name) ?? lines.get(name)?.text;
  const takes = ({ variables }: Layer, name: string): boolean => variables?.takes(name) ?? true;
  const copies = new Set<string>();
  for (const [name, line] of lines) {
    const readings = misreadings(line, read, copies);
    // A line that its file leaves out could not stand in for the variable.
    if (readings.length === 0 || (takes(environment, name) && !takes(line.layer, name))) continue;
    if (readings.includes(real(name)!)) copies.add(name);
  }
  return [...copies];
}

/** Makes `environment` do without the variables that its options list as copies. */
export function dropCopies(environment: Layer): void {
  const { hooks, variables, root, options: { copies = [] } } = environment;
  const read = hooks.readVariable;
  if (read) hooks.readVariable = (name) => copies.includes(name) ? undefined : read(name);
  for (const name of copies) {
    variables?.all.delete(name);
    variables?.asked.set(name, true);
    root.delete(name);
  }
}

/** Bun has loaded `losers` by itself. A variable with one of their values may or may not be meant. */
export function refuseLosingLines(
  environment: Layer,
  lines: ReadonlyMap<string, Leaf>,
  losers: readonly Layer[],
): void {
  const read = environment.hooks.readVariable!;
  for (const [name, line] of losers.flatMap(({ scope }) => [...scope!])) {
    const text = read(name);
    if (typeof text !== "string" || lines.get(name)?.text === text) continue;
    const isItsValue = line.text === text || misreadings(line, read, new Set()).includes(text);
    const variable = variableNode(environment, name);
    if (line === lines.get(name) || !isItsValue || !variable) continue;
    const reason = `has the value of ${formatOrigin(originOf(line))}, which Bun loads by itself, ` +
      "but which does not win here; run Bun with --no-env-file";
    Object.assign(variable, { fault: { kind: "MergeError", reason } });
  }
}
