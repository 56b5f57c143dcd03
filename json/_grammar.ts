import { lineEndFrom, skipBlank } from "./_text.ts";

/** What a scan accepts beyond JSON. */
export interface Grammar {
  /** Raw control characters in strings. */
  readonly escapeControlChars: boolean;
  /** Terminal colour codes between tokens. */
  readonly colours: boolean;
  /** Comments and trailing commas. */
  readonly commented: boolean;
  /** Single quotes, `\'` in any string, bare keys, and Python's `True`, `False` and `None`. */
  readonly relaxed: boolean;
  /** In a reply that shows LaTeX: whether the backslash at `offset` stands for itself. */
  readonly keepsBackslash?: (text: string, offset: number) => boolean;
}

export const STRICT: Grammar = {
  escapeControlChars: false,
  colours: false,
  commented: false,
  relaxed: false,
};

export const RELAXED: Grammar = {
  escapeControlChars: true,
  colours: true,
  commented: true,
  relaxed: true,
};

const SLASH = 0x2f;

/** The offset of the next token. A comment that is never closed is not skipped. */
export function skipGap(text: string, offset: number, grammar: Grammar): number {
  // Most tokens have no gap before them.
  const code = text.charCodeAt(offset);
  return code > 0x20 && code !== SLASH ? offset : skipBlanksAndComments(text, offset, grammar);
}

function skipBlanksAndComments(text: string, offset: number, grammar: Grammar): number {
  for (;;) {
    offset = skipBlank(text, offset, grammar.colours);
    if (!grammar.commented || text.charCodeAt(offset) !== SLASH) return offset;
    if (text[offset + 1] === "/") {
      offset = lineEndFrom(text, offset);
      continue;
    }
    const end = text[offset + 1] === "*" ? text.indexOf("*/", offset + 2) : -1;
    if (end < 0) return offset;
    offset = end + 2;
  }
}
