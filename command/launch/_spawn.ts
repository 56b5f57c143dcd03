import { reveal } from "../describe/_check.ts";
import { type Command, isShell } from "../describe/command.ts";
import { Failure, reasonOf, showPath } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import type { Child, SpawnRequest } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";

/** Turns a command into what a runtime spawns. Throws a `Failure`. */
export function spawnRequest(command: Command, cwd: string | URL | undefined): SpawnRequest {
  const args = command.args.map(reveal);
  const { env, clearEnv } = environment(command);
  // The system would cut the text at the NUL, or a runtime would quote it in an error.
  const at = args.findIndex(hasNul);
  const name = Object.keys(env).find((name) => hasNul(env[name]!));
  if (at >= 0) throw failure(`argument ${at + 1} holds a NUL character`);
  if (name !== undefined) throw failure(`the variable ${name} holds a NUL character`);
  if (hasNul(command.program + cwd)) throw failure("a path holds a NUL character");

  // cmd.exe does not read arguments as other programs do. With /s it strips one pair of quotes.
  const verbatim = isShell(command) && runtime.isWindows();
  if (verbatim) args.push(`"${args.pop()}"`);
  const program = isShell(command) && !verbatim ? shellPath() : command.program;
  const stdin = typeof command.stdin === "string" ? command.stdin : "piped";
  return { program, args, cwd, env, clearEnv, stdin, output: "piped", verbatim };
}

/** Throws a `Failure`. */
export function spawn(request: SpawnRequest): Child {
  try {
    return runtime.spawn(request);
  } catch (error) {
    const { program, cwd = "." } = request;
    const isPath = /[/\\]/.test(program);
    const hint = /\s/.test(program) ? "; arguments go in args, not in the program's name" : "";
    throw failure(reasonOf(error, {
      ENOENT: isPath
        ? `the program, or its interpreter, was not found${hint}`
        : `the program was not found on PATH${hint}`,
      EACCES: "permission to execute the program was denied",
      NoDirectory: `the working directory ${showPath(cwd)} does not exist, or is no directory`,
      NotCapable: "Deno's permission is missing; add the program to --allow-run",
      LoaderVariable: "Deno's permission is missing; an LD_ or DYLD_ variable needs --allow-run " +
        "without a list, or use clearEnv",
      Refused: "the program's interpreter was not found, or the system refused a new process",
    }));
  }
}

function environment(command: Command): { env: Record<string, string>; clearEnv: boolean } {
  let entries = Object.entries(command.env);
  // A runtime can add variables, but to remove one it must be given all the others.
  const rebuild = !command.clearEnv && entries.some(([, value]) => value === undefined);
  if (rebuild) {
    const fold = (name: string) => runtime.isWindows() ? name.toUpperCase() : name;
    const own = new Set(entries.map(([name]) => fold(name)));
    entries = [...Object.entries(inherited()).filter(([name]) => !own.has(fold(name))), ...entries];
  }
  const set = entries.flatMap(([name, value]) =>
    value === undefined ? [] : [[name, reveal(value)]]
  );
  return { env: Object.fromEntries(set), clearEnv: command.clearEnv || rebuild };
}

function inherited(): Record<string, string | undefined> {
  try {
    return runtime.inheritedEnv();
  } catch (error) {
    throw failure(reasonOf(error, {
      NotCapable: "Deno's permission is missing; removing a variable needs --allow-env without " +
        "a list, or use clearEnv",
    }));
  }
}

function hasNul(text: string): boolean {
  return text.includes("\0");
}

function failure(reason: string): Failure {
  return new Failure("SpawnFailed", `did not start: ${reason}`);
}
