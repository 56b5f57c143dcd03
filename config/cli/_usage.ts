/** A test holds this to the version in deno.json and package.json. */
const VERSION = "0.1.0";

const HELP = `Shows and checks layered settings, and runs programs with them. A later file wins.

Usage:
  keelson run [FILE...] -- PROGRAM ARG...
                            checks, then runs PROGRAM with the variables
  keelson export [FILE...]  those variables, for eval in a shell
  keelson explain [FILE...] every key with its value and origin, secrets masked
  keelson get KEY [FILE...] one value as it is, for a script
  keelson check [FILE...]   whether the files load and fit the schema
  keelson example           the .env.example of the schema
  keelson schema [MODULE]   the JSON Schema of the schema
  keelson set NAME [FILE]   asks for a value, and encrypts it into .env or FILE
  keelson encrypt FILE...   encrypts the secrets of .env files in place
  keelson encrypt           standard input as an enc:v1 value
  keelson reencrypt FILE... rewrites the enc:v1 values under the first key
  keelson keygen            a new encryption key
  keelson scan [PATH...]    looks for the secrets and the key in git's files

With no FILE, it reads .env, .env.PROFILE, .env.local, .env.PROFILE.local and
the environment, and the schema in keelson.config.ts, .js or .mjs.
A FILE is TOML, YAML, JSON, .properties or .env, or a folder of one file per key.

Options:
  --profile NAME    the profile, in place of NODE_ENV
  --directory PATH  where the .env files are
  --override        let the files win over the environment
  --env PREFIX      read the variables with this prefix
  --schema MODULE   use this module in place of keelson.config.*
  --format FORMAT   toml, yaml, json, properties or env, whatever a FILE is named
  --document N,...  which YAML documents to read, from 0
  --strict          make every warning an error (run, export and check)
  --json            print JSON (explain and export)
  --redact          mask secrets in what the program prints (run)
  --check FILE      list the names that FILE lacks, or has to spare (example)

  -h, --help        show this text
  --version         show the version

The key is in KEELSON_KEY, or else in .env.key, which set and encrypt FILE make.
Of several keys with commas between, the first encrypts and any decrypts.
The exit status is 1 for bad settings or a secret in the clear, and 2 for bad
usage. run ends as its program does, or with 127 if that is not found.`;

/** The command line is wrong, as opposed to the settings. */
export class UsageError extends Error {}

/** `1 key`, or `2 keys`. */
export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

export interface Invocation {
  readonly command: string;
  readonly operands: readonly string[];
  /** For `run`: the program and its arguments. */
  readonly program: readonly string[];
  readonly env?: string;
  readonly schema?: string;
  readonly format?: string;
  readonly document?: string;
  readonly profile?: string;
  readonly directory?: string;
  readonly check?: string;
  readonly override?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly redact?: boolean;
}

export const WITH_FILE = "a FILE; it chooses the files where none is named";

export function refuseFlags(
  call: Invocation,
  flags: readonly (keyof Invocation)[],
  cause: string,
): void {
  const flag = flags.find((name) => call[name] !== undefined);
  if (flag) throw new UsageError(`--${flag} does not go with ${cause}`);
}

const OF_MODULE = ["schema", "profile", "directory"];
const OF_LOAD = [...OF_MODULE, "env", "format", "document", "override"];
const WITH_VALUE = [...OF_MODULE, "env", "format", "document", "check"];

/** Each command's operands, the fewest and the most, and its options. */
const COMMANDS: Readonly<Record<string, readonly [string, number, number, ...string[]]>> = {
  run: ["[FILE...] -- PROGRAM ARG...", 0, Infinity, ...OF_LOAD, "strict", "redact"],
  export: ["[FILE...]", 0, Infinity, ...OF_LOAD, "strict", "json"],
  explain: ["[FILE...]", 0, Infinity, ...OF_LOAD, "json"],
  get: ["KEY [FILE...]", 1, Infinity, ...OF_LOAD],
  check: ["[FILE...]", 0, Infinity, ...OF_LOAD, "strict"],
  example: ["no argument; name a file to compare with --check", 0, 0, "schema", "env", "check"],
  schema: ["one MODULE at most", 0, 1],
  keygen: ["no argument", 0, 0],
  set: [
    "NAME [FILE]; give the value on standard input, or at the prompt",
    1,
    2,
    ...OF_MODULE,
    "format",
  ],
  encrypt: ["FILE...", 0, Infinity, ...OF_MODULE, "env", "format"],
  reencrypt: ["FILE...", 1, Infinity],
  scan: ["PATH...", 0, Infinity, ...OF_MODULE, "env"],
};

/** Gives the text to print, if help or the version was asked for. */
export function parseInvocation(args: readonly string[]): Invocation | string {
  const operands: string[] = [];
  const program: string[] = [];
  const options: Record<string, string | boolean> = Object.create(null);
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    const [, name, attached] = /^--?([^=]+)(?:=([^]*))?$/.exec(arg) ?? [];
    const isRun = operands[0] === "run";
    if (arg === "--") {
      (isRun ? program : operands).push(...args.slice(at + 1));
      break;
    }
    if (name === undefined) operands.push(arg);
    else if (name === "h" || name === "help") return HELP;
    // `run .env node --version` lacks its `--`, and must not seem to have worked.
    else if (name === "version" && !isRun) return VERSION;
    else if (!WITH_VALUE.includes(name)) {
      // `--override=false` must not turn it on.
      if (name === "override" && attached !== undefined) {
        throw new UsageError("--override takes no value");
      }
      options[name] = true;
    } else {
      const value = attached ?? args[++at];
      if (value === undefined || value.startsWith("--")) {
        throw new UsageError(`--${name} needs a value`);
      }
      options[name] = value;
    }
  }
  const command = operands.shift();
  if (command === "help") return HELP;
  if (command === undefined || !Object.hasOwn(COMMANDS, command)) {
    throw new UsageError(`the command must be one of ${Object.keys(COMMANDS).join(", ")}`);
  }
  const [wanted, fewest, most, ...known] = COMMANDS[command]!;
  if (command === "run" && !program[0]) throw new UsageError(`run takes ${wanted}`);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`${command} has no option ${unknown.length > 1 ? "--" : "-"}${unknown}`);
  }
  if (operands.length < fewest || operands.length > most) {
    throw new UsageError(`${command} takes ${wanted}`);
  }
  return { ...options, command, operands, program };
}
