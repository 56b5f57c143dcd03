import { showAs } from "../../internal/inspect.ts";
import { checkNames, checkSwitch } from "../../internal/options.ts";
import type { Secret } from "../../internal/secrecy/mod.ts";
import { runtime } from "../runtime/_current.ts";
import { checkPath, checkSuccessCodes, checkText, refuseArgument } from "./_check.ts";
import { checkEnv, mergeEnv } from "./_env.ts";
import { maskCommand } from "./_masked.ts";
import { checkInput, type CommandInput } from "./stdin.ts";

/** One argument, or the value of one variable. The child gets it as text, a `Secret` revealed. */
export type CommandArgument =
  | string
  | number
  | bigint
  | URL
  | Secret<string | number | bigint | URL>;

/** What a {@linkcode Command} holds besides its program. */
export interface CommandOptions {
  /**
   * The arguments. Each reaches the program whole; no shell reads them.
   * @default {[]}
   */
  readonly args?: readonly CommandArgument[] | undefined;
  /** The child's working directory. It wins over the runner's. */
  readonly cwd?: string | URL | undefined;
  /** Variables to set on top of the inherited ones. `undefined` removes one. */
  readonly env?: Readonly<Record<string, CommandArgument | undefined>> | undefined;
  /**
   * Whether the child inherits no variable.
   * @default {false}
   */
  readonly clearEnv?: boolean | undefined;
  /**
   * What the child reads. It wins over the `stdin` of the run.
   * @default {"null"}
   */
  readonly stdin?: CommandInput | undefined;
  /** The exit codes that count as success, or `"any"`. They win over those of the run. */
  readonly successCodes?: readonly number[] | "any" | undefined;
}

const OPTION_NAMES = ["args", "cwd", "env", "clearEnv", "stdin", "successCodes"];
const shellCommands = new WeakSet<Command>();

/** `command` with `stdin`, unless it was given an input of its own, even `"null"`. */
export let withDefaultInput: (command: Command, stdin: CommandInput) => Command;

/** Whether `command` came from `Command.shell`. */
export function isShell(command: Command): boolean {
  return shellCommands.has(command);
}

/**
 * A program with its arguments, directory, environment and input. It never changes, can be run any
 * number of times, and prints with its secrets masked. Awaiting it is a `TypeError`, since that
 * would run nothing.
 *
 * @example A password is masked in print
 * ```ts
 * import { Command } from "@keelson/kit/command";
 * import { assertEquals } from "@std/assert";
 *
 * const login = new Command("tool", { args: ["login", "--password", "hunter2"] });
 * assertEquals(String(login), '["tool", "login", "--password", "<redacted>"]');
 * assertEquals(login.with({ cwd: "build" }).cwd, "build");
 * ```
 */
export class Command {
  // Private fields, because some printers pass over `inspect` and show every public one.
  readonly #program: string;
  readonly #args: readonly (string | Secret)[];
  readonly #cwd: string | URL | undefined;
  readonly #env: Readonly<Record<string, string | Secret | undefined>>;
  readonly #clearEnv: boolean;
  readonly #stdin: CommandInput | undefined;
  readonly #successCodes: readonly number[] | "any" | undefined;

  /**
   * `program` is a name to look up on `PATH`, or a path. It is never split at spaces.
   *
   * @throws {TypeError} If `program` is empty or no string, or an option cannot be used.
   */
  constructor(program: string, options: CommandOptions = {}) {
    if (typeof program !== "string" || program === "") {
      refuseArgument("the program", "a name or a path that is not empty", program);
    }
    checkNames("a command", options, OPTION_NAMES);
    const { args = [], cwd, env = {}, clearEnv = false, stdin, successCodes } = options;
    this.#program = program;
    this.#args = checkArgs(args);
    this.#cwd = cwd === undefined ? undefined : checkPath('"cwd"', cwd);
    this.#env = checkEnv(env);
    checkSwitch("clearEnv", clearEnv);
    this.#clearEnv = clearEnv;
    this.#stdin = stdin === undefined ? undefined : checkInput(stdin);
    this.#successCodes = successCodes === undefined
      ? undefined
      : checkSuccessCodes('"successCodes"', successCodes);
  }

  /**
   * A script for `sh`, or on Windows for `cmd.exe`. Keep data out of the script: pass it in `args`,
   * which `sh` has as `"$1"`, `"$2"` and so on, or in `env`.
   *
   * @example Pass data as an argument, not in the script
   * ```ts
   * import { Command, run } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * const shout = Command.shell('echo "$1" | tr a-z A-Z', { args: ["it's; fine"] });
   * assertEquals((await run(shout)).text(), "IT'S; FINE");
   * ```
   *
   * @throws {TypeError} If `script` is no string, an option cannot be used, or there are `args` on
   * Windows.
   */
  static shell(script: string, options: CommandOptions = {}): Command {
    if (typeof script !== "string") refuseArgument("the script", "text", script);
    checkNames("a command", options, OPTION_NAMES);
    const args = checkArgs(options.args ?? []);
    const onWindows = runtime.isWindows();
    if (onWindows && args.length > 0) {
      throw new TypeError('Cannot use "args": cmd.exe would read them as part of the script');
    }
    const [program, ...first] = onWindows
      ? ["cmd.exe", "/d", "/s", "/c", script]
      : ["sh", "-c", script, ...(args.length > 0 ? ["sh"] : [])]; // The second "sh" is $0.
    const command = new Command(program!, { ...options, args: [...first, ...args] });
    shellCommands.add(command);
    return command;
  }

  /** The name or path of the program. */
  get program(): string {
    return this.#program;
  }

