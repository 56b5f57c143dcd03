// Refuses what only a shell could do. Passed on as text, `rm -rf dist && cp -r src dist` would
// delete `src`. No message quotes a word, since one may be a secret.
import { fail, outline, type Part } from "./_words.ts";

const OPERATOR = /[<>]\(|\|[|&]?|&&|;|<{1,3}|&?>>?|&/;

/** No script means these as operators: `pkg>=2`, `->`, `<b>`, `%h|%s` and the `&` of `?a=1&b=2`. */
const PLAIN_TEXT = /[<>]=|^[-=]>$|<[^<>|&;]+>(?![\w./"'])|[|;](?=%)|(?<=[^&])&(?=[\w"%.[\]-]+=)/g;

/** The pattern of a word that a shell would replace, its name, and what to write in its place. */
type Expansion = readonly [RegExp, string, string];

/** A shell replaces these in double quotes too. */
const SUBSTITUTIONS: readonly Expansion[] = [
  [/\$\(/, "$(…)", "Run that command first, and pass its text() in ${}"],
  [/\$[\w@*?$!#]/, "$NAME", "Pass the value in ${}, as in ${process.env.NAME}"],
];

const EXPANSIONS: readonly Expansion[] = [
  [/^#/, "#", "Move the comment out of the template"],
  ...SUBSTITUTIONS,
  [/\$'/, "$", "In place of $'a\\tb', write \"a\\tb\""],
  [/\*/, "*", "List the files yourself and pass the array in ${}, or use Command.shell()"],
  [/^~/, "~", "Pass the folder in ${}, as in ${os.homedir()}"],
  [/\{(?:[^{}]*,[^{}]*|[\w"]+\.\.[\w".]+)\}/, "{a,b}", "Write each word out, or pass an array"],
];

/** Throws a `TypeError` that says what to write. `lines` has the words of each line. */
export function refuseShellSyntax(lines: readonly (readonly Part[][])[]): void {
  const words = lines.flat();
  const unquoted = words.map((word) => outline(word));
  refuseOperators(unquoted);
  refuseExpansions(unquoted, EXPANSIONS);
  refuseExpansions(words.map((word) => outline(word, '"')), SUBSTITUTIONS);
  if (lines.slice(1).every(([first]) => /^[-"']/.test(outline(first!)))) return;
  fail(
    "no shell reads it, so a later line would be more arguments of the first. " +
      "Use a run for each command. If it is one command, end each line with a backslash",
  );
}

function refuseOperators(words: readonly string[]): void {
  const hasExec = words.some((word) => /^-(?:exec|ok)(?:dir)?$/.test(word));
  for (const word of words) {
    if (hasExec && word === ";") continue; // It ends the `-exec` of `find`.
    const operator = OPERATOR.exec(word.replace(PLAIN_TEXT, '"'))?.[0];
    if (!operator) continue;
    refuse(operator, "Use separate runs, pipe(), the stdin and stdout options, or Command.shell()");
  }
}

function refuseExpansions(words: readonly string[], expansions: readonly Expansion[]): void {
  for (const [pattern, name, advice] of expansions) {
    if (words.some((word) => pattern.test(word))) refuse(name, advice);
  }
}

function refuse(syntax: string, advice: string): never {
  fail(
    `no shell reads it, so the program would get ${syntax} as plain text. ${advice}. ` +
      `If you mean the text, put it in single quotes: '${syntax}'`,
  );
}
