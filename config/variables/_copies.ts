// `node --env-file`, Deno, Bun and dotenv put their own reading of a `.env` file in the environment,
// where it would win over the file. Such a copy gives way to its line.
import { formatOrigin } from "../error.ts";
import { type Layer, Leaf } from "../tree/_layer.ts";
import { originOf, referencedNames, variableNode } from "../tree/_nodes.ts";
import type { Read } from "./_system.ts";

/** The line for each variable that wins among `files`. */
export function winningLines(files: readonly Layer[]): Map<string, Leaf> {
  return new Map(files.flatMap(({ scope }) => [...scope!]));
}

/** The line with its references unexpanded, cut at `#`, or without each `$word` that is not set. */
function misreadings(line: Leaf, read: Read): string[] {
  const text = line.text!;
  const cut = line.hasBareHash ? text.slice(0, text.indexOf("#")).trimEnd() : text;
  // A plain value that is the same may as well have been set on purpose. `A=''` comes back as a blank.
  if (!text.includes("$")) return cut !== text || (text === "" && line.isLiteral) ? [cut] : [];
  const withLoss = (start: string): string =>
    start.replace(/\$(\w+)/g, (whole, name) => typeof read(name) === "string" ? whole : "");
  const expanded = (start: string): string =>
    start.replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, word, name) => read(word ?? name) ?? whole);
  const damaged = [cut, withLoss(text), withLoss(cut)].filter((one) => one !== text);
  return [text, ...damaged, ...damaged.map(expanded)];
}

/** What else readers are known to make of `line`. A person might set one of these too. */
function rarerReadings(line: Leaf, read: Read): string[] {
  const text = line.text!;
  const escaped = text.replace(/["\\]/g, "\\$&").replaceAll("\t", "\\t");
  const isAbove = (name: string): boolean => (line.layer.scope!.get(name)?.line ?? 0) < line.line;
  const replaced = (pattern: RegExp, knows: (name: string) => boolean): string =>
    text.replace(pattern, (whole, braced?: string, word?: string) => {
      const name = braced ?? word;
      return name === undefined ? whole.slice(1) : knows(name) ? read(name) ?? "" : "";
    });
  return [
    text,
    // Escapes are kept, and Node ends the value at an escaped quote.
    escaped,
    escaped.replace(/(?<=\\)"[^]*/, ""),
    // Deno knows no operator and no later line, and drops a lone `$`.
    replaced(/\\\$|\$\{([^}]*)\}|\$(\w*)/g, isAbove),
    // dotenv-expand keeps `$2`, and looks into single quotes.
    replaced(/\\\$|\$\{(\w+)\}|\$([A-Za-z_]\w*)/g, () => true),
  ];
}

/** Whether another reader has loaded `file`: each of its names is set, and most to their plain values. */
function isLoadedElsewhere({ scope }: Layer, real: Read): boolean {
  let [plain, same] = [0, 0];
  for (const [name, line] of scope!) {
    const text = real(name);
    if (text === undefined) return false;
    if (text === null || line.isSecret || line.hasBareHash || /[$"\\]/.test(line.text!)) continue;
    plain++;
    if (text === line.text) same++;
  }
  return scope!.size > 1 && same > 0 && 2 * same >= plain;
}

/** The variables of `environment` that are copies of `lines`, each with its text. */
export function copiesIn(
  environment: Layer,
  lines: ReadonlyMap<string, Leaf>,
): Map<string, string> {
  const real = environment.hooks.readVariable!;
  const read: Read = (name) => real(name) ?? lines.get(name)?.text;
  const takes = ({ variables }: Layer, name: string): boolean => variables?.takes(name) ?? true;
  const files = new Set(Array.from(lines.values(), ({ layer }) => layer));
  const loaded = new Set([...files].filter((file) => isLoadedElsewhere(file, real)));
  const copies = new Map<string, string>();
  for (const [name, line] of lines) {
    const readings = misreadings(line, read);
    if (loaded.has(line.layer)) readings.push(...rarerReadings(line, read));
    // A line that its file leaves out could not stand in for the variable.
    if (readings.length === 0 || (takes(environment, name) && !takes(line.layer, name))) continue;
    const text = real(name);
    if (typeof text !== "string") continue;
    // The other reader has put its own, wrong value of such a name in this one.
    const isWrong = (other: string): boolean => {
      const variable = variableNode(environment, other);
      const isRefused = variable instanceof Leaf && variable.fault !== undefined;
      const isDamaged = copies.has(other) && copies.get(other) !== lines.get(other)!.text;
      return (isRefused || isDamaged) && text.includes(real(other)!);
    };
    const inherits = referencedNames(line).some(isWrong) &&
      rarerReadings(line, read).includes(text);
    if (readings.includes(text) || inherits) copies.set(name, text);
  }
  return copies;
}

/** Makes `environment` do without the variables that its options list as copies. */
export function dropCopies(environment: Layer): void {
  const { hooks, variables, root, options } = environment;
  const copies = new Set(options.copies);
  if (copies.size === 0) return;
  const read = hooks.readVariable;
  if (read) hooks.readVariable = (name) => copies.has(name) ? undefined : read(name);
  for (const name of copies) {
    variables?.all.delete(name);
    variables?.asked.set(name, true);
    root.delete(name);
  }
}

/** The runtime has loaded `losers`. A variable with one of their values may or may not be meant. */
export function refuseLosingLines(
  environment: Layer,
  lines: ReadonlyMap<string, Leaf>,
  losers: readonly Layer[],
  remedy: string,
): void {
  const read = environment.hooks.readVariable!;
  for (const [name, line] of losers.flatMap(({ scope }) => [...scope!])) {
    const text = read(name);
    if (typeof text !== "string" || lines.get(name)?.text === text) continue;
    const isItsValue = line.text === text || misreadings(line, read).includes(text);
    const variable = variableNode(environment, name);
    if (line === lines.get(name) || !isItsValue || !variable) continue;
    const origin = formatOrigin(originOf(line));
    const reason = `has the value of ${origin}, a file that does not win here; ${remedy}`;
    Object.assign(variable, { fault: { kind: "MergeError", reason } });
  }
}
