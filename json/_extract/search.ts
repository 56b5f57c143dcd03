// One pass from left to right. Each step resumes where its scan stopped, which keeps the time
// linear, and values are passed over whole, so no mark is ever seen inside a valid JSON string.
import { matchFrom } from "../../internal/text.ts";
import { cutOffAt } from "../_fault.ts";
import { type Grammar, STRICT } from "../_grammar.ts";
import { scanValue } from "../_scan.ts";
import { COLOUR, skip, skipBlank } from "../_text.ts";
import { scanScalar } from "../_tokens.ts";
import type { DecodeRules } from "../options.ts";
import { closesData, hasQuotedMember, isPiece, proseBrackets, skipBroken } from "./broken.ts";
import { type Fence, isFiller, readFenceMarks } from "./fence.ts";
import { type Finding, Findings, RANK } from "./findings.ts";
import { Quotes } from "./quotes.ts";
import { type Block, type Markers, markersOf, skipReasoning } from "./reasoning.ts";

// Valid arrays that nobody means as such: `xs[0]`, `row["id"]`, `string[]` and a task list's `- [ ]`.
const LOOKALIKE = /(?<=[\w)])(?:\[(?:\d{1,9}|(["'])[\w -]{0,64}\1)?\]){1,16}|(?<=[-*] )\[ \]/y;
const SPACE = /\s*/y;
const FENCE_END = /```|~~~|[`~]*$/y;
const BRACES = /(?:\s{0,64}\}){1,8}/y;

/** All in `text` that is or tries to be a JSON value, in order. */
export function search(text: string, rules: DecodeRules): Finding[] {
  return new Search(text, rules).run();
}

/** Each step takes the offset of its mark, and gives the offset to go on from. */
class Search {
  readonly #text: string;
  readonly #rules: DecodeRules;
  /** For drafts. A comment that is never closed would make each block scan the whole text. */
  readonly #plain: Grammar;
  readonly #markers: Markers;
  readonly #quotes: Quotes;
  readonly #findings = new Findings();
  readonly #neverClosed = new Set<Block>();
  #fence: Fence | undefined;
  /** Whether the open fence has held nothing but findings so far. */
  #isFilled = false;
  #sawReasoning = false;
  #sectionStart = 0;
  /** The open brackets of prose, in groups with as many findings and quotes before them. */
  #brackets: { start: number; before: number; quotes: number; count: number }[] = [];

  constructor(text: string, rules: DecodeRules) {
    this.#text = text;
    this.#rules = rules;
    this.#plain = { ...STRICT, escapeControlChars: rules.escapeControlChars, colours: true };
    this.#markers = markersOf(rules);
    this.#quotes = new Quotes(text);
  }

  run(): Finding[] {
    let at = this.#startSection(0);
    for (let mark; (mark = matchFrom(this.#markers.marks, this.#text, at));) {
      // The letter that ends a colour code or a fence's tag is no name to take a subscript.
      const end = mark.index > at ? skip(LOOKALIKE, this.#text, mark.index) : mark.index;
      at = end > mark.index ? end : this.#step(mark);
    }
    this.#closeFence(this.#text.length);
    return this.#findings.all;
  }

  #step({ 0: mark, 1: marker, index: at }: RegExpExecArray): number {
    const end = marker && !this.#quotes.isInString(at) ? this.#marker(at) : undefined;
    if (end !== undefined) return end;
    switch (mark[0]) {
      case "{":
      case "[":
        return this.#fills(at) || this.#fence?.holds !== "code" ? this.#opener(at) : at + 1;
      case "}":
      case "]":
        return this.#closer(at);
      case "\x1b":
        return Math.max(at + mark.length, skip(COLOUR, this.#text, at));
      default:
        return marker || this.#quotes.isInString(at)
          ? at + mark.length
          : this.#fenceMarks(at, mark);
    }
  }

  #opener(start: number): number {
    const text = this.#text;
    const findings = this.#findings;
    const scan = scanValue(text, start, this.#rules);
    if (typeof scan === "number") {
      if (isPiece(text, { start, end: scan })) {
        const next = skipBlank(text, scan, true);
        const offset = text[next] === '"' ? next : start;
        const reason = "the value is a piece of a larger one, whose brackets do not match";
        return findings.add("broken", start, scan, { offset, reason, truncated: false });
      }
      // Braces to spare after an object change nothing, unless one inside it may have closed early.
      const mayHaveSpare = this.#brackets.length === 0 && findings.isSound &&
        matchFrom(BRACES, text, scan) && text.slice(start, scan).lastIndexOf("{") === 0;
      findings.add("whole", start, scan);
      return mayHaveSpare ? skip(BRACES, text, scan) : scan;
    }

    if (scan.truncated) return findings.add("open", start, text.length);

    const count = proseBrackets(text, start, scan);
    if (count > 0) {
      const group = this.#brackets.at(-1);
      if (!group) this.#quotes.restart(start);
      const [before, quotes] = [findings.all.length, this.#quotes.countTo(start)];
      if (group?.before === before && group.quotes === quotes) group.count += count;
      else this.#brackets.push({ start, before, quotes, count });
      return scan.offset;
    }

    const { end, closed } = skipBroken(
      text,
      start,
      scan,
      this.#markers.marks,
      ({ 1: marker, index }) =>
        (!marker || this.#blockAt("alone", index) !== undefined) && !this.#quotes.isInString(index),
    );
    if (!closed) return findings.add("open", start, end);
    const opensFence = this.#fence !== undefined && start === this.#sectionStart;
    const plainly = opensFence || hasQuotedMember(text, { start, end });
    return findings.add(plainly ? "broken" : "noise", start, end);
  }

  /**
   * What stood between a bracket and its closer was a piece of it. A closer with no bracket shows
   * that a value began sooner, or reached further, than it seemed.
   */
  #closer(at: number): number {
    const findings = this.#findings;
    const end = at + 1;
    if (this.#fence?.holds === "code" && !(this.#isFilled && findings.last)) return end;
    const isData = closesData(this.#text, at);
    const bracket = this.#brackets.at(-1);
    if (bracket && --bracket.count === 0) this.#brackets.pop();
    // With an odd number of quotes between them, the bracket stood inside a string.
    if (bracket && !(isData && (this.#quotes.countTo(at) - bracket.quotes) % 2 === 1)) {
      if (bracket.before >= findings.all.length) return end;
      findings.keep(bracket.before);
      return findings.add("noise", bracket.start, end);
    }

    const hadBroken = findings.extendBroken(end);
    if (!isData) return end;
    const reason = "a closing bracket has no opening one, so what precedes it is only a piece";
    const fault = { offset: at, reason, truncated: false };
    findings.spoil(fault);
    const start = findings.last?.end;
    const lastWords = { start: Math.max(this.#sectionStart, at - 160), end };
    if (hadBroken || (start === undefined && !hasQuotedMember(this.#text, lastWords))) return end;
    return findings.add("broken", start ?? at, end, fault);
  }

  #blockAt(role: "open" | "alone", at: number): Block | undefined {
    return this.#markers.blocks.find((block) => matchFrom(block[role], this.#text, at));
  }

  /** Gives `undefined` for text that is a marker only in another case of letters. */
  #marker(at: number): number | undefined {
    const text = this.#text;
    const block = this.#blockAt("open", at);
    if (!block) {
      const closed = this.#blockAt("alone", at);
      const after = closed && skip(closed.alone, text, at);
      if (after === undefined || this.#sawReasoning) return after;
      // Some chat templates put the opening marker in the prompt, so all so far was reasoning.
      this.#sawReasoning = true;
      this.#findings.keep(0);
      this.#fence = undefined;
      return this.#startSection(after);
    }

    const after = skip(block.open, text, at);
    const end = this.#neverClosed.has(block)
      ? undefined
      : skipReasoning(text, after, block, this.#plain);
    if (end === undefined) this.#neverClosed.add(block);
    else this.#sawReasoning = true;
    if (this.#fence) return end ?? after;
    if (end !== undefined) return this.#startSection(end);
    const { length } = text;
    return this.#findings.hasFrom(0)
      ? length
      : this.#findings.add("open", at, length, cutOffAt(length));
  }

  #fenceMarks(at: number, marks: string): number {
    const action = readFenceMarks(this.#text, at, marks, this.#fence);
    if (action === "ignore") return at + marks.length;
    this.#closeFence(at);
    if (action === "close") return at + marks.length;
    this.#fence = action;
    this.#isFilled = true;
    return this.#startSection(action.contentStart);
  }

  /** Whether a fence is open and holds nothing but findings up to `offset`. */
  #fills(offset: number): boolean {
    if (!this.#fence) return false;
    const from = this.#findings.last?.end ?? this.#fence.contentStart;
    return this.#isFilled &&= isFiller(this.#text.slice(from, offset));
  }

  #closeFence(end: number): void {
    const fence = this.#fence;
    const findings = this.#findings;
    // A `json` fence promises the answer, so one without it must not let a lower rank win.
    if (
      fence?.rank === RANK.jsonFence && fence.startsLine && !findings.hasFrom(fence.contentStart)
    ) {
      findings.add("broken", fence.contentStart, end);
    }
    if (fence && fence.holds !== "data" && !this.#fills(end)) {
      const inside = findings.takeSection();
      const [first] = inside;
      // Where a broken value ends is a guess, so one that opens the fence may well fill it.
      const isAttempt = first?.start === this.#sectionStart && first.state !== "whole";
      for (const finding of fence.holds === "text" ? inside : []) {
        findings.all.push(isAttempt ? finding : { ...finding, rank: RANK.bare });
      }
    }
    this.#fence = undefined;
    this.#brackets = [];
    findings.startSection(RANK.bare);
  }

  /**
   * A section is the text, a fence's content or what follows reasoning. Prose is full of numbers
   * and quotations, so a scalar counts only if it is the whole section.
   */
  #startSection(offset: number): number {
    const text = this.#text;
    const findings = this.#findings;
    this.#brackets = [];
    findings.startSection(this.#fence?.rank ?? RANK.bare);
    const start = skipBlank(text, skip(SPACE, text, offset), true);
    this.#sectionStart = start;
    const end = scanScalar(text, start, this.#rules);
    if (typeof end !== "number") {
      return end.truncated && text[start] === '"'
        ? findings.add("open", start, text.length)
        : start;
    }
    const next = skipBlank(text, skip(SPACE, text, end), true);
    const endsSection = this.#fence
      ? matchFrom(FENCE_END, text, next)
      : next === text.length || this.#blockAt("open", next);
    if (endsSection) return findings.add("whole", start, end);
    // A string with a line to itself is no answer, but nor are the brackets in it.
    return /[\n\r]/.test(text.slice(end, next)) ? end : start;
  }
}
