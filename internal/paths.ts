// The way to a value in data, and the names on it.

/** One step into data: a name, or the index of an item. */
export type Segment = string | number;
export type Path = readonly Segment[];

/** `nodes[0].host`, and `limits["a.example"]` for a name that would not read back bare. */
export function formatPath(path: Path): string {
  let text = "";
  for (const segment of path) {
    if (typeof segment === "number") text += `[${segment}]`;
    else if (!/^[^.[\]]+$/.test(segment)) {
      text += `[${JSON.stringify(segment)}]`;
    } else text += text === "" ? segment : `.${segment}`;
  }
  return text;
}

/** A name as it is compared: in lower case, without `_`, `-`, `.` and spaces. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}

/** The words of a name: `dbPoolSize` and `DB_POOL_SIZE` both give db, pool and size. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== "");
}

const STEP =
  /(?:^|(?<=[^])\.)([^.[\]]+)|\.?\[(?:(0|[1-9]\d{0,14})|("(?:[^"\\]|\\.)*")|'([^']*)'|([^\]"']+))\]/y;

/** Reads `nodes[0].host` and `limits["a.example"]`. Text that is neither is one name. */
export function parseKey(key: string): Segment[] {
  if (typeof key !== "string") throw new TypeError("Cannot use the key: it must be a string");
  if (!key.includes("[")) {
    const parts = key.split(".");
    return parts.includes("") ? [key] : parts;
  }
  const path: Segment[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < key.length;) {
    const match = STEP.exec(key);
    if (!match) return [key];
    const [, name, index, quoted, single, bare] = match;
    try {
      path.push(index ? Number(index) : quoted ? JSON.parse(quoted) : name ?? single ?? bare);
    } catch {
      return [key];
    }
  }
  return path;
}

/** The parts of a dotted name, or `undefined` for a name that is not one. */
export function partsOf(name: string): string[] | undefined {
  if (!name.includes(".") || name.length > 1024) return undefined;
  const parts = name.split(".");
  return parts.includes("") ? undefined : parts;
}

/** The names on a path, with each dotted one as its parts. */
export function splitPath(path: Path): string[] {
  return path.flatMap((step) => partsOf(String(step)) ?? String(step));
}

/** A key as a variable's name is compared with it: folded, and with no mark between its levels. */
export function foldKey(path: Path): string {
  return foldName(path.join(""));
}

export function isIndex(name: string): boolean {
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(?:0|[1-9]\d*)$/.test(name);
}

/** Stands in a path for any item of a list, or any entry of a record. */
export const EVERY = "*";
