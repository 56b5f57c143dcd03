import { spanOf } from "../../internal/durations.ts";
import { isPlainObject } from "../../internal/objects.ts";
import { checkNames, checkSwitch } from "../../internal/options.ts";
import { Refusal } from "../../internal/refusal.ts";
import { LEVELS, type SensitiveFields } from "../../internal/secrecy/mod.ts";
import {
  checkObject,
  checkPath,
  checkSuccessCodes,
  refuseArgument,
  type SuccessCodes,
} from "./_check.ts";
import { checkEnv, mergeEnv, type Variables } from "./_env.ts";
import type { CommandDestination, CommandFile, CommandLogger, RunOptions } from "./options.ts";
import { checkInput, type CommandInput } from "./stdin.ts";

/** Options after they are checked and layered. */
export interface RunRules {
  readonly timeout?: number | undefined;
  readonly killGrace: number;
  /** Whether `killGrace` is the caller's, and not the default. */
  readonly isGraceGiven?: boolean;
  readonly killTree: boolean;
  readonly cleanup: boolean;
  readonly signals: readonly AbortSignal[];
  readonly cwd?: string | URL;
  readonly env?: Variables;
  readonly localBin: boolean;
  readonly stdin?: CommandInput;
  readonly stdout: CommandDestination;
  readonly stderr: CommandDestination | "stdout";
  readonly waitFor: "output" | "exit";
  readonly successCodes: SuccessCodes;
  readonly maxStdoutBytes?: number;
  readonly maxStderrBytes?: number;
  readonly keep: "head" | "tail";
  readonly teeStdout?: CommandFile;
  readonly teeStderr?: CommandFile;
  readonly echo: boolean;
  readonly sensitiveFields?: SensitiveFields;
  readonly logger?: CommandLogger;
}

export const DEFAULTS: RunRules = {
  killGrace: 1000,
  killTree: true,
  cleanup: false,
  signals: [],
  localBin: false,
  stdout: "capture",
  stderr: "capture",
  waitFor: "output",
  successCodes: Object.freeze([0]),
  keep: "head",
  echo: false,
};

type Reader = (what: string, value: unknown, base: RunRules) => Partial<RunRules>;

// In the order in which they apply: an option for one stream follows that for several.
const READERS: Record<keyof RunOptions, Reader> = {
  timeout: (what, value) => ({ timeout: value === null ? undefined : milliseconds(what, value) }),
  killGrace: (what, value) => ({ killGrace: milliseconds(what, value), isGraceGiven: true }),
  killTree: switchReader("killTree"),
  cleanup: switchReader("cleanup"),
  signal: (what, value, base) =>
    value instanceof AbortSignal
      ? { signals: [...base.signals, value] }
      : refuseArgument(what, "an AbortSignal", value),
  cwd: (what, value) => ({ cwd: checkPath(what, value) }),
  env: (_, value, base) => ({ env: mergeEnv(base.env ?? {}, checkEnv(value)) }),
  localBin: switchReader("localBin"),
  stdio: (what, value) =>
    value === "inherit"
      ? { stdin: value, stdout: value, stderr: value }
      : refuseArgument(what, '"inherit"', value),
  stdin: (_, value) => ({ stdin: checkInput(value as CommandInput) }),
  stdout: (what, value) => ({ stdout: destination(what, value, ["capture", "inherit", "null"]) }),
  stderr: (what, value) => ({
    stderr: destination(what, value, ["capture", "inherit", "null", "stdout"]),
  }),
  waitFor: (what, value) => ({ waitFor: choice(what, value, ["output", "exit"]) }),
  successCodes: (what, value) => ({ successCodes: checkSuccessCodes(what, value) }),
  maxOutputBytes: (what, value) => ({
    maxStdoutBytes: byteCount(what, value),
    maxStderrBytes: byteCount(what, value),
  }),
  maxStdoutBytes: (what, value) => ({ maxStdoutBytes: byteCount(what, value) }),
  maxStderrBytes: (what, value) => ({ maxStderrBytes: byteCount(what, value) }),
  keep: (what, value) => ({ keep: choice(what, value, ["head", "tail"]) }),
  teeStdout: (what, value) => ({ teeStdout: tee(what, value) }),
  teeStderr: (what, value) => ({ teeStderr: tee(what, value) }),
  echo: switchReader("echo"),
  sensitiveFields(what, value, base) {
    checkObject(what, value);
    for (const level of Object.values(value as object)) {
      if (LEVELS.includes(level)) continue;
      refuseArgument(`a level in ${what}`, '"secret", "high", "medium" or "low"', level);
    }
    return { sensitiveFields: { ...base.sensitiveFields, ...value as SensitiveFields } };
  },
  logger(what, value) {
    const { debug, error } = Object(value);
    return typeof debug === "function" && typeof error === "function"
      ? { logger: value as CommandLogger }
      : refuseArgument(what, "an object with debug() and error(), such as console", value);
  },
};

