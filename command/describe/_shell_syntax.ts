// What a shell would act on is plain text in a template, as `ssh host a && b` needs. Far more often
// the writer expects a shell, and `rm -rf dist && cp -r src dist` then deletes `src`.
//
// The functions take the words of each line, with `"` for each part that is quoted or a value. Their
// answers quote no word, since one may be a secret.

type Lines = readonly (readonly string[])[];

// Alone; a redirection before its file, but not `>=2` or `<b>`; within a word; at a word's end.
const OPERATOR =
  /^(?:\|[|&]?|&&?|;|<{1,3}|[\d&]?>>?(?:&[\d-])?)$|^[\d&]?>>?(?=[a-z_"./~$])|^<(?=[a-z_"./~][^>]*$)|&&|;$/i;

// `<<<y`, `<<EOF`, `<(ls)`, `|wc`, `ls|`. In the middle of a word, as in `%h|%s`, it is mostly text.
const JOINED_OPERATOR = /^(?:<<<?|[<>]\(|\|+)|\|+$/;
const OPERATOR_ADVICE =
  "Use separate runs, pipe(), the stdin and stdout options, or Command.shell()";

/** The pattern of a word that a shell would replace, its name, and what to write in its place. */
type Expansion = readonly [RegExp, string, string];

/** A shell replaces these in double quotes too. */
const SUBSTITUTIONS: readonly Expansion[] = [
  [/\$\(/, "$(…)", "Run that command first, and pass its text() in ${}"],
  [/\$[\w@*?]/, "$NAME", "Pass the value in ${}, as in ${process.env.NAME}"],
];

const OTHER_EXPANSIONS: readonly Expansion[] = [
  [/\*/, "*", "List the files yourself and pass the array in ${}, or use Command.shell()"],
  [/^~/, "~", "Pass the folder in ${}, as in ${os.homedir()}"],
  [/\{[^{}]*,[^{}]*\}/, "{a,b}", "Write each word out, or pass an array in ${}"],
  [/^#$/, "#", "Move the comment out of the template"],
];

/** What is wrong and what to write, if a shell would see several commands or a redirection. */
export function findControl(lines: Lines): string | undefined {
  const operator = findOperator(lines.flat());
  if (operator !== undefined) return asText(operator, OPERATOR_ADVICE);
  const startsCommand = (line: readonly string[]) => !/^[-"]/.test(line[0]!);
  if (!lines.slice(1).some(startsCommand)) return undefined;
  return "passes a later line to the program as more arguments, where a shell would run it as a " +
    "command. Use a run for each command. If it is one command, end each line with a backslash";
}

/** What is wrong and what to write, if a shell would replace a word. */
export function findExpansion(lines: Lines): string | undefined {
  return findIn(lines.flat(), [...SUBSTITUTIONS, ...OTHER_EXPANSIONS]);
}

/** The same for what `$` passes on, and only warns of. `quoted` is the text in double quotes. */
export function findDoubt(words: readonly string[], quoted: readonly string[]): string | undefined {
  return findJoinedOperator(words) ??
    findIn(quoted, SUBSTITUTIONS)?.replace("in quotes", "in single quotes");
}

/** The same for an operator that no space sets apart. */
export function findJoinedOperator(words: readonly string[]): string | undefined {
  const operator = words.map((word) => JOINED_OPERATOR.exec(word)?.[0]).find(Boolean);
  return operator && asText(operator, OPERATOR_ADVICE);
}

function findIn(words: readonly string[], expansions: readonly Expansion[]): string | undefined {
  for (const [pattern, name, advice] of expansions) {
    if (words.some((word) => pattern.test(word))) return asText(name, advice);
  }
  return undefined;
}

function findOperator(words: readonly string[]): string | undefined {
  const endsExec = words.some((word) => /^-(?:exec|ok)(?:dir)?$/.test(word)); // as `find` has it
  return words.filter((word) => !(endsExec && word === ";"))
    .map((word) => OPERATOR.exec(word)?.[0]).find(Boolean);
}

function asText(syntax: string, advice: string): string {
  return `passes ${syntax} to the program as plain text, since no shell reads it. ${advice}. ` +
    `If you mean the text, put it in quotes: '${syntax}'`;
}
