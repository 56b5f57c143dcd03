// A value that fits may be the prompt's example, while the real answer is broken or does not fit.
// This tells such an attempt at the answer from a citation or a log line.
import type { Span } from "../_text.ts";
import type { JsonIssue } from "../error.ts";
import { childOf, isObject, type JsonObject, type JsonValue } from "../value.ts";
import type { Finding } from "./findings.ts";
import { isBrokenForm, isForm } from "./forms.ts";
import { isAnnounced, isCitation, standsByItself } from "./place.ts";

const LIST_START = /^\[\s*(?:[[{"'“‘]|(?:-?[\d.]+|true|false|null|True|False|None)\s*,)/;
const WORD = /[\w\u00c0-\u1fff\u3040-\ud7ff]+/g;
/** The keys by which a log line or an event says what it is. */
const LABELS = ["level", "severity", "type", "kind", "event"];

/** The one value that fits. Each question takes time in the size of the other value alone. */
export class Answer {
  readonly #text: string;
  readonly #start: number;
  readonly #end: number;
  readonly #value: JsonValue;
  /** Those of the answer if it is an object, or else of the first object among its items. */
  readonly #keys: ReadonlySet<string>;
  readonly #words: ReadonlySet<string>;
  /** Whether it is `[]`, where the schema wants a list of objects. */
  readonly #lacksObjects: boolean;
  #spelling: string | undefined;

  constructor(text: string, { start, end }: Span, value: JsonValue, lacksObjects: boolean) {
    this.#text = text;
    this.#start = start;
    this.#end = end;
    this.#value = value;
    this.#lacksObjects = lacksObjects;
    const record = (Array.isArray(value) ? value : [value]).find(isObject);
    this.#keys = new Set(Object.keys(record ?? {}).map((key) => key.toLowerCase()));
    this.#words = new Set([...this.#keys].join(" ").match(WORD));
  }

  /** An example comes before the answer, so what comes later needs less likeness to be a rival. */
  isRival(span: Finding, value: JsonValue, fits: boolean, issues: readonly JsonIssue[]): boolean {
    const answer = this.#value;
    const isLater = span.start > this.#start;
    const isLabelled = this.#isLabelled(value, issues);
    if (isLater && fits && !isLabelled) return true;
    if (!isLater && isForm(value, issues)) return false;
    if (typeof answer !== "object" || answer === null) return !isContainer(value);
    if (Array.isArray(answer) && Array.isArray(value)) {
      if (value.length === 0) return isLater;
      const wantsContainers = isContainer(answer[0]) || this.#isQuotedBesideEmpty(span);
      if (wantsContainers && !value.some(isContainer)) return false;
      if (!isCitation(this.#text, span)) return true;
      return isLater && (typeof answer[0] === "number" || isAnnounced(this.#text, span));
    }
    if (isObject(answer) && isObject(value)) {
      // The schema knows every key that it objects to, and misses none.
      const isKnown = issues.length > 0 &&
        issues.every(({ path }) => path.length > 0 && Object.hasOwn(value, path[0]!));
      if (this.#isAlike(value, issues) || (isKnown && !isLabelled)) return true;
      if (Object.keys(value).length === 0) return isLater;
    }
    if (!isLater || isLabelled) return false;
    // The answer may be there with a wrapper too many, or too few.
    if (this.#keys.size > 0) {
      return holds(value, (part) => isObject(part) && this.#isAlike(part, []));
    }
    if (!Array.isArray(answer)) return Array.isArray(value) && holds(value, isObject);
    return answer.length === 0 ? isContainer(value) : holds(value, Array.isArray);
  }

  /** Whether a finding that cannot be read looks like another answer. */
  isEchoedBy(other: Finding): boolean {
    const { state, start, end } = other;
    const source = this.#text.slice(start, end);
    if (start < this.#start) {
      if (state === "noise" || isBrokenForm(source) || this.#mends(source)) return false;
    }
    if (state === "open" && source[0] === this.#text[this.#start]) return true;
    const words = source.includes("{") ? source.toLowerCase().match(WORD) : null;
    if (words?.some((word) => this.#words.has(word))) return true;
    if (!Array.isArray(this.#value) || source[0] !== "[") return false;
    if (this.#keys.size > 0 || this.#isQuotedBesideEmpty(other)) return /^\[\s*\{/.test(source);
    // Bare words in brackets are a log tag if they start a line.
    return LIST_START.test(source) || !"\n\r".includes(this.#text[start - 1]!);
  }

  /** Whether `other` is in a sentence, as in `The list ["ls"] is safe`, and no object was found. */
  #isQuotedBesideEmpty(other: Finding): boolean {
    return this.#lacksObjects && !standsByItself(this.#text, other);
  }

  /** Whether the answer only repeats the broken `source`, with its escapes and commas put right. */
  #mends(source: string): boolean {
    const spellingOf = (json: string): string => json.replace(/[\s\\,]+/g, "");
    this.#spelling ??= spellingOf(this.#text.slice(this.#start, this.#end));
    return spellingOf(source) === this.#spelling;
  }

  /** Whether `value` says that it is another sort of record than the answer. */
  #isLabelled(value: JsonValue, issues: readonly JsonIssue[]): boolean {
    return LABELS.some((label) =>
      childOf(value, label) !== undefined &&
      (this.#keys.has(label)
        ? issues.some(({ path }) => path[0] === label)
        : !isContainer(childOf(value, label)))
    );
  }

  #isAlike(record: JsonObject, issues: readonly JsonIssue[]): boolean {
    const shared = Object.keys(record).filter((key) => this.#keys.has(key.toLowerCase())).length;
    return shared > 0 && (shared >= this.#keys.size || !this.#isLabelled(record, issues));
  }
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
