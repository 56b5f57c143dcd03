import type { Secret } from "../../internal/secrecy/mod.ts";
import { checkText } from "./_check.ts";
import { join } from "./_joined.ts";
import { Command, type CommandArgument } from "./command.ts";

/**
 * Writes a {@linkcode Command} as a line. The literal text is split at white space, except inside
 * quotes. Each `${}` is one argument, or part of one, whatever it holds; an array is several. No
 * shell is involved, so `|`, `>`, `*` and `$HOME` are plain text.
 *
 * @example
 * ```ts
 * import { cmd } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const message = "fix; rm -rf *";
 * const files = ["a b.txt", "c.txt"];
 * assertEquals(
 *   cmd`git commit --message=${message} -- ${files}`.args,
 *   ["commit", "--message=fix; rm -rf *", "--", "a b.txt", "c.txt"],
 * );
 * ```
 */
export function cmd(
  template: TemplateStringsArray,
  ...values: readonly (CommandArgument | readonly CommandArgument[])[]
): Command {
  if (!Array.isArray(template?.raw)) fail("cmd is a template tag, as in cmd`git status`");
  const words: (string | Secret)[] = [];
  let word: (string | Secret)[] | undefined;
  let quote: string | undefined;
  const endWord = () => {
    if (word) words.push(join(word));
    word = undefined;
  };

  for (const [index, literal] of template.entries()) {
    if (literal === undefined) {
      fail("the template has an invalid escape; write a backslash as \\\\");
    }
    for (const char of literal) {
      if (char === quote) quote = undefined;
      else if (quote === undefined && " \t\r\n".includes(char)) endWord();
      else if (quote === undefined && (char === '"' || char === "'")) {
        quote = char;
        word ??= [];
      } else (word ??= []).push(char);
    }
    if (index === values.length) break;

    const value = values[index];
    const what = `value ${index + 1} of the template`;
    if (!Array.isArray(value)) {
      (word ??= []).push(checkText(what, value));
      continue;
    }
    const after = template[index + 1] ?? "";
    const endsWord = after === "" ? index === values.length - 1 : /^[ \t\r\n]/.test(after);
    if (word || !endsWord) fail(`value ${index + 1} is an array, so it must stand alone`);
    for (const item of value) words.push(checkText(`an item in ${what}`, item));
  }
  if (quote !== undefined) fail(`a ${quote} is never closed`);
  endWord();

  const [program, ...args] = words;
  if (typeof program !== "string") fail("it must begin with a program, which cannot be a Secret");
  return new Command(program, { args });
}

function fail(reason: string): never {
  throw new TypeError(`Cannot build the command: ${reason}`);
}
