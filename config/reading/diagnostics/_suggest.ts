/** Edits between two names, a swap counting as one; anything above `most` comes out as `most + 1`. */
function distance(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const [x, y] = [a.slice(start), b.slice(start)];
  if (x === "" || y === "") return x.length + y.length;
  if (most === 0) return 1;
  const isSwap = x[0] === y[1] && x[1] === y[0];
  return 1 +
    Math.min(
      distance(x.slice(1), y.slice(1), most - 1),
      distance(x.slice(1), y, most - 1),
      distance(x, y.slice(1), most - 1),
      isSwap ? distance(x.slice(2), y.slice(2), most - 1) : most,
    );
}

/** Finds likely typos. It stops after a fixed amount of work, so that a huge file stays linear. */
export class Suggester {
  #budget = 100_000;

  /** The candidate whose folded key is nearest to `key`, if it is near for a name this long. */
  nearest<T>(
    key: string,
    nameLength: number,
    candidates: readonly (readonly [string, T])[],
  ): T | undefined {
    this.#budget -= candidates.length;
    if (this.#budget < 0) return undefined;
    let most = nameLength < 3 ? 0 : nameLength < 6 ? 1 : 2;
    let best: T | undefined;
    for (const [other, candidate] of candidates) {
      const edits = distance(key, other, most);
      if (edits === 0) return candidate;
      if (edits > most) continue;
      best = candidate;
      most = edits - 1;
    }
    return best;
  }
}

/** Whether two folded names differ in one letter that is swapped, added or dropped. */
export function isTypo(a: string, b: string): boolean {
  if (a === b || distance(a, b, 1) > 1) return false;
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  let at = 0;
  while (short[at] === long[at]) at++;
  // HTTP and HTTPS are two words, and so are `host` and `host2`.
  if (!/\p{L}/u.test(long[at]!) || long.slice(0, at + 1).endsWith("https")) return false;
  return short.length < long.length || (short[at] === long[at + 1] && short[at + 1] === long[at]);
}

/**
 * Whether the variable `name` is likely a typo for `meant`, though it may as well be another program's.
 * So one letter for another counts only in a long word: API_URL is no typo for APP_URL.
 */
export function isNearMiss(name: string, meant: string): boolean {
  if (name === meant || distance(name, meant, 1) > 1) return false;
  const [words, meantWords] = [name.split("_"), meant.split("_")];
  if (words.length !== meantWords.length) return true;
  const at = words.findIndex((word, index) => word !== meantWords[index]);
  const [word, other] = [words[at]!, meantWords[at]!];
  if (other.length < 4 || /\d/.test(word + other)) return false;
  // HTTP and HTTPS are two words, whichever is meant.
  const [short, long] = word.length < other.length ? [word, other] : [other, word];
  if (short.length === 4 && long.length === 5 && long.startsWith(short)) return false;
  const sorted = (text: string): string => [...text].sort().join("");
  return word.length !== other.length || other.length > 4 || sorted(word) === sorted(other);
}
