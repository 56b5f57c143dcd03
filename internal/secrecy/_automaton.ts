// The Aho–Corasick search: any number of words in one pass over a text.

/** Steps are remembered for this many states, the nearest to the start, and for ASCII. */
const REMEMBERED_STATES = 4096;
const ASCII = 128;
const CODE_UNITS = 0x10000;

/** A state stands for the beginning of a word. State 0 is the empty beginning. */
export class Automaton {
  /** For each state, the length of its text. */
  readonly #lengths: Int32Array;
  /** For each state, the state of its longest proper suffix. */
  readonly #suffixes: Int32Array;
  /** For each state, 1 more than the index of the longest word that ends it, or 0. */
  readonly #words: Int32Array;
  /** Most states have one way on. A row of a table for each would take 500 MB for a 1 MB secret. */
  readonly #firstCodes: Uint16Array;
  readonly #firstTargets: Int32Array;
  readonly #otherTargets = new Map<number, number>();
  /** 1 more than what `#step` gave, or 0 until it is asked. */
  readonly #remembered: Int32Array;
  /** For each word, the index of the longest other word that ends it, or -1. */
  readonly #shorter: Int32Array;

  /** The `words` are distinct, and none is empty. */
  constructor(words: readonly string[]) {
    const size = words.reduce((sum, word) => sum + word.length, 1);
    this.#lengths = new Int32Array(size);
    this.#suffixes = new Int32Array(size);
    this.#words = new Int32Array(size);
    this.#firstCodes = new Uint16Array(size);
    this.#firstTargets = new Int32Array(size);
    this.#remembered = new Int32Array(Math.min(size, REMEMBERED_STATES) * ASCII);
    this.#shorter = new Int32Array(words.length);

    // All words grow by one character in turn, so that a state's suffix exists before the state.
    const growing = words.map((word, index) => ({ word, index, state: 0 }))
      .sort((a, b) => b.word.length - a.word.length);
    for (let length = 1, count = 1; growing.length > 0; length++) {
      for (const one of growing) {
        const code = one.word.charCodeAt(length - 1);
        one.state = this.#target(one.state, code) || this.#add(count++, one.state, code);
      }
      while (growing.at(-1)?.word.length === length) {
        const { index, state } = growing.pop()!;
        this.#shorter[index] = this.#words[state]! - 1;
        this.#words[state] = index + 1;
      }
    }
  }

  #add(state: number, parent: number, code: number): number {
    const suffix = parent === 0 ? 0 : this.#step(this.#suffixes[parent]!, code);
    this.#lengths[state] = this.#lengths[parent]! + 1;
    this.#suffixes[state] = suffix;
    this.#words[state] = this.#words[suffix]!;
    if (this.#firstTargets[parent] === 0) {
      this.#firstCodes[parent] = code;
      this.#firstTargets[parent] = state;
    } else this.#otherTargets.set(parent * CODE_UNITS + code, state);
    return state;
  }

  #target(state: number, code: number): number {
    if (this.#firstCodes[state] === code) return this.#firstTargets[state]!;
    return this.#otherTargets.get(state * CODE_UNITS + code) ?? 0;
  }

  #step(state: number, code: number): number {
    for (;; state = this.#suffixes[state]!) {
      const target = this.#target(state, code);
      if (target !== 0 || state === 0) return target;
    }
  }

  /**
   * Offers `take` the words that end at each place, longest first, until it takes one. Gives the
   * length of the longest beginning of a word that `text` ends in.
   */
  search(text: string, take: (word: number, end: number) => boolean): number {
    const [remembered, words] = [this.#remembered, this.#words];
    let state = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ASCII || state >= REMEMBERED_STATES) state = this.#step(state, code);
      else state = (remembered[state * ASCII + code] ||= this.#step(state, code) + 1) - 1;
      let word = words[state]! - 1;
      while (word >= 0 && !take(word, at + 1)) word = this.#shorter[word]!;
    }
    return this.#lengths[state]!;
  }
}
