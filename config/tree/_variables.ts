// Values that are named by words, as variables and flags are, and not by a key.
import { isPlainObject } from "../../internal/objects.ts";
import { checkSwitch } from "../../internal/options.ts";
import {
  foldKey,
  foldName,
  isIndex,
  parseKey,
  type Path,
  type Segment,
  wordsOf,
} from "../../internal/paths.ts";
import type { Meter } from "./_meter.ts";

/** Where the names come from, which decides the key of one that matches nothing. */
export type NameStyle = "variable" | "flag" | "file" | "key";

export interface Named<Value = unknown> {
  /** As the user wrote it, with its prefix. */
  readonly name: string;
  readonly node: Value;
  readonly words: readonly string[];
  /** The indexes of the words that `__` or `.` comes before. */
  readonly levels: readonly number[];
  readonly folded: string;
  /** The key that the `names` option gives it. */
  readonly key: Path | undefined;
}

/** How a source of variables finds their keys. `EnvSourceOptions` describes each. */
export interface VariableOptions {
  readonly prefix?: string | undefined;
  readonly names?: Readonly<Record<string, string>> | undefined;
  readonly namesOnly?: boolean | undefined;
  readonly separator?: string | undefined;
  readonly files?: boolean | undefined;
  readonly skipBlank?: boolean | undefined;
  readonly parseValues?: boolean | undefined;
}

export const VARIABLE_OPTIONS = [
  "prefix",
  "names",
  "namesOnly",
  "separator",
  "files",
  "skipBlank",
  "parseValues",
] as const;

/** Those of `options` that are about variables, with the prefix in its full form. */
export function variableOptionsIn(options: VariableOptions): VariableOptions {
  const { prefix, names, namesOnly, separator, files, skipBlank, parseValues } = options;
  const full = prefix === undefined ? prefix : fullPrefix(prefix);
  return { prefix: full, names, namesOnly, separator, files, skipBlank, parseValues };
}

/** The variables that `names` gives the key at `path`. */
export function listedFor({ names = {} }: VariableOptions, path: Path): string[] {
  return Object.keys(names).filter((name) => foldKey(parseKey(names[name]!)) === foldKey(path));
}

export class Variables<Value extends { readonly line: number }> {
  readonly all: Map<string, Named<Value>> = new Map();
  /** Set if the environment cannot be listed: gives one variable's value, `null` if it may not. */
  ask: ((name: string) => Value | undefined | null) | undefined = undefined;
  /** Whether the runtime has let anything be read. Until then, silence would hide a mistake. */
  isGranted = true;
  /** The names that were asked for, and whether the runtime let each be read. */
  readonly asked: Map<string, boolean> = new Map();

  constructor(
    readonly prefix: string,
    readonly style: NameStyle,
    readonly options: VariableOptions,
    readonly meter: Meter,
  ) {}

  /** The key that `names` gives a variable, or the one whose file it names. */
  listedKey(name: string): string | undefined {
    const { names, files } = this.options;
    if (!names) return undefined;
    if (Object.hasOwn(names, name)) return names[name];
    const stem = files ? withoutFile(name) : undefined;
    return stem && Object.hasOwn(names, stem) ? names[stem] : undefined;
  }

  /** Whether a variable of this name is for the program. */
  takes(name: string): boolean {
    if (this.listedKey(name) !== undefined) return true;
    return !this.options.namesOnly && name.startsWith(this.prefix);
  }

  /** Adds a value, if it takes its name. The last of one name wins. */
  add(name: string, node: Value): void {
    const variable = this.takes(name) && this.parse(name, node);
    if (variable) this.all.set(name, variable);
  }

  parse(name: string, node: Value): Named<Value> | undefined {
    const key = this.listedKey(name);
    const words: string[] = [];
    const levels: number[] = [];
    const text = key ?? this.levelsIn(name)?.join(".") ?? name.slice(this.prefix.length);
    for (const level of text.split(/__+|[./[\]]/)) {
      const own = level.split(/[-_]/).filter((word) => word !== "");
      if (own.length > 0 && words.length > 0) levels.push(words.length);
      for (const word of own) words.push(word);
    }
    this.meter.checkDepth(words.length, node.line);
    this.meter.countExtras(words.length + 1, node.line);
    if (words.length === 0) return undefined;
    return {
      name,
      node,
      words,
      levels,
      folded: foldName(words.join("")),
      key: key === undefined ? key : parseKey(key),
    };
  }

