import type { Secret } from "../../internal/secrecy/mod.ts";
import { checkText } from "./_check.ts";
import { join } from "./_joined.ts";
import { refuseShellSyntax } from "./_shell_syntax.ts";
import { fail, readWord, splitLines, type Word } from "./_words.ts";
import { Command, type CommandArgument } from "./command.ts";

/** The words of each template that has passed. One place in the source has one template object. */
const checked = new WeakMap<TemplateStringsArray, Word[]>();

/**
 * Writes a {@linkcode Command} as a line. The literal text is split at white space, except inside
 * quotes. Each `${}` is one argument, or part of one, whatever it holds; an array is several. No
 * shell reads the line, so `&&`, `|`, `>`, `*`, `~` and `$HOME` are refused. Put them in single
 * quotes if you mean the text. The backslashes of a path or a pattern are kept.
 *
 * It runs nothing. Give the command to {@linkcode run}, or write the line with {@linkcode $}.
 *
 * @throws {TypeError} If the line needs a shell, a value is no argument, a quote is left open, or a
 * backslash is unclear.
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
  if (!isTemplate(template)) fail("cmd is a template tag, as in cmd`git status`");
  const [program, ...args] = wordsOf(template).flatMap((word) => argumentsOf(word, values));
  if (typeof program !== "string") {
    fail("it must begin with a program, which cannot be a Secret; a variable goes in env");
  }
  return new Command(program, { args });
}

export function isTemplate(value: unknown): value is TemplateStringsArray {
  return Array.isArray(Object(value).raw);
}

function wordsOf(template: TemplateStringsArray): Word[] {
  if (!checked.has(template)) {
    const lines = splitLines(template.raw);
    refuseShellSyntax(lines);
    checked.set(template, lines.flat().map(readWord));
  }
  return checked.get(template)!;
}

function argumentsOf(word: Word, values: readonly unknown[]): (string | Secret)[] {
  const list = word.find((part) => typeof part === "number" && Array.isArray(values[part]));
  if (typeof list !== "number") {
    const text = (part: string | number) =>
      typeof part === "string" ? part : checkText(nameOf(part), values[part]);
    return [join(word.map(text))];
  }
  if (word.length > 1) fail(`value ${list + 1} is an array, so it must stand alone`);
  return Array.from(
    values[list] as unknown[],
    (item) => checkText(`an item in ${nameOf(list)}`, item),
  );
}

function nameOf(position: number): string {
  return `value ${position + 1} of the template`;
}
