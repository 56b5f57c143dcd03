import { JsonDecodeError } from "./error.ts";

/**
 * A place where text stops being JSON. It is a plain record and not an error, because a search
 * through prose meets many, and a stack trace for each would cost more than the search.
 */
export interface SyntaxFault {
  readonly offset: number;
  /** Fixed words, never a piece of the input. */
  readonly reason: string;
  readonly truncated: boolean;
}

/** A fault that a scan found. */
export interface ScanFault extends SyntaxFault {
  readonly wanted: Wanted;
  /** Where the token at fault starts. */
  readonly token: number;
}

/** `string` and `comment` stand for the rest of one, and `end` for the end of the text. */
export type Wanted = "value" | "key" | ":" | "]" | "}" | "string" | "comment" | "end";

export function cutOffAt(offset: number, wanted: Wanted = "value", token = offset): ScanFault {
  return { offset, reason: "the input ends before the value does", truncated: true, wanted, token };
}

export function noValueAt(offset: number): SyntaxFault {
  return { offset, reason: "the text holds no JSON value", truncated: false };
}

/** For a text whose only values are talked about, as in `passage [2] is empty`. */
export function onlyMentionAt(offset: number): SyntaxFault {
  const reason =
    "a value reads as part of a sentence, and outside its sentences the text holds no JSON value";
  return { offset, reason, truncated: false };
}

/** Line and column from 1. A line ends at LF, CRLF or CR. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x0a || (code === 0x0d && text.charCodeAt(at + 1) !== 0x0a)) {
      line++;
      lineStart = at + 1;
    }
  }
  return { line, column: offset - lineStart + 1 };
}

export function invalidJson(
  text: string,
  { offset, reason, truncated }: SyntaxFault,
): JsonDecodeError {
  const { line, column } = positionOf(text, offset);
  const message = `Cannot decode JSON at line ${line}, column ${column}: ${reason}`;
  return new JsonDecodeError("InvalidJson", message, { line, column, truncated });
}
