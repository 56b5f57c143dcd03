// Values that are named by words, as variables and flags are, and not by a key.
import { isPlainObject } from "../../internal/objects.ts";
import { foldName, isIndex, parseKey, type Path, wordsOf } from "../../internal/paths.ts";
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

export class Variables<Value extends { readonly line: number }> {
  readonly all: Map<string, Named<Value>> = new Map();
  /** Set if the environment cannot be listed: gives one variable's value, `null` if it may not. */
  ask: ((name: string) => Value | undefined | null) | undefined = undefined;
  /** Whether the runtime has let anything be read. Until then, silence would hide a mistake. */
  isGranted = true;
  readonly #asked = new Set<string>();

  constructor(
    readonly prefix: string,
    readonly style: NameStyle,
    readonly options: {
      readonly names?: Readonly<Record<string, string>> | undefined;
      readonly files?: boolean | undefined;
    },
    readonly meter: Meter,
  ) {}

  /** The key that `names` gives a variable, or the one whose file it names. */
  #keyOf(name: string): string | undefined {
    const { names, files } = this.options;
    if (!names) return undefined;
    if (Object.hasOwn(names, name)) return names[name];
    const stem = files ? withoutFile(name) : undefined;
    return stem && Object.hasOwn(names, stem) ? names[stem] : undefined;
  }

  /** Whether a variable of this name is for the program. */
  takes(name: string): boolean {
    return name.startsWith(this.prefix) || this.#keyOf(name) !== undefined;
  }

  /** Adds a value, if it takes its name. The last of one name wins. */
  add(name: string, node: Value): void {
    const variable = this.takes(name) && this.parse(name, node);
    if (variable) this.all.set(name, variable);
  }

  parse(name: string, node: Value): Named<Value> | undefined {
    const key = this.#keyOf(name);
    const words: string[] = [];
    const levels: number[] = [];
    for (const level of (key ?? name.slice(this.prefix.length)).split(/__+|[./[\]]/)) {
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

  /** One variable by name. The environment is asked once for each. */
  get(name: string): Named<Value> | undefined {
    if (this.ask && !this.#asked.has(name) && !this.all.has(name) && this.takes(name)) {
      const leaf = this.ask(name);
      this.#asked.add(name);
      if (leaf !== null) this.isGranted = true;
      if (leaf) this.add(name, leaf);
    }
    return this.all.get(name);
  }

  /** The key for the words from `start` on, when nothing known gives them one. */
  ownPath({ name, words, levels }: Named, start = 0): Path {
    if (this.style === "key") return parseKey(name);
    if (this.style === "file") return name.split(/\/|__/).flatMap(parseKey);
    // With `__` in the name only that starts a level, and otherwise each word does.
    const names: string[] = [];
    for (let index = start; index < words.length; index++) {
      const startsLevel = index === start || levels.length === 0 || levels.includes(index);
      if (startsLevel) names.push(words[index]!);
      else names[names.length - 1] += (this.style === "flag" ? "-" : "_") + words[index];
    }
    return names.map((one, depth) => {
      // The top level is never a list.
      if (start + depth > 0 && isIndex(one) && one.length < 16) return Number(one);
      return this.style === "variable" ? ownName(one) : one;
    });
  }
}

/** A part of a variable's name as the name of a key. */
export function ownName(part: string): string {
  return part.toLowerCase();
}

/** `APP_PIN` for `APP_PIN_FILE`, and `undefined` for a name that does not end so. */
export function withoutFile(name: string): string | undefined {
  return /^(.*[^_])_+FILE$/i.exec(name)?.[1];
}

export function checkVariableOptions(
  { names = {}, files = false }: { names?: unknown; files?: unknown },
): void {
  const isKey = (key: unknown): boolean => typeof key === "string" && key !== "";
  if (!isPlainObject(names) || !Object.values(names).every(isKey)) {
    throw new TypeError(
      'Cannot use the option "names": it takes variables and their keys, as in { PORT: "server.port" }',
    );
  }
  if (typeof files !== "boolean") {
    throw new TypeError('Cannot use the option "files": it takes true or false');
  }
}

/** `APP_`, for a prefix given as `APP` too: `APPLE` is no variable of the program's. */
export function prefixOf(prefix: string): string {
  if (typeof prefix !== "string") throw new TypeError("Cannot use the prefix: it must be a string");
  return /[\p{L}\p{N}]$/u.test(prefix) ? `${prefix}_` : prefix;
}

/** The usual variable for a key: `APP_DB_POOL_SIZE` for `db.poolSize`. */
export function variableFor(prefix: string, path: Path, separator = "_"): string {
  return prefix + path.map((step) => wordsOf(String(step)).join("_")).join(separator)
    .toUpperCase();
}
