// How Windows names variables, finds programs and starts batch files. Nothing here touches the
// system, so it can be tested on any.
import { codedError } from "./_interface.ts";

type Variables = Readonly<Record<string, string | undefined>>;

/** cmd.exe reads no longer line. */
const MAX_LINE = 8191;

/** The value of a variable whose name may be in any case. Of several, the last counts. */
export function variable(env: Variables, name: string): string | undefined {
  const upper = name.toUpperCase();
  return Object.entries(env).findLast(([key]) => key.toUpperCase() === upper)?.[1];
}

/** The full path of a system program. By its bare name, a file in the working directory wins. */
export function systemProgram(name: string, env: Variables): string {
  const root = variable(env, "SystemRoot") || "C:\\Windows";
  return `${root.replace(/[\\/]$/, "")}\\System32\\${name}.exe`;
}

/**
 * The files that `program` can mean, in order. A relative one starts from the child's directory,
 * which is searched last, so that a file there cannot stand in for an installed program.
 */
export function windowsCandidates(program: string, env: Variables): string[] {
  // Of the other kinds in PATHEXT, such as .js, Windows starts none without an interpreter.
  const endings = (variable(env, "PATHEXT") || ".COM;.EXE;.BAT;.CMD").toLowerCase().split(";")
    .map((ending) => ending.trim()).filter((ending) => /^\.(?:com|exe|bat|cmd)$/.test(ending));
  // A file with no ending is passed over: beside `npm.cmd` stands `npm`, a script for sh.
  const names = [...(/\.[^\\/.]+$/.test(program) ? [""] : []), ...endings]
    .map((ending) => program + ending);
  if (/[\\/:]/.test(program)) return names;
  const folders = (variable(env, "PATH") ?? "").match(/(?:"[^"]*"|[^;])+/g) ?? [];
  return [...folders, "."].flatMap((folder) =>
    names.map((name) => `${folder.replaceAll('"', "").replace(/[\\/]$/, "")}\\${name}`)
  );
}

/** Windows drops the dots and spaces at the end of a name. */
export function isBatchFile(path: string): boolean {
  return /\.(?:bat|cmd)[. ]*$/i.test(path);
}

/**
 * The arguments with which cmd.exe runs a batch file and leaves each of `args` as it is. They must
 * be joined verbatim. Throws if that cannot be done.
 */
export function batchArguments(file: string, args: readonly string[]): string[] {
  // A line break ends the command, and cmd.exe takes Ctrl-Z for one.
  // deno-lint-ignore no-control-regex
  if (args.some((arg) => /[\r\n\x1a]/.test(arg))) throw codedError("BatchLineBreak");
  const line = [`"${file}"`, ...args.map(quoted)].join(" ");
  // Nothing escapes a percent sign on a command line, but one that opens no name stays. So each is
  // followed at once by an expansion that gives nothing: an empty slice of the directory's name.
  const safe = line.replaceAll("%", "%%cd:~,%");
  // No AutoRun commands, slices on, no expansion of !NAME!, and only the outer quotes are stripped.
  const all = ["/d", "/e:on", "/v:off", "/s", "/c", `"${safe}"`];
  // The path of cmd.exe counts too, and is given the most that a path can take.
  if (all.join(" ").length > MAX_LINE - 260) throw codedError("BatchTooLong");
  return all;
}

/**
 * Between quotes, `&`, `|`, `<`, `>` and `^` are text, also when the file passes `%*` on and they
 * are read a second time. A quote is doubled, since cmd.exe would take `\"` for the closing one.
 * Backslashes before a quote are doubled for the program that finally splits the line.
 */
function quoted(argument: string): string {
  if (/^[\w.:/\\@+-]+$/.test(argument)) return argument; // So `if %1 == build` works.
  return `"${argument.replace(/(?<!\\)(\\*)("|$)/g, "$1$1$2$2")}"`;
}
