// What a search has found so far, and how later text changes its meaning.
import type { SyntaxFault } from "../_fault.ts";
import type { Span } from "../_text.ts";

/** Where a finding stands. The answer is in the highest rank present. */
export const RANK = { bare: 0, otherFence: 1, jsonFence: 2 } as const;

/** A stretch of the text that is a value, or tries to be one. */
export interface Finding extends Span {
  readonly rank: number;
  /**
   * - `whole`: a valid value.
   * - `open`: starts like data and never closes.
   * - `broken`: plainly meant as JSON, and invalid.
   * - `noise`: invalid, and as likely a log tag, a link or a placeholder.
   */
  readonly state: "whole" | "open" | "broken" | "noise";
  /** What is wrong, where scanning the stretch by itself would not show it. */
  readonly fault?: SyntaxFault;
}

export const isWhole = ({ state }: Finding): boolean => state === "whole";

/** The findings of the highest rank that has more than noise, and the noise from there up. */
export function highestOf(findings: readonly Finding[]): Finding[] {
  const serious = findings.filter(({ state }) => state !== "noise");
  const top = serious.reduce((top, { rank }) => Math.max(top, rank), 0);
  return findings.filter(({ rank }) => rank >= top);
}

/** The findings of one text, in order. A section is a fence, or the text between fences. */
export class Findings {
  readonly all: Finding[] = [];
  #rank: number = RANK.bare;
  /** The number of findings before this section. */
  #before = 0;
  /** The number of findings that no unmatched bracket can change any more. */
  #settled = 0;
  /** The number of findings up to and including this section's last broken value. */
  #throughBroken: number | undefined;

  /** The last finding of this section. */
  get last(): Finding | undefined {
    return this.all.length > this.#before ? this.all.at(-1) : undefined;
  }

  /** Whether this section has no broken value. */
  get isSound(): boolean {
    return this.#throughBroken === undefined;
  }

  startSection(rank: number): void {
    this.#rank = rank;
    this.#before = this.#settled = this.all.length;
    this.#throughBroken = undefined;
  }

  /** Gives `end`, for the search to go on from. */
  add(state: Finding["state"], start: number, end: number, fault?: SyntaxFault): number {
    this.all.push({ state, start, end, rank: this.#rank, fault });
    if (state === "broken") this.#throughBroken = this.all.length;
    return end;
  }

  /** Forgets all but the first `count`. */
  keep(count: number): void {
    this.all.length = count;
    this.#settled = Math.min(this.#settled, count);
    if ((this.#throughBroken ?? 0) > count) this.#throughBroken = undefined;
  }

  /** Whether more than noise was found from `offset` on. */
  hasFrom(offset: number): boolean {
    const last = this.all.findLast(({ start, state }) => start < offset || state !== "noise");
    return last !== undefined && last.start >= offset;
  }

  /** Stretches the section's last broken value up to `end`, and tells whether there is one. */
  extendBroken(end: number): boolean {
    if (this.#throughBroken === undefined) return false;
    this.keep(this.#throughBroken);
    this.all.push({ ...this.all.pop()!, end });
    return true;
  }

  /** Takes the section's whole values for pieces of a larger one. */
  spoil(fault: SyntaxFault): void {
    for (; this.#settled < this.all.length; this.#settled++) {
      const finding = this.all[this.#settled]!;
      if (finding.state === "whole") {
        this.all[this.#settled] = { ...finding, state: "broken", fault };
      }
    }
  }

  /** Removes the findings of this section, and gives them. */
  takeSection(): Finding[] {
    return this.all.splice(this.#before);
  }
}