const NAMES = Object.keys(READERS) as (keyof RunOptions)[];

/** Lays `options` over `base`. An option that is `undefined` changes nothing. */
export function applyOptions(base: RunRules, options: RunOptions | undefined): RunRules {
  if (options === undefined) return base;
  checkNames("a run", options, NAMES);
  const settings = { ...base };
  for (const name of NAMES) {
    const value = options[name];
    if (value !== undefined) Object.assign(settings, READERS[name](`"${name}"`, value, base));
  }
  return settings;
}

/** A checked copy of options that do what `layers` do, each laid over those before it. */
export function joinOptions(...layers: (RunOptions | undefined)[]): RunOptions {
  const none = { signals: [] } as unknown as RunRules;
  const { signals, isGraceGiven: _, ...options } = layers.reduce(applyOptions, none);
  // Node may collect the signal of a timeout that only `any` refers to, so the result holds them.
  const signal = signals.length > 1
    ? Object.assign(AbortSignal.any([...signals]), { signals })
    : signals[0];
  return {
    ...options,
    ...("timeout" in options && { timeout: options.timeout ?? null }),
    ...(signal && { signal }),
  };
}

function switchReader(name: keyof RunRules): Reader {
  return (_, value) => {
    checkSwitch(name, value);
    return { [name]: value };
  };
}

function choice<const T extends string>(
  what: string,
  value: unknown,
  words: T[],
  other?: string,
): T {
  if (words.includes(value as T)) return value as T;
  const all = [...words.map((word) => `"${word}"`), ...other ? [other] : []];
  return refuseArgument(what, `${all.slice(0, -1).join(", ")} or ${all.at(-1)}`, value);
}

function destination<const T extends string>(
  what: string,
  value: unknown,
  words: T[],
): T | CommandFile {
  if (isPlainObject(value)) return outputFile(what, value);
  return choice(what, value, words, "{ file, append? }");
}

function tee(what: string, value: unknown): CommandFile {
  return isPlainObject(value) ? outputFile(what, value) : { file: checkPath(what, value) };
}

function outputFile(what: string, value: Record<string, unknown>): CommandFile {
  checkNames(what, value, ["file", "append"]);
  checkSwitch("append", value.append);
  return { file: checkPath(`the file of ${what}`, value.file), append: value.append === true };
}

function milliseconds(what: string, value: unknown): number {
  const wanted = 'milliseconds, text such as "1m30s", or a duration without months or years';
  if (value === null || !["number", "string", "object"].includes(typeof value)) {
    refuseArgument(what, wanted, value);
  }
  let count: number;
  try {
    count = spanOf(value);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new RangeError(`Cannot use ${what}: expected ${wanted}`, {
      cause: new Error(`It ${error.reason}`),
    });
  }
  if (count >= 0) return count;
  throw new RangeError(`Cannot use ${what}: expected 0 ms or more, got ${count}`);
}

function byteCount(what: string, value: unknown): number {
  if (typeof value !== "number") refuseArgument(what, "a number of bytes", value);
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
  throw new RangeError(`Cannot use ${what}: expected a whole number of bytes, got ${value}`);
}
