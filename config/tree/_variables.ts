// Values that are named by words, as variables and flags are, and not by a key.
import { foldName, isIndex, parseKey, type Path, type Segment } from "../../internal/paths.ts";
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

export class Variables<Value extends { readonly line: number }> {
  readonly all: Map<string, Named<Value>> = new Map();
  /** Set if the environment cannot be listed: gives one variable's value, `null` if it may not. */
  ask: ((name: string) => Value | undefined | null) | undefined = undefined;
  /** Whether the runtime has let anything be read. Until then, silence would hide a mistake. */
  isGranted = true;
  /** The names that were asked for, and whether the runtime let each be read. */
  readonly asked: Map<string, boolean> = new Map();
  #sorted: { readonly variable: Named<Value>; readonly order: number }[] | undefined = undefined;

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
    this.#sorted = undefined;
  }

  /** Those whose folded names start with `key`, or are a start of it, in their order. */
  near(key: string): Named<Value>[] {
    // `--no-cache` is listed as `cache`, and may yet set `noCache`.
    if (key === "" || this.style === "flag") return [...this.all.values()];
    // A search, since a scan for each of a file's references would take quadratic time.
    const sorted = this.#sorted ??= Array.from(
      this.all.values(),
      (variable, order) => ({ variable, order }),
    ).sort((a, b) => a.variable.folded < b.variable.folded ? -1 : 1);
    const found: typeof sorted = [];
    let at = 0;
    for (let length = 1; length <= key.length; length++) {
      const start = key.slice(0, length);
      for (let end = sorted.length; at < end;) {
        const middle = (at + end) >> 1;
        if (sorted[middle]!.variable.folded < start) at = middle + 1;
        else end = middle;
      }
      const fits = (name = ""): boolean => start === key ? name.startsWith(key) : name === start;
      while (fits(sorted[at]?.variable.folded)) found.push(sorted[at++]!);
    }
    return found.sort((a, b) => a.order - b.order).map(({ variable }) => variable);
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
