// A value that fits may be the prompt's example, while the real answer is broken or does not fit.
// This tells such an attempt at the answer from a citation or a log line.
import { matchFrom } from "../../internal/text.ts";
import type { JsonIssue } from "../error.ts";
import { childOf, isObject, type JsonObject, type JsonValue } from "../value.ts";

/** `[1]`, `[2, 3]`, or a log prefix such as `[ 0.25]`. */
const CITATION = /\[ {0,8}(?:\d{1,20}(?:\.\d{1,9})?|\d{1,3}(?:, ?\d{1,3}){1,7}) ?\]/y;
const LIST_START = /^\[\s*(?:[[{"'“‘]|(?:-?[\d.]+|true|false|null|True|False|None)\s*,)/;
const LINE_START = /(?<=^|[\n\r])/y;
const PLACEHOLDER = /^(?:<.*>|\.\.\.|…|int(?:eger)?|float|number|bool(?:ean)?|string)$/i;
const WORD = /[\w\u00c0-\u1fff\u3040-\ud7ff]+/g;
/** The keys by which a log line or an event says what it is. */
const LABELS = ["level", "severity", "type", "kind", "event"];

/** The offset after the citation at `start`, if it looks like one. */
export function citationEnd(text: string, start: number): number | undefined {
  return matchFrom(CITATION, text, start) ? CITATION.lastIndex : undefined;
}

/** Another value in the text, which the schema or the wanted top level ruled out. */
export interface Other {
  readonly value: JsonValue;
  readonly start: number;
  readonly issues: readonly JsonIssue[];
}

/** The one value that fits. Each question takes time in the size of the other value alone. */
export class Answer {
  readonly #text: string;
  readonly #start: number;
  readonly #value: JsonValue;
  /** The answer if it is an object, or else the first object among its items. */
  readonly #record: JsonObject | undefined;
  readonly #keys: ReadonlySet<string>;
  readonly #words: ReadonlySet<string>;

  constructor(text: string, start: number, value: JsonValue) {
    this.#text = text;
    this.#start = start;
    this.#value = value;
    this.#record = (Array.isArray(value) ? value : [value]).find(isObject);
    this.#keys = new Set(Object.keys(this.#record ?? {}).map((key) => key.toLowerCase()));
    this.#words = new Set([...this.#keys].join(" ").match(WORD));
  }

  /** An example comes before the answer, so what comes later needs less likeness to be a rival. */
  isRival(other: Other): boolean {
    const { value, start, issues } = other;
    const answer = this.#value;
    const isLater = start > this.#start;
    if (!isLater && isForm(other)) return false;
    if (typeof answer !== "object" || answer === null) return !isContainer(value);
    if (Array.isArray(answer) && Array.isArray(value)) {
      return this.#isRivalList(answer, value, start);
    }
    if (isObject(answer) && isObject(value)) {
      // The schema knows every key that it objects to, and misses none.
      const isKnown = issues.length > 0 &&
        issues.every(({ path }) => path.length > 0 && Object.hasOwn(value, path[0]!));
      if (this.#isAlike(value, issues) || (isKnown && !this.isLabelled(value, issues))) return true;
      if (Object.keys(value).length === 0) return isLater;
    }
    if (!isLater || this.isLabelled(value, issues)) return false;
    // The answer may be there with a wrapper too many, or too few.
    if (this.#keys.size > 0) {
      return holds(value, (part) => isObject(part) && this.#isAlike(part, []));
    }
    if (!Array.isArray(answer)) return Array.isArray(value) && holds(value, isObject);
    return answer.length === 0 ? isContainer(value) : holds(value, Array.isArray);
  }

  /** Whether `source`, which starts at `start` and cannot be read, looks like a later answer. */
  isEchoedBy(source: string, start: number): boolean {
    if (start < this.#start) return false;
    if (
      source.includes("{") &&
      source.match(WORD)?.some((word) => this.#words.has(word.toLowerCase()))
    ) {
      return true;
    }
    if (!Array.isArray(this.#value) || source[0] !== "[") return false;
    if (this.#record) return /^\[\s*\{/.test(source);
    // Bare words in brackets are a log tag if they start a line.
    return LIST_START.test(source) || !matchFrom(LINE_START, this.#text, start);
  }

  /** Whether `value` says that it is another sort of record than the answer. */
  isLabelled(value: JsonValue, issues: readonly JsonIssue[]): boolean {
    return LABELS.some((label) =>
      childOf(value, label) !== undefined &&
      (this.#keys.has(label)
        ? issues.some(({ path }) => path[0] === label)
        : !isContainer(childOf(value, label)))
    );
  }

  #isAlike(record: JsonObject, issues: readonly JsonIssue[]): boolean {
    const shared = Object.keys(record).filter((key) => this.#keys.has(key.toLowerCase())).length;
    return shared > 0 && (shared >= this.#keys.size || !this.isLabelled(record, issues));
  }

  #isRivalList(answer: JsonValue[], list: JsonValue[], start: number): boolean {
    const isLater = start > this.#start;
    if (list.length === 0) return isLater;
    if (isContainer(answer[0]) && !list.some(isContainer)) return false;
    if (citationEnd(this.#text, start) === undefined) return true;
    const isAnnounced = /[:=]\s*$/.test(this.#text.slice(Math.max(0, start - 4), start));
    return isLater && (typeof answer[0] === "number" || isAnnounced);
  }
}

/** Whether the schema objects to nothing but placeholders. */
function isForm({ value, issues }: Other): boolean {
  return issues.length > 0 && issues.every(({ path }) => {
    const part = path.reduce<unknown>(childOf, value);
    return typeof part === "string" && PLACEHOLDER.test(part);
  });
}

function isContainer(value: JsonValue | undefined): value is JsonValue[] | JsonObject {
  return typeof value === "object" && value !== null;
}

/** Whether `root`, or a container at any depth in it, passes `test`. */
function holds(root: JsonValue, test: (part: JsonValue) => boolean): boolean {
  const pending = [root];
  for (let part; (part = pending.pop()) !== undefined;) {
    if (!isContainer(part)) continue;
    if (test(part)) return true;
    for (const child of Object.values(part)) if (isContainer(child)) pending.push(child);
  }
  return false;
}

/** Whether noise among values that are all wanted may be one more of them. */
export function mayBeOneMore(source: string, hasLists: boolean): boolean {
  return /^[[\s]*\{[^:=]*[:=]/.test(source) || (hasLists && LIST_START.test(source));
}
