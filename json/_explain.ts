// Words a syntax error. A scan says only "expected a key"; this adds the likely cause, such as a
// trailing comma, and the remedy.
import { matchFrom } from "../internal/text.ts";
import { invalidJson, type ScanFault, type SyntaxFault } from "./_fault.ts";
import { RELAXED } from "./_grammar.ts";
import { skipBlank } from "./_text.ts";
import { EXPECTED, scanKey } from "./_tokens.ts";
import type { JsonDecodeError } from "./error.ts";

const COMMENT = /\/[/*]/y;
const PYTHON_WORD = /(?:True|False|None)\b/y;
const CURLY_QUOTE = /[“”„‘’]/y;
// The line goes on after a string, as in `"f("11")"`. `"a" "b"` more likely lacks a comma.
const TEXT_AFTER_QUOTE = /(?<=(["']) {0,8})(?!(?<= )["']|[\]}])/y;
const LIKE_LATEX = /\\(?:[([]|[a-z]{2})/y;
const FENCE_MARKS = /```|~~~/;
const CLOSING_FENCE = /\s*(?:```|~~~)(?![`~]*[A-Za-z])/y;
const LAST_LINE = /[\]}][ \t]*\r?\n\s*$/;
// The string's first curly quote stands where a closing quote would, and a bracket closes after it.
const CURLY_END = /^([^“”]*)[“”]\s*(?:[,:][^\]}]*)?[\]}]/;

/** The error for `fault` in `text`, the whole input. A `remedy` ends its message. */
export function syntaxError(
  text: string,
  fault: SyntaxFault | ScanFault,
  remedy?: string,
): JsonDecodeError {
  const cause = "wanted" in fault ? causeOf(text, fault) : fault;
  return invalidJson(text, remedy ? { ...cause, reason: `${cause.reason}; ${remedy}` } : cause);
}

function causeOf(text: string, fault: ScanFault): SyntaxFault {
  if (fault.truncated) return asFinished(text, fault) ?? fault;
  const found = habitAt(text, fault);
  if (found) return { ...fault, reason: `${fault.reason}, found ${found}` };
  const advice = adviceOnEscapes(text, fault);
  return advice ? { ...fault, reason: `${fault.reason}; ${advice}` } : fault;
}

/** Says how to write LaTeX, a path or code in a string. These messages go back to a model. */
function adviceOnEscapes(text: string, { offset, wanted }: ScanFault): string | undefined {
  if (wanted === "string" && text[offset] === "\\") {
    const option = '; for LaTeX, a LenientJsonDecoder has the option backslashes: "latex"';
    return `write a backslash as \\\\${matchFrom(LIKE_LATEX, text, offset) ? option : ""}`;
  }
  if (wanted !== "]" && wanted !== "}") return undefined;
  const quote = matchFrom(TEXT_AFTER_QUOTE, text, offset)?.[1];
  return quote && `if a quote in a string is not escaped, write it as \\${quote}`;
}

/** Names a habit from another language, and says whether `relaxed` would help. */
function habitAt(text: string, { offset, wanted, token }: ScanFault): string | undefined {
  const accepted = (habit: string) => `${habit}, which the relaxed option accepts`;
  if (wanted === "string" && text.startsWith("\\'", offset)) {
    return accepted("an escaped single quote");
  }
  if (token !== offset || wanted === "end") return undefined;
  if (matchFrom(COMMENT, text, offset)) return accepted("a comment");
  if (wanted !== "key" && wanted !== "value") return undefined;
  if (matchFrom(CURLY_QUOTE, text, offset)) {
    return "curly quotes, which even the relaxed option refuses";
  }
  if (text[offset] === "'") return accepted("single quotes");
  if (text[offset] === (wanted === "key" ? "}" : "]")) {
    return text.slice(0, offset).trimEnd().endsWith(",") ? accepted("a trailing comma") : undefined;
  }
  if (wanted === "value") {
    return matchFrom(PYTHON_WORD, text, offset) ? accepted("a Python constant") : undefined;
  }
  const end = scanKey(text, offset, RELAXED);
  const isKey = typeof end === "number" && text[skipBlank(text, end, true)] === ":";
  return isKey ? accepted("a bare key") : undefined;
}

/** The real fault, if the value only seems cut off and its writer plainly got to the end. */
function asFinished(text: string, { offset, wanted, token }: ScanFault): SyntaxFault | undefined {
  const isFenced = FENCE_MARKS.test(text.slice(0, token));
  if (wanted === "]" || wanted === "}") {
    const fenceCloses = isFenced && matchFrom(CLOSING_FENCE, text, offset) !== null;
    const reason = `${EXPECTED[wanted]}, but the fence closes`;
    return fenceCloses ? { offset, reason, truncated: false } : undefined;
  }
  if (wanted !== "string") return undefined;

  const curly = CURLY_END.exec(text.slice(token, offset));
  if (curly) {
    const reason = "a string ends in a curly quote, which even the relaxed option refuses";
    return { offset: token + curly[1]!.length, reason, truncated: false };
  }
  // A string that lacks its quote runs on over the closing fence, so the first marks in it count.
  const rest = text.slice(token);
  const marks = isFenced ? rest.search(FENCE_MARKS) : -1;
  const isClosed = marks > 0 && matchFrom(CLOSING_FENCE, rest, marks) &&
    LAST_LINE.test(rest.slice(Math.max(0, marks - 64), marks));
  return isClosed ? { offset: token, reason: EXPECTED.string, truncated: false } : undefined;
}
