import type { Secret } from "../../internal/secrecy/mod.ts";
import { checkText } from "./_check.ts";
import { join } from "./_joined.ts";
import { warnOfOperator } from "./_operators.ts";
import { fail, outline, readWord, splitWords } from "./_words.ts";
import { Command, type CommandArgument } from "./command.ts";

/**
 * Writes a {@linkcode Command} as a line. The literal text is split at white space, except inside
 * quotes. Each `${}` is one argument, or part of one, whatever it holds; an array is several. No
 * shell is involved, so `|`, `>`, `*` and `$HOME` are plain text, and an operator that is not
 * in quotes gets a warning on stderr. The backslashes of a path or a pattern are kept.
 *
 * @throws {TypeError} If a value is no argument, a quote is left open, or a backslash is unclear.
 *
 * @example Values stay whole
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
  const words = splitWords(template.raw);
  const [program, ...args] = words.flatMap((word): (string | Secret)[] => {
    const parts = readWord(word);
    const list = parts.find((part) => typeof part === "number" && Array.isArray(values[part]));
    if (typeof list !== "number") {
      const text = (part: string | number) =>
        typeof part === "string" ? part : checkText(nameOf(part), values[part]);
      return [join(parts.map(text))];
    }
    if (parts.length > 1) fail(`value ${list + 1} is an array, so it must stand alone`);
    return Array.from(
      values[list] as unknown[],
      (item) => checkText(`an item in ${nameOf(list)}`, item),
    );
  });
  if (typeof program !== "string") fail("it must begin with a program, which cannot be a Secret");
  warnOfOperator(template, () => words.map(outline), cmd);
  return new Command(program, { args });
}

function nameOf(position: number): string {
  return `value ${position + 1} of the template`;
}
