// A shell operator in a template is plain text, as `ssh host a && b` needs. Far more often the
// writer expects a shell, and `rm -rf dist && cp -r src dist` then deletes `src`.
import { maskText } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";

// Alone; a redirection before its file, but not `>=2` or `<b>`; within a word; at a word's end.
const OPERATOR =
  /^(?:\|[|&]?|&&?|;|<{1,3}|[\d&]?>>?(?:&[\d-])?)$|^[\d&]?>>?(?=[a-z_"./~$])|^<(?=[a-z_"./~][^>]*$)|&&|;$/i;

/** The language makes one template object for each place in the source. */
const seen = new WeakSet<TemplateStringsArray>();

/**
 * Warns, once for each template, if one of its words is an operator. `words` gives them with their
 * quoted parts blanked out. `tag` is the function that the user called.
 */
export function warnOfOperator(
  template: TemplateStringsArray,
  words: () => readonly string[],
  tag: (...args: never) => unknown,
): void {
  if (seen.has(template)) return;
  seen.add(template);
  const all = words();
  const endsExec = all.some((word) => /^-(?:exec|ok)(?:dir)?$/.test(word)); // as `find` has it
  const operator = all.filter((word) => !(endsExec && word === ";"))
    .map((word) => OPERATOR.exec(word)?.[0]).find(Boolean);
  if (operator === undefined) return;
  console.warn(
    `Warning: cmd\`…\`${placeOfCall(tag)} passes ${operator} to the program as plain text, since ` +
      "no shell reads it. Use separate runs, pipe(), the stdin and stdout options, or " +
      `Command.shell(). If you mean the text, put it in quotes: '${operator}'`,
  );
}

function placeOfCall(tag: (...args: never) => unknown): string {
  const trace: { stack?: string } = {};
  Object(Error).captureStackTrace?.(trace, tag);
  const frame = /^ +at (.+)/m.exec(String(trace.stack))?.[1];
  if (frame === undefined) return "";
  return ` at ${printable(maskText(/\((.+)\)$/.exec(frame)?.[1] ?? frame))}`;
}