  /** The arguments, unmasked. Secrets stay wrapped. */
  get args(): readonly (string | Secret)[] {
    return this.#args;
  }

  /** The working directory, if the command has its own. */
  get cwd(): string | URL | undefined {
    return this.#cwd;
  }

  /** The variables that the command sets or removes, unmasked. Secrets stay wrapped. */
  get env(): Readonly<Record<string, string | Secret | undefined>> {
    return this.#env;
  }

  /** Whether the child inherits no variable. */
  get clearEnv(): boolean {
    return this.#clearEnv;
  }

  /** What the child reads, unless the command leaves that to the run. */
  get stdin(): CommandInput {
    return this.#stdin ?? "null";
  }

  /** The exit codes that count as success, if the command has its own. */
  get successCodes(): readonly number[] | "any" | undefined {
    return this.#successCodes;
  }

  /**
   * A copy with `options` in place of its own. `env` is merged, variable by variable.
   *
   * @example One more variable for one run
   * ```ts
   * import { Command } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * const build = new Command("make", { env: { CC: "clang" } });
   * assertEquals(build.with({ env: { DEBUG: 1 } }).env, { CC: "clang", DEBUG: "1" });
   * ```
   *
   * @throws {TypeError} If an option cannot be used, or it would replace the `args` of a shell
   * script.
   */
  with(options: CommandOptions): Command {
    checkNames("a command", options, OPTION_NAMES);
    if (isShell(this) && options.args !== undefined) {
      throw new TypeError('Cannot replace "args": they hold the script. Give them to shell()');
    }
    const { args = this.args, cwd = this.cwd, clearEnv = this.clearEnv, stdin = this.#stdin } =
      options;
    const { successCodes = this.successCodes } = options;
    const env = mergeEnv(this.env, checkEnv(options.env ?? {}));
    const copy = new Command(this.program, { args, cwd, env, clearEnv, stdin, successCodes });
    if (isShell(this)) shellCommands.add(copy);
    return copy;
  }

  /**
   * A pipeline in which `next` reads this command's stdout. No shell is involved. `run` and `start`
   * take it, and it fails if any stage does.
   *
   * @throws {TypeError} If `next` is no command or pipeline, or has a `stdin` of its own.
   *
   * @example Three stages
   * ```ts
   * import { cmd, run } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * const output = await run(cmd`seq 100`.pipe(cmd`sort -rn`).pipe(cmd`head -n 2`));
   * assertEquals(output.lines(), ["100", "99"]);
   * ```
   */
  pipe(next: Command | CommandPipeline): CommandPipeline {
    return new Pipeline(this, next);
  }

  /** The program and its arguments as a masked list. */
  toString(): string {
    return maskCommand(this).text;
  }

  /** The masked list, with the directory and the masked variables. `null` is a removed one. */
  toJSON(): { argv: string[]; cwd?: string; env?: Record<string, string | null> } {
    return maskCommand(this).json;
  }

  static {
    withDefaultInput = (command, stdin) => command.#stdin ? command : command.with({ stdin });
    refuseAwait(this);
    showAs(this, (command) => {
      const { text, json: { argv: _, ...rest } } = maskCommand(command);
      return `Command ${text}${Object.keys(rest).length > 0 ? ` ${JSON.stringify(rest)}` : ""}`;
    });
  }
}

/** Without this, `` await cmd`npm test` `` would run nothing, and the script would go on. */
function refuseAwait(type: { prototype: object }): void {
  Object.defineProperty(type.prototype, "then", {
    get() {
      // `await` calls `then` later, when the stack no longer has the line to mend.
      const error = new TypeError(
        "Cannot await a command, since that does not run it. Write await $`…`, or await " +
          "run(command). To return one from an async function, write return { command }",
      );
      return () => {
        throw error;
      };
    },
  });
}

function checkArgs(args: readonly CommandArgument[]): Command["args"] {
  if (!Array.isArray(args)) refuseArgument('"args"', "an array", args);
  return Object.freeze(Array.from(args, (arg, index) => checkText(`"args[${index}]"`, arg)));
}

/** Programs that run at once, each reading what the one before it writes. It never changes. */
export interface CommandPipeline {
  /** The commands, from the first to the last. */
  readonly stages: readonly Command[];
  /**
   * A longer pipeline, in which `next` reads the output of this one.
   *
   * @throws {TypeError} If `next` is no command or pipeline, or has a `stdin` of its own.
   */
  pipe(next: Command | CommandPipeline): CommandPipeline;
  /** The masked commands, with `|` between them. */
  toString(): string;
}

class Pipeline implements CommandPipeline {
  readonly stages: readonly Command[];

  constructor(before: Command | Pipeline, next: Command | CommandPipeline) {
    const after = stagesOf("the next stage", next);
    if (after[0]!.stdin !== "null") {
      throw new TypeError('Cannot use "stdin" in a later stage: it reads the stage before it');
    }
    this.stages = Object.freeze([...stagesOf("the stage", before), ...after]);
    Object.freeze(this);
  }

  pipe(next: Command | CommandPipeline): CommandPipeline {
    return new Pipeline(this, next);
  }

  toString(): string {
    return this.stages.join(" | ");
  }

  static {
    refuseAwait(this);
    showAs(this, (pipeline) => `CommandPipeline ${pipeline}`);
  }
}

/** The commands of a pipeline, or a command as the only stage. */
export function stagesOf(what: string, value: unknown): readonly Command[] {
  if (!(value instanceof Command || value instanceof Pipeline)) {
    refuseArgument(what, "a Command, from new Command(), cmd`…` or Command.shell()", value);
  }
  return value instanceof Command ? [value] : value.stages;
}
