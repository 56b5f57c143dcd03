import { isTemplate, readTemplate } from "./_read_template.ts";
import { findControl, findJoinedOperator } from "./_shell_syntax.ts";
import { placeOfCall, warn } from "./_warning.ts";
import { fail, outline } from "./_words.ts";
import type { Command, CommandArgument } from "./command.ts";

/** The language makes one template object for each place in the source. */
const checked = new WeakSet<TemplateStringsArray>();

/**
 * Writes a {@linkcode Command} as a line. The literal text is split at white space, except inside
 * quotes. Each `${}` is one argument, or part of one, whatever it holds; an array is several. No
 * shell is involved, so `|`, `>`, `*` and `$HOME` are plain text. An operator that is not
 * in quotes gets a warning on stderr, as does a line that looks like a second command. The
 * backslashes of a path or a pattern are kept.
 *
 * It runs nothing. Give the command to {@linkcode run}, or write the line with {@linkcode $}.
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
  if (!isTemplate(template)) fail("cmd is a template tag, as in cmd`git status`");
  const { command, lines } = readTemplate(template, values);
  if (!checked.has(template)) {
    checked.add(template);
    const outlines = lines.map((words) => words.map((word) => outline(word)));
    const problem = findControl(outlines) ?? findJoinedOperator(outlines.flat());
    if (problem) warn(`cmd\`…\`${placeOfCall(cmd)} ${problem}`);
  }
  return command;
}