  /** The levels that `separator` makes of a name, if it makes any. `__CF_BUNDLE` stays as it is. */
  levelsIn(name: string): string[] | undefined {
    const { separator } = this.options;
    const levels = separator && this.style === "key" ? name.split(separator) : [];
    return levels.length > 1 && !levels.includes("") ? levels : undefined;
  }

  /** One variable by name. The environment is asked once for each. */
  get(name: string): Named<Value> | undefined {
    if (this.ask && !this.asked.has(name) && !this.all.has(name) && this.takes(name)) {
      const leaf = this.ask(name);
      this.asked.set(name, leaf !== null);
      if (leaf !== null) this.isGranted = true;
      if (leaf) this.add(name, leaf);
    }
    return this.all.get(name);
  }

  /** The key for the words from `start` on, when nothing known gives them one. */
  ownPath({ name, words, levels }: Named, start = 0): Path {
    if (this.style === "key") return this.levelsIn(name)?.map(asStep) ?? parseKey(name);
    if (this.style === "file") return name.split(/\/|__/).flatMap(parseKey);
    // With `__` in the name only that starts a level, and otherwise each word does.
    const names: string[] = [];
    for (let index = start; index < words.length; index++) {
      const startsLevel = index === start || levels.length === 0 || levels.includes(index);
      if (startsLevel) names.push(words[index]!);
      else names[names.length - 1] += (this.style === "flag" ? "-" : "_") + words[index];
    }
    return names.map((one, depth) =>
      asStep(this.style === "variable" ? ownName(one) : one, start + depth)
    );
  }
}

/** A name as a step at `depth`. Digits are an index, except at the top level, which is no list. */
function asStep(name: string, depth: number): Segment {
  return depth > 0 && isIndex(name) && name.length < 16 ? Number(name) : name;
}

/** A part of a variable's name as the name of a key: `HOST` is `host`, and `accessKeyId` stays. */
export function ownName(part: string): string {
  return part === part.toUpperCase() ? part.toLowerCase() : part;
}

/** `APP_PIN` for `APP_PIN_FILE`, and `undefined` for a name that does not end so. */
export function withoutFile(name: string): string | undefined {
  return /^(.*[^_])_+FILE$/i.exec(name)?.[1];
}

export function checkVariableOptions(options: VariableOptions): void {
  const { prefix, names = {}, namesOnly, separator } = options;
  const isKey = (key: unknown): boolean => typeof key === "string" && key !== "";
  if (!isPlainObject(names) || !Object.values(names).every(isKey)) {
    throw new TypeError(
      'Cannot use the option "names": it takes variables and their keys, as in { PORT: "server.port" }',
    );
  }
  for (const name of ["files", "namesOnly", "skipBlank", "parseValues"] as const) {
    checkSwitch(name, options[name]);
  }
  if (namesOnly && !options.names) {
    throw new TypeError('Cannot use the option "namesOnly": it needs the option "names"');
  }
  if (separator !== undefined && !isKey(separator)) {
    throw new TypeError('Cannot use the option "separator": it takes a text such as "__"');
  }
  if (separator !== undefined && separator !== "__" && prefix !== undefined) {
    throw new TypeError('Cannot use the option "separator": after a prefix, "__" marks a level');
  }
}

/** `APP_`, for a prefix given as `APP` too: `APPLE` is no variable of the program's. */
export function fullPrefix(prefix: string): string {
  if (typeof prefix !== "string") throw new TypeError("Cannot use the prefix: it must be a string");
  return /[\p{L}\p{N}]$/u.test(prefix) ? `${prefix}_` : prefix;
}

/** The usual variable for a key: `APP_DB_POOL_SIZE` for `db.poolSize`. */
export function variableFor(prefix: string, path: Path, separator = "_"): string {
  return prefix + path.map((step) => wordsOf(String(step)).join("_")).join(separator)
    .toUpperCase();
}
