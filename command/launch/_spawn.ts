import { reveal } from "../describe/_check.ts";
import { foldVariable, mergeEnv, type Variables } from "../describe/_env.ts";
import type { RunRules } from "../describe/_rules.ts";
import { type Command, isShell } from "../describe/command.ts";
import { Failure, reasonOf, showPath } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import { type Child, codeOf, type SpawnRequest } from "../runtime/_interface.ts";
import { shellPath, windowsPath } from "../runtime/_shell.ts";
import { partsOf } from "./_folders.ts";
import { withLocalBin } from "./_local_bin.ts";

/** What a shell does itself, and what takes its place here. */
const SHELL_WORDS = [
  [/^\w+=|^(?:export|set|unset)$/, "the env option"],
  [/^(?:cd|pushd|popd)$/, "the cwd option"],
  [
    /^(?:[.:!{]|\[\[|\(.*|alias|case|command|eval|exec|exit|for|hash|if|read|source|time|trap|type|ulimit|umask|until|wait|while)$/,
    "Command.shell()",
  ],
] as const;

/**
 * Turns a command into what a runtime spawns, but for its streams. `mark` is the name of one more
 * variable. Throws a `Failure`.
 */
export function spawnRequest(
  command: Command,
  settings: RunRules,
  mark: string | undefined,
): Omit<SpawnRequest, "stdin" | "stdout" | "stderr"> {
  const args = command.args.map(reveal);
  const cwd = command.cwd ?? settings.cwd;
  const own = settings.localBin ? mergeEnv(command.env, localPath(command, cwd)) : command.env;
  const pwd = cwd === undefined || command.clearEnv ? {} : workingFolder(cwd);
  const { env, clearEnv } = environment({ ...pwd, ...own }, command.clearEnv);
  if (mark) env[mark] = "1";
  // The system would cut the text at the NUL, or a runtime would quote it in an error.
  const at = args.findIndex(hasNul);
  const name = Object.keys(env).find((name) => hasNul(env[name]!));
  if (at >= 0) throw failure(`argument ${at + 1} holds a NUL character`);
  if (hasNul(command.program + cwd)) throw failure("a path holds a NUL character");
  if (name !== undefined) throw failure(`the variable ${name} holds a NUL character`);

  // cmd.exe does not read arguments as other programs do. With /s it strips one pair of quotes.
  const verbatim = isShell(command) && runtime.isWindows();
  if (verbatim) args.push(`"${args.pop()}"`);
  const shell = verbatim ? () => windowsPath("cmd") : shellPath;
  const program = isShell(command) ? shell() : command.program;
  return { program, args, cwd, env, clearEnv, verbatim };
}

/** Throws a `Failure`. */
export function spawn(request: SpawnRequest): Child {
  try {
    return runtime.spawn(request);
  } catch (error) {
    const { program, cwd = "." } = request;
    const isPath = /[/\\]/.test(program);
    const reason = reasonOf(error, {
      ENOENT: isPath
        ? "the program, or its interpreter, was not found"
        : "the program was not found on PATH",
      EACCES: "permission to execute the program was denied",
      NoDirectory: `the working directory ${showPath(cwd)} does not exist, or is no directory`,
      NotCapable: "Deno's permission is missing; add the program to --allow-run",
      LoaderVariable: "Deno's permission is missing; an LD_ or DYLD_ variable needs --allow-run " +
        "without a list, or use clearEnv",
      BatchLineBreak: "it is a batch file, and cmd.exe cannot pass on an argument that holds a " +
        "line break; use a file, stdin or env",
      BatchTooLong: "it is a batch file, and its arguments are too long for cmd.exe",
      NoInterpreter: "the program's interpreter was not found, or the system refused a new process",
    });
    const code = codeOf(error);
    const hint = code === "ENOENT" ? hintFor(program) : "";
    throw failure(reason, hint, code === "ENOENT" || code === "NoInterpreter");
  }
}

/** What to write in place of a "program" that only a shell understands. */
function hintFor(program: string): string {
  const advice = SHELL_WORDS.find(([pattern]) => pattern.test(program))?.[1];
  if (advice) return `; it is a shell's word, and no shell reads the line, so use ${advice}`;
  return /\s/.test(program) ? "; arguments go in args, not in the program's name" : "";
}

/** A shell keeps `PWD` up to date, and programs such as `make` trust it. */
function workingFolder(cwd: string | URL): Variables {
  if (runtime.isWindows()) return {};
  try {
    return { PWD: partsOf(cwd).join("/") || "/" };
  } catch {
    return {}; // The parent's folder is gone, or the URL is not UTF-8. The spawn may still work.
  }
}

function environment(
  own: Variables,
  clearEnv: boolean,
): { env: Record<string, string>; clearEnv: boolean } {
  // A runtime can add variables, but to remove one it must be given all the others.
  const rebuild = !clearEnv && Object.values(own).includes(undefined);
  const inherited = rebuild
    ? readParent(
      runtime.inheritedEnv,
      "removing a variable needs --allow-env without a list, " +
        "or use clearEnv",
    )
    : {};
  const set = Object.entries(mergeEnv(inherited, own))
    .flatMap(([name, value]) => value === undefined ? [] : [[name, reveal(value)]]);
  return { env: Object.fromEntries(set), clearEnv: clearEnv || rebuild };
}

function localPath({ env }: Command, cwd: string | URL | undefined): Variables {
  const own = Object.entries(env).findLast(([name]) => foldVariable(name) === "PATH")?.[1];
  const read = () => withLocalBin(own === undefined ? runtime.variable("PATH") : reveal(own), cwd);
  return { PATH: readParent(read, "localBin needs --allow-env=PATH") };
}

function readParent<T>(read: () => T, need: string): T {
  try {
    return read();
  } catch (error) {
    throw failure(reasonOf(error, { NotCapable: `Deno's permission is missing; ${need}` }));
  }
}

function hasNul(text: string): boolean {
  return text.includes("\0");
}

function failure(reason: string, hint = "", notFound = false): Failure {
  return new Failure("SpawnFailed", `did not start: ${reason}${hint}`, { reason, notFound });
}
