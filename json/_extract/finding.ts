import type { SyntaxFault } from "../_fault.ts";
import type { Span } from "../_text.ts";

/** Where a finding stands. Only the highest rank present counts. */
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
