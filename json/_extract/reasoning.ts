// The markers between which models think aloud.
import { matchFrom } from "../../internal/text.ts";
import type { Grammar } from "../_grammar.ts";
import { scanValue } from "../_scan.ts";
import type { DecodeRules } from "../options.ts";

/** One way to mark reasoning. */
export interface Block {
  readonly open: RegExp;
  readonly close: RegExp;
  /** What ends reasoning whose opening marker was part of the prompt. */
  readonly alone: RegExp;
}

/** The markers that one decoder knows. */
export interface Markers {
  readonly blocks: readonly Block[];
  /** The next marker as group 1, or else the next of the other marks that a search stops at. */
  readonly marks: RegExp;
}

// deno-lint-ignore no-control-regex
const OTHER_MARKS = /[[\]{}]|\x1b\]?|```+|~~~+/;
const OPENER = /[[{]/;

const made = new WeakMap<DecodeRules["reasoningTags"], Markers>();

export function markersOf({ reasoningTags }: DecodeRules): Markers {
  let markers = made.get(reasoningTags);
  if (markers) return markers;
  const blocks = [
    ...reasoningTags.map((tag) =>
      typeof tag === "string" ? element(literal(tag)) : between(...tag)
    ),
    ...["think(?:ing)?", "reasoning", "thoughts?", "scratchpad"].map(element),
    between("[THINK]", "[/THINK]"),
    between("◁think▷", "◁/think▷"),
    between("<|begin_of_thought|>", "<|end_of_thought|>"),
    between("<|START_THINKING|>", "<|END_THINKING|>"),
    between("<|channel>thought", "<channel|>"),
    analysisChannel(),
  ];
  const any = blocks.map(({ open, alone }) => `${open.source}|${alone.source}`).join("|");
  // A marker in `inline code` is only a mention.
  markers = { blocks, marks: new RegExp(`(${any})(?!\`[^\`])|${OTHER_MARKS.source}`, "gi") };
  made.set(reasoningTags, markers);
  return markers;
}

function block(open: string, close: string, flags = "", alone = close): Block {
  return {
    open: new RegExp(open, `y${flags}`),
    close: new RegExp(close, `g${flags}`),
    alone: new RegExp(alone, `y${flags}`),
  };
}

/** A tag in either case, with any namespace and attributes. */
function element(name: string): Block {
  const tag = `(?:[\\w.-]{1,32}:)?${name}`;
  return block(`<${tag}(?: [^<>\\n]{0,128}[^<>\\n/])?>`, `</${tag}>`, "i");
}

function between(open: string, close: string): Block {
  return block(literal(open), literal(close));
}

/** The Harmony format. A server that drops its special tokens leaves `assistantfinal`. */
function analysisChannel(): Block {
  const channel = literal("<|channel|>");
  const header = `(?:[^<\\n]|<\\|constrain\\|>){0,128}${literal("<|message|>")}`;
  const answer = `${channel}(?:final|commentary)${header}|assistantfinal`;
  const end = `${literal("<|end|>")}(?:\\s{0,8}<\\|start\\|>assistant(?:${answer}))?`;
  return block(
    `${channel}analysis`,
    `${end}|${answer}`,
    "",
    `${channel}final${header}|assistantfinal`,
  );
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/**
 * The offset after the marker that closes a block, or `undefined` if none does. A marker inside a
 * string of a valid draft closes nothing, while an abandoned draft cannot hide the real one.
 */
export function skipReasoning(
  text: string,
  offset: number,
  { close }: Block,
  grammar: Grammar,
): number | undefined {
  for (let marker = matchFrom(close, text, offset); marker;) {
    const draft = text.slice(offset, marker.index).search(OPENER);
    const end = draft < 0 ? undefined : scanValue(text, offset + draft, grammar);
    if (end === undefined || (typeof end !== "number" && end.offset >= marker.index)) {
      return marker.index + marker[0].length;
    }
    offset = typeof end === "number" ? end : end.offset;
    if (offset > marker.index) marker = matchFrom(close, text, offset);
  }
  return undefined;
}
