import { EVERY, foldKey, isIndex, type Path, splitPath } from "../paths.ts";

/**
 * A key as secrecy knows it. Every spelling of it and the words of its variable give the same, and
 * indexes are left out, since the items of a list move.
 */
function secretId(path: Path): string {
  return foldKey(splitPath(path).filter((name) => !isIndex(name))).replace(/\*+$/, "");
}

/** Whether `id` fits a pattern that was cut at each wildcard. */
function fitsPattern(id: string, [first, ...pieces]: readonly string[]): boolean {
  let at = id.startsWith(first!) ? first!.length : -1;
  for (const piece of pieces) if (at >= 0) at = id.indexOf(piece, at);
  return at >= 0 && id.endsWith(pieces.at(-1)!);
}

/** As the last step of a secret key, it stands for the names of that key's entries. */
export const ENTRY_NAMES = "{}";

/** The keys that a type or a source has declared secret. No write takes one out again. */
export class SecretKeys {
  readonly ids: Set<string> = new Set();
  /** The ids that stand for every entry of a record. */
  readonly #patterns: string[][] = [];

  add(path: Path): void {
    this.addId(secretId(path));
  }

  addId(id: string): void {
    if (!this.ids.has(id) && id.includes(EVERY)) this.#patterns.push(id.split(EVERY));
    this.ids.add(id);
  }

  #hasId(id: string): boolean {
    return this.ids.has(id) || this.#patterns.some((one) => fitsPattern(id, one));
  }

  /** Whether the names directly below `path` are secret, as those of a secret record are. */
  hidesNamesIn(path: Path): boolean {
    return this.ids.size > 0 && this.#hasId(secretId([...path, ENTRY_NAMES]));
  }

  /** Whether `path` or a key above it is secret, or one below it if `text` may be read as JSON. */
  has(path: Path, text: string | undefined): boolean {
    if (this.ids.size === 0) return false;
    const names = splitPath(path);
    let id = "";
    for (let length = 0; length <= names.length; length++) {
      id = secretId(names.slice(0, length));
      if (this.#hasId(id)) return true;
    }
    const mayBeBelow = (other: string): boolean =>
      other.startsWith(id) || (other.includes(EVERY) && id.startsWith(other.split(EVERY)[0]!));
    return /^\s*[[{]/.test(text ?? "") && [...this.ids].some(mayBeBelow);
  }
}
