// Models write LaTeX with lone backslashes. `"\sqrt"` is then bad JSON, but `"\frac"` and `"\times"`
// are good JSON for a form feed and a tab, so a parser damages them with no error.
import { matchFrom } from "../internal/text.ts";
import type { SyntaxFault } from "./_fault.ts";
import { RELAXED } from "./_grammar.ts";
import { findFault } from "./_scan.ts";
import type { Span } from "./_text.ts";
import type { DecodeRules } from "./options.ts";

const command = (names: string): string => `(?:${names.replaceAll(" ", "|")})(?![a-zA-Z])`;
const backslashBefore = (...choices: string[]) => new RegExp(`\\\\(?:${choices.join("|")})`, "y");

/** Read as an escape, these leave no word behind: `\times` is a tab and `imes`. */
const SURE = command(
  "beta bigc[au]p binom bmod boxed bullet forall frac nabla notin rho right rightarrow textbf " +
    "textit textrm therefore theta tilde times triangle",
);
/** These may be an escape and a word, as in `"1\tan apple"` or `"\text := 1"`. */
const LIKELY = command("bar begin bf big neq rangle rceil rfloor rm tanh? tau text tfrac top?");
/** Lines start with `e` or `u` too often for these ever to be kept. */
const UNSURE = command("ne neg newline ni nmid not nu");
/** The usual commands that start like no escape. */
const OTHER = command(
  "alpha angle approx cdots? choose circ cos cup [dD]elta dfrac div equiv gamma gcd geq? implies " +
    "in infty lambda l?dots left leq? lfloor ln log mod omega overline phi pi pm pmod sin sqrt sum",
);

// After a command: it stands inside `$a\neq b$`, and not between the variables of `$a\neq $b`.
const IN_MATH = /(?<=[\s("']\$(?:[^\s$"][^$"]{0,40})?\\\w+)[^$"]{0,40}(?<! )\$(?![\w({])/.source;
const DAMAGED = [
  SURE,
  `(?:${LIKELY}|[bf][a-z]+)\\{`,
  "(?<= .)neq (?!:?=)",
  `(?:${LIKELY}|${UNSURE})${IN_MATH}`,
];

/** LaTeX that JSON would take for an escape. */
const DAMAGE = backslashBefore(...DAMAGED);
/** Any LaTeX. A path such as `C:\Users` or a pattern such as `\d+` shows none. */
const LATEX = backslashBefore(...DAMAGED, OTHER, "[([{$%]", `[ac-eg-mopqsv-zA-Z]\\w*${IN_MATH}`);
const KEPT = backslashBefore(SURE, LIKELY, /[^"'\\/bfnrtu]|u(?![\da-fA-F]{4})/.source);
const AMBIGUOUS = backslashBefore(LIKELY, UNSURE);
const DOUBTS = [
  UNSURE,
  "neq\\d* ?:?=",
  // A command that no list has, or else an escape: `\flat`, `\treturn`, `a \nleq b`.
  `(?!${SURE}|${LIKELY})(?:[bf]|[rt][a-z]|${/(?<=[\w ].)(?<!\\[nrt].)n[a-z]/.source})`,
  // `\\` may end a row. Before a command or a bracket it is one backslash, and `\\\\` is two.
  /(?<!\\\\)\\(?![a-zA-Z]{2}|[()[\]{}$%|,;!]|\\\\)/.source,
];
const DOUBT = backslashBefore(...DOUBTS);
/** After a lone `\begin{`, even `\\cx` or `\\[2pt]` may end a row. */
const DOUBT_IN_ROWS = backslashBefore(...DOUBTS, "\\\\");
const ROWS = backslashBefore("begin\\{");

const REFUSED = "a lone backslash before a LaTeX command would be read as an escape; " +
  'double the backslash, or set the option backslashes to "latex" or "json"';
const DOUBTED = "a backslash could be LaTeX's or start an escape; " +
  "double every backslash of LaTeX, or write the escape in the form \\u000a";

/** The rules for one reply. They keep its lone backslashes if it shows LaTeX and `rules` allow. */
export function rulesForReply(text: string, rules: DecodeRules): DecodeRules {
  if (rules.backslashes !== "latex" || findEscape(LATEX, text) < 0) return rules;
  return { ...rules, keepsBackslash: (within, at) => matchFrom(KEPT, within, at) !== null };
}

/** The first backslash in the strings of a valid value that `rules` may read wrongly. */
export function findBadBackslash(
  text: string,
  span: Span,
  rules: DecodeRules,
): SyntaxFault | undefined {
  if (rules.backslashes === "json") return undefined;
  const source = text.slice(span.start, span.end);
  const pattern = rules.keepsBackslash ? doubtsOf(source) : DAMAGE;
  if (findEscape(pattern, source) < 0) return undefined;

  // That match may have been in a comment.
  let offset = -1;
  const look = (start: number, end: number): void => {
    const found = offset < 0 ? findEscape(pattern, source.slice(start, end)) : -1;
    if (found >= 0) offset = span.start + start + found;
  };
  findFault(source, 0, rules, { key: look, scalar: look });
  const reason = rules.keepsBackslash ? DOUBTED : REFUSED;
  return offset < 0 ? undefined : { offset, reason, truncated: false };
}

/** What is in doubt in one value of a reply that shows LaTeX. */
function doubtsOf(source: string): RegExp {
  // A model that writes LaTeX in its prose may well escape its JSON correctly.
  if (findEscape(LATEX, source) < 0 && !findFault(source, 0, RELAXED)) return AMBIGUOUS;
  return findEscape(ROWS, source) < 0 ? DOUBT : DOUBT_IN_ROWS;
}

/** The first backslash at which `pattern` matches, or -1. The second of a pair is passed over. */
function findEscape(pattern: RegExp, text: string): number {
  let at = text.indexOf("\\");
  while (at >= 0 && !matchFrom(pattern, text, at)) at = text.indexOf("\\", at + 2);
  return at;
}
