// Compares values by their text, since two numbers that differ can round to one float. Each distinct
// value gets a number, and a container is known by the numbers of its parts, so the time is linear
// however often and however deep a value repeats.
import type { SyntaxFault } from "./_fault.ts";
import type { Grammar } from "./_grammar.ts";
import { canonicalNumber } from "./_numbers.ts";
import { findFault } from "./_scan.ts";
import type { Span } from "./_text.ts";
import { stringAt } from "./_tokens.ts";
import { kindAt } from "./value.ts";

/** A container that is being read: the numbers of its items, or of its members by their keys'. */
interface Frame {
  readonly parts: number[] | Map<number, number>;
  key: number;
  keyStart: number;
}

/** Numbers the valid values in one text. */
class Identities {
  readonly #text: string;
  readonly #grammar: Grammar;
  readonly #known = new Map<string, number>();

  constructor(text: string, grammar: Grammar) {
    this.#text = text;
    this.#grammar = grammar;
  }

  /**
   * A number that two values share if they are equal, whatever the order of their keys. `onConflict`
   * is told where a key comes again with another value.
   */
  of({ start, end }: Span, onConflict?: (offset: number) => void): number {
    const text = this.#text;
    const grammar = this.#grammar;
    const top: number[] = [];
    const frames: Frame[] = [{ parts: top, key: 0, keyStart: 0 }];
    const put = (id: number): void => {
      const { parts, key, keyStart } = frames.at(-1)!;
      if (Array.isArray(parts)) return void parts.push(id);
      if ((parts.get(key) ?? id) !== id) onConflict?.(keyStart);
      parts.set(key, id);
    };
    findFault(text.slice(0, end), start, grammar, {
      open: (at) => frames.push({ parts: text[at] === "[" ? [] : new Map(), key: 0, keyStart: 0 }),
      key: (at, after) => {
        const frame = frames.at(-1)!;
        frame.key = this.#number(`"${stringAt(text, at, after, grammar)}`);
        frame.keyStart = at;
      },
      scalar: (at, after) => put(this.#number(spellingOf(text, at, after, grammar))),
      close: () => {
        const { parts } = frames.pop()!;
        put(this.#number(
          Array.isArray(parts) ? `[${parts}` : `{${[...parts].sort((a, b) => a[0] - b[0])}`,
        ));
      },
    });
    return top[0]!;
  }

  #number(spelling: string): number {
    let id = this.#known.get(spelling);
    if (id === undefined) this.#known.set(spelling, id = this.#known.size);
    return id;
  }
}

function spellingOf(text: string, start: number, end: number, grammar: Grammar): string {
  const kind = kindAt(text, start);
  if (kind === "string") return `"${stringAt(text, start, end, grammar)}`;
  return kind === "number" ? canonicalNumber(text.slice(start, end)) : text[start]!.toLowerCase();
}

/** A test for being the same value as the one at `span`. */
export function equalTo(text: string, span: Span, grammar: Grammar): (other: Span) => boolean {
  const identities = new Identities(text, grammar);
  const source = text.slice(span.start, span.end);
  let id: number | undefined;
  return (other) =>
    text.slice(other.start, other.end) === source ||
    (id ??= identities.of(span)) === identities.of(other);
}

/** The first key that comes twice with different values. This takes the time of several parses. */
export function findConflict(text: string, span: Span, grammar: Grammar): SyntaxFault | undefined {
  let offset = Infinity;
  new Identities(text, grammar).of(span, (at) => offset = Math.min(offset, at));
  const reason = "a key comes a second time, with a different value; " +
    'write it once, or set the option duplicateKeys to "last"';
  return offset === Infinity ? undefined : { offset, reason, truncated: false };
}
