// One pass from left to right. Each step resumes where its scan stopped, which keeps the time
// linear, and values are passed over whole, so no mark is ever seen inside a JSON string.
import { matchFrom } from "../../internal/text.ts";
import { cutOffAt } from "../_fault.ts";
import { scanValue } from "../_scan.ts";
import { COLOUR, skip, skipBlank } from "../_text.ts";
import { scanScalar } from "../_tokens.ts";
import type { DecodeRules } from "../options.ts";
import { hasQuotedMember, isPiece, proseBrackets, skipBroken } from "./broken.ts";
import { type Fence, readFenceMarks } from "./fence.ts";
import { type Finding, RANK } from "./finding.ts";
import { skipReasoning } from "./reasoning.ts";

// A tag in `inline code` is only a mention.
// deno-lint-ignore no-control-regex
const MARK = /[[\]{}]|\x1b\]?|```+|~~~+|<\/?think(?:ing)?>(?!`[^`])/gi;
// Valid arrays that nobody means as such: `xs[0]`, `row["id"]`, `string[]` and a task list's `- [ ]`.
const LOOKALIKE = /(?<=[\w)])(?:\[(?:\d{1,9}|"[\w -]{0,64}")?\]){1,16}|(?<=[-*] )\[ \]/y;
const SPACE = /\s*/y;
const SECTION_END = /$|<think(?:ing)?>/iy;
const FENCE_END = /```|~~~|[`~]*$/y;

/** All in `text` that is or tries to be a JSON value, in order. */
export function search(text: string, settings: DecodeRules): Finding[] {
  return new Search(text, settings).run();
}

/** Each step takes the offset of its mark, and gives the offset to go on from. */
class Search {
  readonly #text: string;
  readonly #settings: DecodeRules;
  readonly #findings: Finding[] = [];
  #fence: Fence | undefined;
  #sawReasoning = false;
  #sectionStart = 0;
  /** The open brackets of prose, in groups that have the same number of findings before them. */
  #brackets: { start: number; before: number; count: number }[] = [];
  /** The number of findings up to and including this section's last broken value. */
  #throughBroken: number | undefined;

  constructor(text: string, settings: DecodeRules) {
    this.#text = text;
    this.#settings = settings;
  }

  run(): Finding[] {
    let at = this.#startSection(0);
    for (let mark; (mark = matchFrom(MARK, this.#text, at));) {
      // The letter that ends a colour code or a fence's tag is no name to take a subscript.
      const end = mark.index > at ? skip(LOOKALIKE, this.#text, mark.index) : mark.index;
      at = end > mark.index ? end : this.#step(mark.index, mark[0]);
    }
    this.#closeFence(this.#text.length);
    return this.#findings;
  }

  #step(at: number, mark: string): number {
    switch (mark[0]) {
      case "{":
      case "[":
        return this.#opener(at);
      case "}":
      case "]":
        return this.#closer(at);
      case "<":
        return this.#reasoningTag(at, mark);
      case "\x1b":
        return Math.max(at + mark.length, skip(COLOUR, this.#text, at));
      default:
        return this.#fenceMarks(at, mark);
    }
  }

  #add(state: Finding["state"], start: number, end: number, fault?: Finding["fault"]): number {
    this.#findings.push({ state, start, end, rank: this.#fence?.rank ?? RANK.bare, fault });
    if (state === "broken") this.#throughBroken = this.#findings.length;
    return end;
  }

  #opener(start: number): number {
    const text = this.#text;
    const scan = scanValue(text, start, this.#settings);
    if (typeof scan === "number") {
      if (!isPiece(text, { start, end: scan })) return this.#add("whole", start, scan);
      const reason = "the value is a piece of a larger one, whose brackets do not match";
      return this.#add("broken", start, scan, { offset: start, reason, truncated: false });
    }

    if (scan.truncated) return this.#add("open", start, text.length);

    const prose = proseBrackets(text, start, scan);
    if (prose > 0) {
      const before = this.#findings.length;
      const group = this.#brackets.at(-1);
      if (group?.before === before) group.count += prose;
      else this.#brackets.push({ start, before, count: prose });
      return scan.offset;
    }

    const { end, closed } = skipBroken(text, start);
    if (!closed) return this.#add("open", start, end);
    const opensFence = this.#fence !== undefined && start === this.#sectionStart;
    const plainly = opensFence || hasQuotedMember(text, { start, end });
    return this.#add(plainly ? "broken" : "noise", start, end);
  }

  /**
   * What stood between a bracket and its closer was a piece of it. A closer with no bracket shows
   * that the last broken value reached further than its stray quotes made it seem.
   */
  #closer(at: number): number {
    const bracket = this.#brackets.at(-1);
    if (bracket && --bracket.count === 0) this.#brackets.pop();
    const keep = bracket?.before ?? this.#throughBroken ?? this.#findings.length;
    if (keep === this.#findings.length) return at + 1;
    this.#findings.length = keep;
    if ((this.#throughBroken ?? 0) > keep) this.#throughBroken = undefined;
    return bracket ? this.#add("noise", bracket.start, at + 1) : at + 1;
  }

  #reasoningTag(at: number, tag: string): number {
    const after = at + tag.length;
    if (tag[1] === "/") {
      if (this.#sawReasoning) return after;
      // Some chat templates put the opening tag in the prompt, so all so far was reasoning.
      this.#sawReasoning = true;
      this.#findings.length = 0;
      this.#fence = undefined;
      return this.#startSection(after);
    }
    if (this.#fence) return after;

    this.#sawReasoning = true;
    const end = skipReasoning(this.#text, after, this.#settings);
    if (end !== undefined) return this.#startSection(end);
    const { length } = this.#text;
    return this.#foundFrom(0) ? length : this.#add("open", at, length, cutOffAt(length));
  }

  #fenceMarks(at: number, marks: string): number {
    const action = readFenceMarks(this.#text, at, marks, this.#fence);
    if (action === "ignore") return at + marks.length;
    this.#closeFence(at);
    if (action === "close") return at + marks.length;
    this.#fence = action;
    return this.#startSection(action.contentStart);
  }

  #closeFence(end: number): void {
    const fence = this.#fence;
    // A `json` fence promises the answer, so one without it must not let a lower rank win.
    if (
      fence?.rank === RANK.jsonFence && fence.startsLine && !this.#foundFrom(fence.contentStart)
    ) {
      this.#add("broken", fence.contentStart, end);
    }
    this.#fence = undefined;
    this.#forgetBrackets();
  }

  /** Whether more than noise was found from `offset` on. */
  #foundFrom(offset: number): boolean {
    const last = this.#findings.findLast(({ start, state }) => start < offset || state !== "noise");
    return last !== undefined && last.start >= offset;
  }

  #forgetBrackets(): void {
    this.#brackets = [];
    this.#throughBroken = undefined;
  }

  /**
   * A section is the text, a fence's content or what follows reasoning. Prose is full of numbers
   * and quotations, so a scalar counts only if it is the whole section.
   */
  #startSection(offset: number): number {
    const text = this.#text;
    this.#forgetBrackets();
    const start = skipBlank(text, skip(SPACE, text, offset), true);
    this.#sectionStart = start;
    const end = scanScalar(text, start, this.#settings);
    if (typeof end !== "number") {
      return end.truncated && text[start] === '"' ? this.#add("open", start, text.length) : start;
    }
    const next = skipBlank(text, skip(SPACE, text, end), true);
    if (matchFrom(this.#fence ? FENCE_END : SECTION_END, text, next)) {
      return this.#add("whole", start, end);
    }
    // A string with a line to itself is no answer, but nor are the brackets in it.
    return /[\n\r]/.test(text.slice(end, next)) ? end : start;
  }
}
